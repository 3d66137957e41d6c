//! The expected number of napkinless diners, at one size or many.

use std::sync::Arc;

use super::Admitted;
use super::admission::{admit_expectation, admit_list, find_offer, is_instant, solver};
use super::remedy::with_remedies;
use crate::engine::context::Context;
use crate::engine::cost::{Cost, Load};
use crate::engine::number::{Figure, Fraction, Number};
use crate::engine::refusal::{Quantity, Refusal, Result};
use crate::engine::strategy::{AnySolver, Solver, Strategy, Work};
use crate::engine::table::{Dinner, Series};

pub struct Expectation {
    pub diners: u64,
    pub expected: Figure,
    pub proportion: Figure,
}

pub fn admit(strategy: Box<dyn Strategy>, dinner: Dinner, exact: bool) -> Result<Admitted<Expectation>> {
    let cost = with_remedies(&*strategy, &dinner, |strategy, dinner| cost(strategy, &dinner.clone().into(), exact))?;
    let load = if !exact && is_instant(find_offer(&*strategy, &dinner)?, &dinner) { Load::Tiny } else { cost.into() };
    Ok(Admitted::new(load, move |context| {
        answer(&*strategy, &dinner.into(), exact, context)?
            .pop()
            .ok_or(Refusal::Internal("a dinner has no expectation"))
    }))
}

pub fn admit_series(strategy: Arc<dyn Strategy>, series: Series, exact: bool) -> Result<Admitted<Vec<Expectation>>> {
    let cost = with_remedies(&*strategy, series.largest(), |strategy, largest| {
        if strategy.about().offers.iter().all(|offer| offer.sparse) {
            return Err(Refusal::NoSeries { strategy: strategy.about().name });
        }
        cost(strategy, &series.ending_at(largest)?, exact)
    })?;
    Ok(Admitted::new(cost, move |context| answer(&*strategy, &series, exact, context)))
}

pub(super) fn cost(strategy: &dyn Strategy, series: &Series, exact: bool) -> Result<Cost> {
    let dinner = series.largest();
    let cost = admit_expectation(find_offer(strategy, dinner)?, dinner, dinner.diners(), exact)?;
    let digits = if exact { dinner.habits.digits().saturating_mul(series.all_diners()) } else { 0 };
    let list = admit_list(Quantity::Seats, series.count(), digits)?;
    Ok(cost.and(list).and(strategy.admit(dinner, Work::Expectation { exact })?))
}

pub(super) fn answer(
    strategy: &dyn Strategy,
    series: &Series,
    exact: bool,
    context: &Context,
) -> Result<Vec<Expectation>> {
    let answer_in = if exact { answer_in::<Fraction> } else { answer_in::<f64> };
    answer_in(solver(strategy)?, series, context)
}

fn answer_in<N: Number>(solver: &dyn AnySolver, series: &Series, context: &Context) -> Result<Vec<Expectation>>
where
    for<'a> dyn AnySolver + 'a: Solver<N>,
{
    let sizes = series.sizes();
    let values: Vec<N> = solver.expectations(series.largest(), &sizes, context)?;
    let point = |(diners, expected): (u64, N)| {
        context.check()?;
        Ok(Expectation { diners, expected: expected.figure(), proportion: expected.over(&N::whole(diners)).figure() })
    };
    sizes.into_iter().zip(values).map(point).collect()
}
