//! The seat that is advised for the first diner, at full tables of many sizes.

use super::Admitted;
use super::admission::find_offer;
use super::expectation::{self, Expectation};
use crate::engine::context::Context;
use crate::engine::number::Ties;
use crate::engine::optimum::Policy;
use crate::engine::optimum::traps::Traps;
use crate::engine::refusal::{Bound, Quantity, Result};
use crate::engine::strategy::Optimal;
use crate::engine::table::{Gap, Series};

pub struct BestSeats {
    /// Each table with its seat.
    pub seats: Vec<(Expectation, u64)>,
    /// How surely all of them were chosen.
    pub ties: Ties,
}

pub fn admit(series: Series, exact: bool) -> Result<Admitted<BestSeats>> {
    let dinner = series.largest();
    Quantity::Diners.within(dinner.diners(), dinner.n()..=dinner.n())?;
    Quantity::Seats.at_most(dinner.n(), find_offer(&Optimal, dinner)?.seats, Bound::Plain)?;
    let cost = expectation::cost(&Optimal, &series, exact)?.and(Policy::cost(&dinner.habits, dinner.n()));
    Ok(Admitted::new(cost, move |context| answer(&series, exact, context)))
}

fn answer(series: &Series, exact: bool, context: &Context) -> Result<BestSeats> {
    let dinner = series.largest();
    let gap = |point: &Expectation| Gap::new(dinner.table, point.diners);
    let points = expectation::answer(&Optimal, series, exact, context)?;
    let policy = Policy::new(&dinner.habits, points.iter().map(gap), exact, context)?;
    let traps = Traps::best(&dinner.habits);
    let mut ties = Ties::Exact;
    let with_seat = |point: Expectation| {
        context.check()?;
        let gap = gap(&point);
        if ties == Ties::Exact {
            ties = policy.ties(gap);
        }
        Ok((point, policy.place(gap, traps.place(gap))?))
    };
    let seats = points.into_iter().map(with_seat).collect::<Result<_>>()?;
    Ok(BestSeats { seats, ties })
}
