//! Napkin shunning with traps of any width. At width 2 it is the paper's Algorithm B (section 2.1).

use std::ops::RangeInclusive;

use crate::engine::context::Context;
use crate::engine::number::Tally;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Rows, Table};

/// The empty seats in a trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width(u64);

impl Width {
    /// That of Algorithm B.
    pub const BEST: Self = Self(2);
    pub const RANGE: RangeInclusive<u64> = 1..=100;

    pub fn new(seats: u64) -> Option<Self> {
        Self::RANGE.contains(&seats).then_some(Self(seats))
    }

    pub fn seats(self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Traps {
    pub width: Width,
    /// Whether p > 1/2, which moves the trap from the right end of a gap to the left.
    pub mirrored: bool,
}

impl Traps {
    pub fn new(width: Width, habits: &Habits) -> Self {
        Self { width, mirrored: habits.p.is_above_half() }
    }

    pub fn best(habits: &Habits) -> Self {
        Self::new(Width::BEST, habits)
    }

    pub fn place(self, gap: Gap) -> u64 {
        match gap.table {
            Table::Right => gap.length,
            Table::Inner if gap.length > self.width.0 && self.mirrored => self.width.0 + 1,
            Table::Inner if gap.length > self.width.0 => gap.length - self.width.0,
            _ => 1,
        }
    }

    /// Values the `wanted` gaps. A gap only ever reads the traps and the last few lengths, so the rest are freed.
    pub fn rows<T: Tally>(self, odds: &Odds<T::Chance>, wanted: &[Gap], context: &Context) -> Result<Rows<T>> {
        let mut rows = Rows::new();
        for length in 1..=wanted.iter().map(|gap| gap.length).max().unwrap_or(0) {
            context.check()?;
            rows.grow(|rows, gap| rows.seating_at(odds, gap, self.place(gap)));
            let old = length.saturating_sub(self.width.0 + 1);
            // A circle is valued from the rows one seat shorter.
            if old > self.width.0 && !wanted.iter().any(|gap| gap.length == old || gap.length == old + 1) {
                rows.forget(old);
            }
        }
        Ok(rows)
    }
}

#[derive(Clone, Copy)]
pub struct Moments {
    pub mean: f64,
    pub variance: f64,
}

impl Tally for Moments {
    type Chance = f64;

    fn certain(count: u64) -> Self {
        Self { mean: count as f64, variance: 0.0 }
    }
    fn shifted(self, count: u64) -> Self {
        self.and(&Self::certain(count))
    }
    fn and(&self, other: &Self) -> Self {
        Self { mean: self.mean + other.mean, variance: self.variance + other.variance }
    }
    /// The law of total variance, one part at a time, as a sum of positive terms.
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a f64, Self)>) -> Self {
        let add = |(weight, all): (f64, Self), (chance, part): (&f64, Self)| {
            let old = weight / (weight + chance);
            let new = chance / (weight + chance);
            let variance = old * all.variance + new * part.variance + old * new * (all.mean - part.mean).powi(2);
            (weight + chance, Self { mean: old * all.mean + new * part.mean, variance })
        };
        parts.into_iter().fold((0.0, Self::certain(0)), add).1
    }
}

/// The mean and the variance per seat on a long table. At width 2 they are those of the paper's sections 3 and 5.
///
/// A long table is a run of independent rounds. Each sets one trap, with count Y, and takes T = w + 1 seats, plus
/// a geometric number of mean 1/r if it must shun a napkin first. By the renewal-reward theorem the proportion is
/// μ = E[Y]/E[T], and the variance per seat is E[(Y − μT)²]/E[T].
pub fn per_seat(Width(seats): Width, habits: &Habits, context: &Context) -> Result<Moments> {
    let (r, s) = habits.rarer_and_commoner::<f64>();
    if r == 0.0 {
        return Ok(Moments::certain(0));
    }
    let traps = Traps::new(Width(seats), habits);
    let width = seats as f64;
    let rows = Rows::<Moments>::under_rule(&habits.odds(), seats, context, |gap| traps.place(gap))?;
    let open = if traps.mirrored { Table::Right } else { Table::Left };
    let [open, shut] = [open, Table::Inner].map(|table| *rows.row(Gap::new(table, seats)));
    let rounds_per_seat = r / (1.0 + width * r);
    let proportion = (r * open.mean + s * shut.mean) * rounds_per_seat;
    let spread = |Moments { mean, variance }, taken: f64| variance + (mean - proportion * taken).powi(2);
    let shunning = s * (proportion / r).powi(2);
    let round = r * spread(open, width + 1.0) + s * (spread(shut, width + 1.0 + 1.0 / r) + shunning);
    Ok(Moments { mean: proportion, variance: round * rounds_per_seat })
}
