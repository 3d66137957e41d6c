//! The seat that is advised for the first diner, at full tables of many sizes.

use super::Admitted;
use super::admission::find_capability;
use super::expectation::{self, Expectation};
use super::remedy::with_remedies;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::optimum::Policy;
use crate::engine::refusal::{Measure, Quantity, Result};
use crate::engine::strategy::Optimal;
use crate::engine::table::{Gap, Series};

/// The most seats that may be best, over all the tables of a series that lists them.
pub const MAX_BEST_SEATS: u64 = 2_000_000;

/// Finding and writing this many best seats would have the full cost.
const BEST_SEATS_AT_FULL_COST: u64 = 20 * MAX_BEST_SEATS;

pub struct BestSeatsAt {
    pub expectation: Expectation,
    pub seat: u64,
    /// All the optimal seats in ascending order, if they were asked for.
    pub all_best: Option<Vec<u64>>,
}

pub fn admit(series: Series, exact: bool, all_best: bool) -> Result<Admitted<Vec<BestSeatsAt>>> {
    let largest = series.largest();
    Quantity::Diners.within(largest.diners(), largest.n()..=largest.n())?;
    let cost = with_remedies(&Optimal, largest, |_, largest| cost(&series.ending_at(largest)?, exact, all_best))?;
    Ok(Admitted::new(cost, move |context| answer(&series, exact, all_best, context)))
}

fn cost(series: &Series, exact: bool, all_best: bool) -> Result<Cost> {
    let dinner = series.largest();
    Quantity::Seats.at_most(dinner.n(), find_capability(&Optimal, dinner)?.seats, Measure::Plain)?;
    let cost = expectation::cost(&Optimal, series, exact)?;
    let listed = match Policy::max_best_places(&dinner.habits, dinner.table) {
        _ if !all_best => 0,
        Some(most) => most * series.count(),
        None => series.all_diners(),
    };
    Quantity::BestSeats.at_most(listed, MAX_BEST_SEATS, Measure::Plain)?;
    Ok(cost.and(Cost::share(listed, BEST_SEATS_AT_FULL_COST)))
}

fn answer(series: &Series, exact: bool, all_best: bool, context: &Context) -> Result<Vec<BestSeatsAt>> {
    let dinner = series.largest();
    let policy = Policy::new(&dinner.habits, context)?;
    let rule = policy.rule();
    let with_seat = |expectation: Expectation| {
        context.check()?;
        let gap = Gap::new(dinner.table, expectation.diners);
        Ok(BestSeatsAt { expectation, seat: rule.place(gap), all_best: all_best.then(|| policy.best_places(gap)) })
    };
    expectation::answer(&Optimal, series, exact, context)?.into_iter().map(with_seat).collect()
}
