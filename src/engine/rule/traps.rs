//! Napkin shunning with traps. At width 2 it is the paper's Algorithm B (section 2.1).

use std::ops::RangeInclusive;

use smallvec::smallvec;

use super::{Place, Rule};
use crate::engine::table::{Habits, Side, Table};

/// The empty seats in a trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width(u8);

impl Width {
    pub const ONE: Self = Self(1);
    /// That of Algorithm B.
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

/// The traps in long `inner` rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Steady(Width),
    /// Two seats where the length is 2 modulo 3, and else one: the optimum at the threshold of the paper's section 6.1.
    Threshold,
}

impl Rule {
    /// Traps at the end toward which diners reach more often, and at the right if there is none.
    pub fn traps(width: Width, habits: &Habits) -> Self {
        Self::traps_at(habits.commoner_side(), width)
    }

    /// A gap that is too short for the trap is filled from its other end, so the rules for the two ends mirror each other.
    pub fn traps_at(end: Side, width: Width) -> Self {
        Self::traps_after((0..width.0).map(|_| Place::at_end(end.other())), end, Pattern::Steady(width))
    }

    /// The `early` places in the shortest `inner` rows, and then traps at one `end`.
    pub fn traps_after(early: impl IntoIterator<Item = Place>, end: Side, pattern: Pattern) -> Self {
        let cycle = match pattern {
            Pattern::Steady(width) => smallvec![width.at(end)],
            Pattern::Threshold => [Width::ONE, Width::ONE, Width::BEST].map(|width| width.at(end))[..].into(),
        };
        Self::shunning(early, cycle, pattern)
    }

    /// Either `end` of an `outer` row gives the same distribution. From the end toward which most diners reach, the row
    /// stays `outer` for long, which gives the recurrence a second eigenvalue next to its largest.
    pub(super) fn with_outer_rows_from(&self, end: Side) -> Self {
        let mut rule = self.clone();
        rule.cycles[Table::Outer as usize] = smallvec![Place::at_end(end)];
        rule
    }

    /// The pattern, if no trap is wider than two seats. What short rows add then at least halves every two seats.
    pub(super) fn narrow_pattern(&self) -> Option<Pattern> {
        self.pattern.filter(|_| self.reach() <= Width::BEST.seats() + 1)
    }
}
