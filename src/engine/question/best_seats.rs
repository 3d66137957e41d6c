//! The seat that is advised for the first diner, at full tables of many sizes.

use super::admission::find_offer;
use super::expectation::{self, Point};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::Ties;
use crate::engine::optimum::Policy;
use crate::engine::optimum::traps::Traps;
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::table::Gap;

/// `tables` is a series of expectations under `optimal`.
pub fn admit(tables: &expectation::Question) -> Result<Cost> {
    let dinner = &tables.dinner;
    let most = find_offer(tables.strategy, dinner)?.seats;
    Quantity::Seats.at_most(dinner.n, most, Bound::Plain)?;
    Ok(tables.admit()?.and(Policy::cost(&dinner.habits, dinner.n)))
}

/// Each table with its seat, and how surely all the seats were chosen.
pub fn answer(tables: &expectation::Question, context: &Context) -> Result<(Vec<(Point, u64)>, Ties)> {
    let habits = &tables.dinner.habits;
    let gap = |point: &Point| Gap::new(tables.dinner.table, point.diners);
    let points = tables.answer(context)?;
    let policy = Policy::new(habits, points.iter().map(gap), tables.exact, context)?;
    let traps = Traps::new(habits);
    let mut ties = Ties::Exact;
    let with_seat = |point: Point| {
        context.check()?;
        let gap = gap(&point);
        if ties == Ties::Exact {
            ties = policy.ties(gap);
        }
        Ok((point, policy.place(gap, traps.place(gap))))
    };
    let seats = points.into_iter().map(with_seat).collect::<Result<_>>()?;
    Ok((seats, ties))
}
