//! Code for the questions that take `bounds`, which enclose the optimum where a table is too large to search.

use super::rounding::check_at_most;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Number};
use crate::engine::optimum::bounds::{MAX_VALUED_SEATS, UpperBound};
use crate::engine::refusal::{Measure, Quantity, Result};
use crate::engine::table::Dinner;

/// The optimal expectation lies from `low` to `high`, and following the advice gives at least `low`.
pub struct ExpectationBounds {
    pub low: Figure,
    pub high: Figure,
    /// The price per diner (a Lagrange multiplier) that proves `high`, or None where the optimum is known.
    pub price: Option<f64>,
}

impl ExpectationBounds {
    /// The bounds from the `expected` count of some advice up to `upper`. Without `upper`, that count is the optimum.
    pub(super) fn around(expected: &Figure, upper: Option<UpperBound>) -> Result<Self> {
        let Some(UpperBound { high, price }) = upper else {
            return Ok(Self { low: expected.clone(), high: expected.clone(), price: None });
        };
        // Where the two bounds meet, rounding can leave the lower one just above the other.
        check_at_most(&expected.float, &high, "the lower bound is above the upper one")?;
        Ok(Self { low: expected.clone(), high: high.max(expected.float).figure(), price: Some(price) })
    }
}

/// Admits a game that needs advice at every step, and starts too large to search. The search takes over in the end.
pub(super) fn admit_game(dinner: &Dinner) -> Result<Cost> {
    Quantity::Diners.at_most(dinner.diners(), MAX_VALUED_SEATS - 1, Measure::Plain)?;
    Quantity::Seats.at_most(dinner.n(), MAX_VALUED_SEATS, Measure::Empty)?;
    Ok(Cost::FULL)
}
