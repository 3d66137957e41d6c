//! Dinners that differ only in size.

use super::{Dinner, Habits, Table};
use crate::engine::refusal::{Quantity, Result};

/// One dinner, or full tables of evenly spaced sizes.
#[derive(Clone, Debug)]
pub struct Series {
    largest: Dinner,
    fewest_diners: u64,
    stride: u64,
}

impl From<Dinner> for Series {
    fn from(dinner: Dinner) -> Self {
        Self { fewest_diners: dinner.diners(), stride: 1, largest: dinner }
    }
}

impl Series {
    /// The tables of `from` seats, `from` + `stride`, and so on up to `to`.
    pub fn new(table: Table, habits: Habits, from: u64, to: u64, stride: u64) -> Result<Self> {
        Quantity::Seats.within(from, 1..=u64::MAX)?;
        Quantity::Seats.within(to, from..=u64::MAX)?;
        Quantity::Stride.within(stride, 1..=u64::MAX)?;
        let n = to - (to - from) % stride;
        Ok(Self { largest: Dinner::new(table, n, n, habits)?, fewest_diners: from, stride })
    }

    /// Ends the series at the size of `largest`, and gives it the table and the habits of `largest`.
    pub fn ending_at(&self, largest: &Dinner) -> Result<Self> {
        let from = self.fewest_diners.min(largest.n());
        Self::new(largest.table, largest.habits.clone(), from, largest.n(), self.stride)
    }

    pub fn largest(&self) -> &Dinner {
        &self.largest
    }

    pub fn count(&self) -> u64 {
        (self.largest.diners() - self.fewest_diners) / self.stride + 1
    }

    /// The number of diners at each dinner, ascending.
    pub fn sizes(&self) -> Vec<u64> {
        (0..self.count()).map(|index| self.fewest_diners + index * self.stride).collect()
    }

    pub fn all_diners(&self) -> u64 {
        self.count().saturating_mul(self.fewest_diners.saturating_add(self.largest.diners())) / 2
    }
}
