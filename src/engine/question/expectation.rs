//! The expected number of napkinless diners, at one size or many.

use std::sync::Arc;

use super::Admitted;
use super::admission::{admit_expectation, admit_list, admit_sparse_seats, find_capability, is_instant, solver};
use super::bounds::ExpectationBounds;
use super::remedy::{suggesting_bounds, with_all_remedies, with_remedies};
use crate::engine::context::Context;
use crate::engine::cost::{Cost, Load};
use crate::engine::number::{Figure, Fraction, Number};
use crate::engine::optimum::Approach;
use crate::engine::optimum::bounds::{self, BoundedAdviser, UpperBound};
use crate::engine::refusal::{Quantity, Refusal, Result};
use crate::engine::strategy::{AnySolver, Solver, Strategy, Work};
use crate::engine::table::{Dinner, PlacedGap, Series};

pub struct Expectation {
    pub diners: u64,
    pub expected: Figure,
    pub proportion: Figure,
}

impl Expectation {
    fn new<N: Number>(diners: u64, expected: &N) -> Self {
        Self { diners, expected: expected.figure(), proportion: expected.over(&N::whole(diners)).figure() }
    }
}

pub fn admit(strategy: Box<dyn Strategy>, dinner: Dinner, exact: bool) -> Result<Admitted<Expectation>> {
    let cost = suggesting_bounds(false, |bounds| cost_of_one(&*strategy, &dinner, exact, bounds))?;
    let load =
        if !exact && is_instant(find_capability(&*strategy, &dinner)?, &dinner) { Load::Tiny } else { cost.into() };
    Ok(Admitted::new(load, move |context| {
        answer(&*strategy, &dinner.into(), exact, context)?
            .pop()
            .ok_or(Refusal::Internal("a dinner has no expectation"))
    }))
}

/// Admits an expectation with bounds on the optimum. For a dinner too large to search, it is the lower bound.
pub fn admit_with_bounds(
    strategy: Box<dyn Strategy>,
    dinner: Dinner,
    exact: bool,
) -> Result<Admitted<(Expectation, ExpectationBounds)>> {
    let cost = cost_of_one(&*strategy, &dinner, exact, true)?;
    if !Approach::at_start(&dinner, exact, true).is_bounded() {
        return Ok(admit(strategy, dinner, exact)?.try_map(|optimum| {
            let bounds = ExpectationBounds::around(&optimum.expected, None)?;
            Ok((optimum, bounds))
        }));
    }
    Ok(Admitted::new(cost, move |context| {
        let diners = dinner.diners();
        let low = BoundedAdviser::new(&dinner, &[PlacedGap::whole(dinner.gap())], diners, context)?.low;
        let upper = UpperBound::new(&dinner.habits, &dinner.gap_counts(), diners, context)?;
        Ok((Expectation::new(diners, &low), ExpectationBounds::around(&low.figure(), Some(upper))?))
    }))
}

fn cost_of_one(strategy: &dyn Strategy, dinner: &Dinner, exact: bool, bounds: bool) -> Result<Cost> {
    with_all_remedies(strategy, dinner, |strategy, dinner, left_out| {
        let (exact, bounds) = (exact && !left_out.exact, bounds && !left_out.bounds);
        if bounds && !strategy.about().is_optimal() {
            return Err(Refusal::NoBounds { strategy: strategy.about().name });
        }
        if Approach::at_start(dinner, exact, bounds).is_bounded() {
            admit_sparse_seats(dinner)?;
            return bounds::admit(&dinner.gap_counts(), dinner.diners(), exact);
        }
        cost(strategy, &dinner.clone().into(), exact)
    })
}

pub fn admit_series(strategy: Arc<dyn Strategy>, series: Series, exact: bool) -> Result<Admitted<Vec<Expectation>>> {
    let cost = with_remedies(&*strategy, series.largest(), |strategy, largest| {
        if strategy.about().capabilities.iter().all(|capability| capability.sparse) {
            return Err(Refusal::NoSeries { strategy: strategy.about().name });
        }
        cost(strategy, &series.ending_at(largest)?, exact)
    })?;
    Ok(Admitted::new(cost, move |context| answer(&*strategy, &series, exact, context)))
}

pub(super) fn cost(strategy: &dyn Strategy, series: &Series, exact: bool) -> Result<Cost> {
    let dinner = series.largest();
    let cost = admit_expectation(find_capability(strategy, dinner)?, dinner, dinner.diners(), exact)?;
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
        Ok(Expectation::new(diners, &expected))
    };
    sizes.into_iter().zip(values).map(point).collect()
}
