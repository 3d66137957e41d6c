//! The expected number of napkinless diners, at one size or many.

use super::budget::{Budget, Cost};
use super::dinner::Dinner;
use super::number::{Figure, Fraction, Number};
use super::offer::{Offer, admit_list};
use super::refusal::Result;
use super::strategy::{Solver, Strategy};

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
    fn points(&self) -> u64 {
        (self.dinner.diners - self.from) / self.step + 1
    }

    /// The fields are the parameters that set the size of the smallest table, and of the largest.
    pub fn admit(&self, from_field: &'static str, size_field: &'static str) -> Result<Cost> {
        let dinner = &self.dinner;
        let offer = Offer::find(self.strategy, dinner)?;
        let digits = self.exact.then(|| dinner.habits.digits());
        let field = if dinner.is_sparse() { "diners" } else { size_field };
        if !dinner.is_sparse() {
            offer.expectation.admit(from_field, self.from, digits, "expectation")?;
        }
        let cost = offer.expectation.admit(field, dinner.diners, digits, "expectation")?;
        let all_diners = self.points().saturating_mul(self.from + dinner.diners) / 2;
        let list = admit_list(field, self.points(), digits.map(|digits| digits.saturating_mul(all_diners)))?;
        Ok(cost.and(list).and(self.strategy.admit(dinner, self.exact)?))
    }

    pub fn answer(&self, budget: &Budget) -> Result<Vec<Point>> {
        if self.exact { self.answer_in::<Fraction>(budget) } else { self.answer_in::<f64>(budget) }
    }

    fn answer_in<N: Number>(&self, budget: &Budget) -> Result<Vec<Point>>
    where
        dyn Strategy: Solver<N>,
    {
        let sizes: Vec<u64> = (0..self.points()).map(|index| self.from + index * self.step).collect();
        let values: Vec<N> = self.strategy.expectations(&self.dinner, &sizes, budget)?;
        let point = |(diners, expected): (u64, N)| {
            budget.check()?;
            Ok(Point { diners, expected: expected.figure(), proportion: expected.over(&N::whole(diners)).figure() })
        };
        sizes.into_iter().zip(values).map(point).collect()
    }
}
