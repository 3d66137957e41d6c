//! The setting that every question is about.

use std::collections::BTreeMap;

use super::{Gap, Odds, Side, Table};
use crate::engine::number::{Number, Probability};
use crate::engine::refusal::{Quantity, Result};

/// How the diners behave: each prefers the left napkin with chance `p`, and is French with chance f = `french`.
#[derive(Clone, Debug)]
pub struct Habits {
    pub p: Probability,
    pub french: Probability,
}

impl Habits {
    pub fn has_french(&self) -> bool {
        !self.french.is_zero()
    }

    /// Whether p = 1/2 and f = 2/3, where all inside seats of a row with two bare ends tie (the paper's section 6.1).
    pub fn has_two_ninths(&self) -> bool {
        self.p == Probability::half() && self.french == Probability::step(2, 3)
    }

    /// The side that more diners prefer, and the right if neither is.
    pub fn commoner_side(&self) -> Side {
        if self.p.is_above_half() { Side::Left } else { Side::Right }
    }

    /// The digits by which each diner lengthens an exact answer.
    pub fn digits(&self) -> u64 {
        (self.p.digits() + self.french.digits()).max(1)
    }

    pub fn odds<N: Number>(&self) -> Odds<N> {
        Odds::new(&self.p, &self.french)
    }

    /// The chances p and q = 1 − p, each rounded on its own.
    pub fn sides<N: Number>(&self) -> (N, N) {
        (self.p.to(), self.p.complement().to())
    }

    /// The chances r = min(p, 1 − p) and 1 − r, each rounded on its own.
    pub fn rarer_and_commoner<N: Number>(&self) -> (N, N) {
        let rarer = self.p.rarer();
        (rarer.to(), rarer.complement().to())
    }
}

/// A table of `n` seats and the `diners` who come to it, from 1 to `n`.
#[derive(Clone, Debug)]
pub struct Dinner {
    pub table: Table,
    pub habits: Habits,
    n: u64,
    diners: u64,
}

impl Dinner {
    pub fn new(table: Table, n: u64, diners: u64, habits: Habits) -> Result<Self> {
        Quantity::Seats.within(n, 1..=u64::MAX)?;
        Quantity::Diners.within(diners, 1..=n)?;
        Ok(Self { table, habits, n, diners })
    }

    pub fn n(&self) -> u64 {
        self.n
    }

    pub fn diners(&self) -> u64 {
        self.diners
    }

    pub fn is_sparse(&self) -> bool {
        self.diners < self.n
    }

    /// The empty table.
    pub fn gap(&self) -> Gap {
        Gap::new(self.table, self.n)
    }

    /// The gaps of the empty table, each with how often it occurs: one gap, once.
    pub fn gap_counts(&self) -> BTreeMap<Gap, u64> {
        [(self.gap(), 1)].into()
    }
}
