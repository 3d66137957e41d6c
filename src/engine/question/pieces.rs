//! The ranges of a formula's variable. Within each, a strategy chooses the same seats, and so has one formula.

use crate::engine::number::Probability;
use crate::engine::refusal::Result;
use crate::engine::strategy::Strategy;
use crate::engine::table::{Habits, OpenHabits};

/// The `formula` that holds in one range of the variable.
pub struct Piece<T> {
    pub from: Probability,
    pub to: Probability,
    pub formula: T,
}

/// The pieces from 0 to 1. `derive` gives the formula for the seats that are chosen under the habits in the middle of a
/// range. Neighbours with the same formula are joined.
pub fn pieces<T: PartialEq>(
    strategy: &dyn Strategy,
    habits: &OpenHabits,
    derive: impl Fn(&Habits) -> Result<T>,
) -> Result<Vec<Piece<T>>> {
    let mut pieces: Vec<Piece<T>> = Vec::new();
    for to in strategy.turning_point(habits).into_iter().chain([Probability::ONE]) {
        let from = pieces.last().map_or(Probability::ZERO, |last| last.to.clone());
        let formula = derive(&habits.at(from.midpoint(&to)))?;
        match pieces.last_mut() {
            Some(last) if last.formula == formula => last.to = to,
            _ => pieces.push(Piece { from, to, formula }),
        }
    }
    Ok(pieces)
}
