//! The setting that every question is about.

use super::{Gap, Odds, Table};
use crate::engine::number::{Number, Probability};

/// How the diners behave, and how wide the traps are.
#[derive(Clone, Debug)]
pub struct Habits {
    pub p: Probability,
    pub french: Probability,
    /// Only `wide-traps` lets this differ from [`Habits::BEST_WIDTH`].
    pub width: u64,
}

impl Habits {
    /// The width of the traps in the paper's Algorithm B.
    pub const BEST_WIDTH: u64 = 2;
    pub const MOST_WIDTH: u64 = 100;

    pub fn has_french(&self) -> bool {
        !self.french.is_zero()
    }

    /// The digits by which each diner lengthens an exact answer.
    pub fn digits(&self) -> u64 {
        (self.p.digits() + self.french.digits()).max(1)
    }

    pub fn odds<N: Number>(&self) -> Odds<N> {
        Odds::new(&self.p, &self.french)
    }

    /// (p, q), each rounded on its own.
    pub fn sides<N: Number>(&self) -> (N, N) {
        (self.p.to(), self.p.complement().to())
    }

    /// (r, 1 − r), each rounded on its own.
    pub fn rarer_and_commoner<N: Number>(&self) -> (N, N) {
        let rarer = self.p.rarer();
        (rarer.to(), rarer.complement().to())
    }
}

/// A table of `n` seats and the `diners` who come to it, from 1 to `n`.
#[derive(Clone, Debug)]
pub struct Dinner {
    pub table: Table,
    pub n: u64,
    pub diners: u64,
    pub habits: Habits,
}

impl Dinner {
    pub fn is_sparse(&self) -> bool {
        self.diners < self.n
    }

    /// The empty table.
    pub fn gap(&self) -> Gap {
        Gap::new(self.table, self.n)
    }
}
