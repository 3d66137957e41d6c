//! Decides how the best play at a state is found. Every question asks here, so all agree on it.

use std::collections::BTreeMap;

use super::sparse::{self, Position};
use crate::engine::table::{Dinner, Gap};

pub enum Approach {
    /// The table will be full, so the values of its gaps add up.
    AddUp,
    /// The table is sparse, and this position is searched. The search may yet refuse it.
    Search(Position),
    /// The state is past the search, and the caller accepts bounds on the optimum.
    Bound,
}

impl Approach {
    /// For the diners `to_come` at a state of `dinner`. Its `gaps` are counted only if the table is sparse.
    pub fn at(
        dinner: &Dinner,
        gaps: impl FnOnce() -> BTreeMap<Gap, u64>,
        to_come: u64,
        exact: bool,
        bounds: bool,
    ) -> Self {
        if !dinner.is_sparse() {
            return Self::AddUp;
        }
        let position = Position::new(&gaps(), to_come, dinner.habits.has_french());
        if bounds && sparse::admit(&position, &dinner.habits, exact).is_err() {
            Self::Bound
        } else {
            Self::Search(position)
        }
    }

    /// For the empty table of `dinner`.
    pub fn at_start(dinner: &Dinner, exact: bool, bounds: bool) -> Self {
        Self::at(dinner, || dinner.gap_counts(), dinner.diners(), exact, bounds)
    }

    pub fn is_bound(&self) -> bool {
        matches!(self, Self::Bound)
    }
}
