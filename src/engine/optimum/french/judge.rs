//! Which places are optimal, and how sure that is.

use super::maxima::Maxima;
use super::shortlists::{self, Shortlists};
use crate::engine::context::Context;
use crate::engine::number::{Probability, Ties};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Table};

/// The verdict on a gap depends on that gap alone, so all questions agree.
pub struct Judge {
    floats: Maxima<f64>,
    shortlists: Shortlists,
    /// Whether p = 1/2, so that a row with like ends is its own mirror image.
    is_fair: bool,
}

impl Judge {
    /// For these `rows`, ascending.
    pub fn new(habits: &Habits, rows: &[Gap], exact: bool, context: &Context) -> Result<Self> {
        let floats = Maxima::searched(habits.odds(), 1.0, 1.0, rows.last().map_or(0, |row| row.length), context)?;
        let is_open = |row: &&Gap| row.length <= shortlists::LONGEST && floats.contenders(**row).count() > 1;
        let longest_open = rows.iter().rfind(is_open).map_or(0, |row| row.length);
        let shortlists = Shortlists::new(habits, &floats, longest_open, exact, context)?;
        Ok(Self { floats, shortlists, is_fair: habits.p == Probability::half() })
    }

    /// The places of `row` that could not be ruled out, ascending.
    pub fn best_places(&self, row: Gap) -> Vec<u64> {
        match self.shortlists.of(row) {
            Some(places) => places.iter().copied().map(u64::from).collect(),
            None => self.floats.contenders(row).collect(),
        }
    }

    /// The first of [`Judge::best_places`].
    pub fn first_best(&self, row: Gap) -> Option<u64> {
        match self.shortlists.of(row) {
            Some(places) => places.first().copied().map(u64::from),
            None => self.floats.contenders(row).next(),
        }
    }

    /// Whether `place` is among [`Judge::best_places`], without listing them.
    pub fn is_best(&self, row: Gap, place: u64) -> bool {
        match self.shortlists.of(row) {
            Some(places) => places.binary_search(&(place as u16)).is_ok(),
            None => self.floats.weighted(row, place) >= self.floats.least_optimal(row),
        }
    }

    pub fn ties(&self, row: Gap) -> Ties {
        let is_symmetric = self.is_fair && matches!(row.table, Table::Inner | Table::Outer);
        match self.best_places(row)[..] {
            _ if self.shortlists.is_decided(row) => Ties::Exact,
            [first, second] if is_symmetric && first + second == row.length + 1 => Ties::Exact,
            ref places => Ties::among(places.len()),
        }
    }
}
