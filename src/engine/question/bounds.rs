//! What the questions that take `bounds` share.

use std::collections::BTreeMap;

use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Number};
use crate::engine::optimum::bounds::{MAX_VALUED_SEATS, UpperBound, is_past_the_search};
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::table::{Dinner, Gap};

/// The optimal expectation lies from `low` to `high`, and following the advice gives at least `low`.
pub struct Bounds {
    pub low: Figure,
    pub high: Figure,
    /// The price of a diner that proves `high`. None where the optimum is known.
    pub price: Option<f64>,
}

impl Bounds {
    /// Around the `expected` count of some advice. Without an `upper` bound, that count is the optimum.
    pub(super) fn around(expected: &Figure, upper: Option<UpperBound>) -> Self {
        // Where the two bounds meet, rounding could leave the lower one just above the other.
        let high = upper.map_or_else(|| expected.clone(), |upper| upper.high.max(expected.float).figure());
        Self { low: expected.clone(), high, price: upper.map(|upper| upper.price) }
    }
}

/// The one gap of the empty table, as a count of gaps.
pub(super) fn empty_table(dinner: &Dinner) -> BTreeMap<Gap, u64> {
    [(dinner.gap(), 1)].into()
}

/// Whether the optimum of `dinner` is out of reach from its empty table.
pub(super) fn starts_past_the_search(dinner: &Dinner, exact: bool) -> bool {
    dinner.is_sparse() && is_past_the_search(&empty_table(dinner), dinner.diners(), &dinner.habits, exact)
}

/// The work of a game that starts past the search, and needs the advice at every step. The search takes over in the end.
pub(super) fn admit_game(dinner: &Dinner) -> Result<Cost> {
    Quantity::Diners.at_most(dinner.diners(), MAX_VALUED_SEATS - 1, Bound::Plain)?;
    Quantity::Seats.at_most(dinner.n(), MAX_VALUED_SEATS, Bound::Empty)?;
    Ok(Cost::FULL)
}
