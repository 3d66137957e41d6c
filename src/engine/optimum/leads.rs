//! The sign of e(k), which chooses the trap in every `inner` row. docs/variants.md has the proof.
//!
//! Let p ≤ 1/2, q = 1 − p, and f be the chance that a diner is French. In a row of k seats, the expectation with a trap
//! of one seat exceeds that with a trap of two by the *lead* e(k − 1), where for k ≥ 4
//!
//! ```text
//! e(k) = S − p·e(k − 1) − p·min(e(k − 2), 0),   S = fq(1 + p) − p,   e(2) = 0,   e(3) = (q − p)f,
//! ```
//!
//! all in units of pq(1 − f).

use std::cmp::Ordering;

use dashu_int::IBig;
use smallvec::SmallVec;

use crate::engine::context::Context;
use crate::engine::number::Probability;
use crate::engine::refusal::Result;
use crate::engine::table::Habits;

/// The shortest row in which a trap of one seat differs from one of two.
pub const FIRST_ROW: u64 = 4;

/// How a trap of one seat compares with one of two, in each `inner` row.
pub struct Leads {
    /// The signs of the leads in the rows from [`FIRST_ROW`] seats on, up to the last that differs from `steady`.
    early: SmallVec<[Ordering; 16]>,
    /// The sign of S. Unless S = 0, the lead has this sign in all long rows.
    pub steady: Ordering,
}

/// Returns S·b² at f = 0 and at f = 1, where min(p, q) = a/b. In between, S is linear in f.
fn drifts(p: &Probability) -> [IBig; 2] {
    let [a, c] = p.rarer().odds();
    let b = &a + &c;
    let without_french = -(&a * &b);
    [without_french.clone(), c * (b + a) + without_french]
}

/// The f at which S = 0. Long rows get traps of two seats below it, and of one above it.
pub fn threshold(p: &Probability) -> Probability {
    let [at_0, at_1] = drifts(p);
    Probability::from_odds([-at_0, at_1])
}

impl Leads {
    /// The terms e(k) converge geometrically, so finding their signs takes a few steps for each digit of p and f.
    pub fn new(habits: &Habits, context: &Context) -> Result<Self> {
        // With p = a/b, q = c/b and f = m/(m + n), the loop holds e(k) and S times (m + n)·b^(k − 1), as integers.
        let [a, c] = habits.p.rarer().odds();
        let [m, n] = habits.french.odds();
        let b = &a + &c;
        let [at_0, at_1] = drifts(&habits.p);
        let mut drift = at_0 * n + at_1 * &m;
        let steady = drift.cmp(&IBig::ZERO);
        let (mut before, mut last) = (IBig::ZERO, (c - &a) * m * &b);
        let mut early = SmallVec::from_slice(&[last.cmp(&IBig::ZERO)]);
        // Three successive terms of one sign keep it: e(k) = q·e(k − 1) + p·max(e(k − 2), 0) + p·min(e(k − 3), 0).
        while steady.is_ne() && !early.ends_with(&[steady; 3]) {
            context.check()?;
            drift *= &b;
            let next = &drift - &a * (&last + &b * before.min(IBig::ZERO));
            early.push(next.cmp(&IBig::ZERO));
            before = std::mem::replace(&mut last, next);
        }
        early.truncate(early.iter().rposition(|lead| *lead != steady).map_or(0, |index| index + 1));
        Ok(Self { early, steady })
    }

    /// The length past which every row's lead has the sign `steady`, or follows the period of three.
    pub fn last_early_row(&self) -> u64 {
        FIRST_ROW - 1 + self.early.len() as u64
    }

    /// Whether S = 0 and p ≠ 1/2. Then e(k + 3) = p²q·e(k), with the signs +, −, + from k = 3. At p = 1/2 all are 0.
    pub fn has_period_three(&self) -> bool {
        self.steady.is_eq() && !self.early.is_empty()
    }

    /// The sign of the lead in a row of `length` seats, which must be at least [`FIRST_ROW`].
    pub fn at(&self, length: u64) -> Ordering {
        match self.has_period_three() {
            true if length % 3 == 2 => Ordering::Less,
            true => Ordering::Greater,
            false => self.early.get((length - FIRST_ROW) as usize).copied().unwrap_or(self.steady),
        }
    }
}
