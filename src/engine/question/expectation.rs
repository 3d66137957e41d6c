//! The expected number of napkinless diners, at one size or many.

use super::admission::{admit_diners, admit_list, find_offer};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Fraction, Number};
use crate::engine::refusal::{Quantity, Result};
use crate::engine::strategy::{Solver, Strategy};
use crate::engine::table::Dinner;

pub struct Point {
    pub diners: u64,
    pub expected: Figure,
    pub proportion: Figure,
}

/// The expectation at `dinner` and, for a series, at smaller full tables.
pub struct Question {
    pub strategy: &'static dyn Strategy,
    pub dinner: Dinner,
    /// The smallest number of diners, and the step from there to `dinner.diners`.
    pub from: u64,
    pub step: u64,
    pub exact: bool,
}

impl Question {
    pub fn single(strategy: &'static dyn Strategy, dinner: Dinner, exact: bool) -> Self {
        Self { strategy, from: dinner.diners, step: 1, dinner, exact }
    }

    fn points(&self) -> u64 {
        (self.dinner.diners - self.from) / self.step + 1
    }

    pub fn admit(&self) -> Result<Cost> {
        let dinner = &self.dinner;
        let offer = find_offer(self.strategy, dinner)?;
        let cost = admit_diners(offer.expectation, dinner, dinner.diners, self.exact)?;
        let all_diners = self.points().saturating_mul(self.from + dinner.diners) / 2;
        let digits = if self.exact { dinner.habits.digits().saturating_mul(all_diners) } else { 0 };
        let list = admit_list(Quantity::Seats, self.points(), digits)?;
        Ok(cost.and(list).and(self.strategy.admit(dinner, self.exact)?))
    }

    /// Whether the answer takes microseconds.
    pub fn is_tiny(&self) -> bool {
        !self.exact && self.points() == 1 && self.strategy.has_closed_form(&self.dinner)
    }

    pub fn answer(&self, context: &Context) -> Result<Vec<Point>> {
        if self.exact { self.answer_in::<Fraction>(context) } else { self.answer_in::<f64>(context) }
    }

    fn answer_in<N: Number>(&self, context: &Context) -> Result<Vec<Point>>
    where
        dyn Strategy: Solver<N>,
    {
        let sizes: Vec<u64> = (0..self.points()).map(|index| self.from + index * self.step).collect();
        let values: Vec<N> = self.strategy.expectations(&self.dinner, &sizes, context)?;
        let point = |(diners, expected): (u64, N)| {
            context.check()?;
            Ok(Point { diners, expected: expected.figure(), proportion: expected.over(&N::whole(diners)).figure() })
        };
        sizes.into_iter().zip(values).map(point).collect()
    }
}
