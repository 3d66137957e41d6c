//! The search that names seats. It runs in fractions wherever they are in reach, even for an answer in floats.

use std::collections::BTreeSet;

use super::admission::admit;
use super::position::Position;
use super::search::Search;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Fraction, Number, Ties};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, PlacedGap, Split};

/// A set of moves. Each is a stand-in (the shortest gap that plays like a real one) and a place in it.
type Moves = BTreeSet<(Gap, u64)>;

pub enum Adviser {
    Exact(Box<Search<Fraction>>),
    Rounded(Box<Search<f64>>),
}

impl Adviser {
    /// The cost of the search that [`Adviser::new`] picks.
    pub fn admit(root: &Position, habits: &Habits, exact: bool) -> Result<Cost> {
        admit(root, habits, true).or_else(|_| admit(root, habits, exact))
    }

    /// Starts a search for `root` and the positions that follow from it.
    pub fn new(habits: &Habits, root: &Position, context: &Context) -> Self {
        match admit(root, habits, true) {
            Ok(_) => Self::Exact(Search::new(habits, root, context).into()),
            Err(_) => Self::Rounded(Search::new(habits, root, context).into()),
        }
    }

    /// Returns an adviser that answers as [`Adviser::new`] would at a later `position`, keeping the memo if it can.
    pub fn moved_to(self, position: &Position, habits: &Habits, context: &Context) -> Self {
        let serves = match &self {
            Self::Exact(search) => search.has_room(),
            Self::Rounded(search) => search.has_room() && admit(position, habits, true).is_err(),
        };
        if serves { self } else { Self::new(habits, position, context) }
    }

    /// The maximal expected count still to come, the moves that reach it, and whether their ties are exact.
    pub fn best_moves<N: Number>(&mut self, position: &Position) -> Result<(N, Moves, Ties)> {
        match self {
            Self::Exact(search) => {
                let (best, moves) = search.best_moves(position)?;
                Ok((N::from_fraction(&best), moves, Ties::Exact))
            }
            Self::Rounded(search) => {
                let (best, moves) = search.best_moves(position)?;
                let ties = Ties::among(moves.len());
                Ok((N::from_float(best), moves, ties))
            }
        }
    }

    /// The seat that is advised among the `gaps` at a table of `n` seats, and whether anyone can still go without.
    pub fn lowest_seat(&mut self, position: &Position, gaps: &[PlacedGap], n: u64) -> Result<(u64, bool)> {
        match self {
            Self::Exact(search) => search.lowest_seat(position, gaps, n),
            Self::Rounded(search) => search.lowest_seat(position, gaps, n),
        }
    }

    /// Whether [`Adviser::lowest_seat`] decides ties exactly.
    pub fn ties(&self) -> Ties {
        if matches!(self, Self::Exact(_)) { Ties::Exact } else { Ties::Approximate }
    }

    /// The expected count still to come once `gap` has become `split`, that diner included.
    pub fn after<N: Number>(&mut self, position: &Position, gap: Gap, split: Split) -> Result<N> {
        match self {
            Self::Exact(search) => Ok(N::from_fraction(&search.after(position, gap, split)?)),
            Self::Rounded(search) => Ok(N::from_float(search.after(position, gap, split)?)),
        }
    }
}
