//! Napkin shunning with traps. At width 2 it is the paper's Algorithm B (section 2.1).

use std::ops::RangeInclusive;

use smallvec::smallvec;

use super::{Place, Rule};
use crate::engine::table::{Habits, Side, Table};

/// The number of empty seats in a trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width(u8);

impl Width {
    pub const ONE: Self = Self(1);
    /// The width of Algorithm B's traps.
    pub const BEST: Self = Self(2);
    pub const RANGE: RangeInclusive<u64> = 1..=100;

    pub fn new(seats: u64) -> Option<Self> {
        Self::RANGE.contains(&seats).then_some(Self(seats as u8))
    }

    pub fn seats(self) -> u64 {
        self.0.into()
    }

    /// The place that leaves this trap at one `end` of a gap.
    pub fn at(self, end: Side) -> Place {
        if end == Side::Left { Place::FromLeft(self.0 + 1) } else { Place::FromRight(self.0 + 1) }
    }
}

/// The widths of the traps in long `inner` rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Steady(Width),
    /// Width 2 at lengths of 2 modulo 3, and else 1: the optimum at the French threshold (the paper's section 6.1).
    Threshold,
}

impl Rule {
    /// The rule that sets traps at the end toward which more diners reach, and at the right end if p = 1/2.
    pub fn traps(width: Width, habits: &Habits) -> Self {
        Self::traps_at(habits.commoner_side(), width)
    }

    /// Sets traps at one `end`. A gap too short for one fills from the other end, so the two rules are mirror images.
    pub fn traps_at(end: Side, width: Width) -> Self {
        Self::traps_after((0..width.0).map(|_| Place::at_end(end.other())), end, Pattern::Steady(width))
    }

    /// The rule that uses the `early` places in the shortest `inner` rows, and sets traps at one `end` of longer ones.
    pub fn traps_after(early: impl IntoIterator<Item = Place>, end: Side, pattern: Pattern) -> Self {
        let inner = match pattern {
            Pattern::Steady(width) => smallvec![width.at(end)],
            Pattern::Threshold => [Width::ONE, Width::ONE, Width::BEST].map(|width| width.at(end))[..].into(),
        };
        // In `left`, `right` and `outer` rows, the diner sits beside a napkin at an end.
        let cycles = [inner, smallvec![Place::FIRST], smallvec![Place::LAST], smallvec![Place::FIRST]];
        Self { early: early.into_iter().collect(), cycles, pattern: Some(pattern) }
    }

    /// Fills `outer` rows from one `end`. Both ends give the same distribution. But filled from the end that most
    /// diners reach toward, a row stays `outer` for long, which puts a second eigenvalue next to the largest.
    pub(super) fn with_outer_rows_from(&self, end: Side) -> Self {
        let mut rule = self.clone();
        rule.cycles[Table::Outer as usize] = smallvec![Place::at_end(end)];
        rule
    }

    /// The pattern, if no trap is over two seats wide. An expectation's transient then at least halves every two seats.
    pub(super) fn narrow_pattern(&self) -> Option<Pattern> {
        self.pattern.filter(|_| self.reach() <= Width::BEST.seats() + 1)
    }
}
