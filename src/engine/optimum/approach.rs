//! Decides how the best play at a state is found. Every question asks here, so all agree on it.

use super::sparse::{self, Position};
use crate::engine::table::{Dinner, PlacedGap, gap_counts};

pub enum Approach {
    /// The table will be full, so the values of its gaps add up.
    AddUp,
    /// The table is sparse, and this position is searched. The search may yet refuse it.
    Search(Position),
    /// The state is too large to search, and the caller accepts bounds on the optimum.
    Bounded,
}

impl Approach {
    /// Chooses the approach for the diners `to_come` at a state of `dinner` with these `gaps`.
    pub fn at(dinner: &Dinner, gaps: &[PlacedGap], to_come: u64, exact: bool, bounds: bool) -> Self {
        if !dinner.is_sparse() {
            return Self::AddUp;
        }
        let position = Position::new(&gap_counts(gaps), to_come, dinner.habits.has_french());
        let is_bounded = bounds && sparse::admit(&position, &dinner.habits, exact).is_err();
        if is_bounded { Self::Bounded } else { Self::Search(position) }
    }

    /// Chooses the approach for the empty table of `dinner`.
    pub fn at_start(dinner: &Dinner, exact: bool, bounds: bool) -> Self {
        Self::at(dinner, &[PlacedGap::whole(dinner.gap())], dinner.diners(), exact, bounds)
    }

    pub fn is_bounded(&self) -> bool {
        matches!(self, Self::Bounded)
    }
}
