//! Runs of empty seats, and the one transition from which every recurrence follows.

use super::{Napkins, Side};
use crate::engine::number::Tally;

/// The maximum size of a table that is stored seat by seat.
pub const MAX_STORED_SEATS: u64 = 1_000_000;

/// A round table, or a straight row named by the ends that have a napkin. A napkin lies between each two seats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Table {
    /// A row with no napkin at either end.
    Inner,
    /// A row with a napkin at its left end only.
    Left,
    /// A row with a napkin at its right end only.
    Right,
    /// A row with a napkin at both ends.
    Outer,
    /// A round table.
    Circle,
}

impl Table {
    pub(crate) const ALL: [Self; 5] = [Self::Circle, Self::Left, Self::Right, Self::Inner, Self::Outer];
    /// The four kinds of row, in the order of their discriminants, which index tables of values.
    pub(crate) const ROWS: [Self; 4] = [Self::Inner, Self::Left, Self::Right, Self::Outer];

    #[inline]
    pub(crate) fn row(left_napkin: bool, right_napkin: bool) -> Self {
        Self::ROWS[usize::from(left_napkin) + 2 * usize::from(right_napkin)]
    }

    pub(crate) fn ends(self) -> Napkins {
        Napkins { left: !matches!(self, Self::Inner | Self::Right), right: !matches!(self, Self::Inner | Self::Left) }
    }

    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            symmetric => symmetric,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Circle => "circle",
            Self::Left => "left",
            Self::Right => "right",
            Self::Inner => "inner",
            Self::Outer => "outer",
        }
    }
}

/// A run of empty seats. Its places are numbered from 1 at the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gap {
    pub length: u64,
    pub table: Table,
}

/// What one diner leaves of a gap. Either piece may have no seats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split {
    pub left: Gap,
    pub right: Gap,
    pub napkinless: bool,
    /// Whether the diner took the other napkin. Only the odds of [`super::Odds::by_mood`] ever set this.
    pub frustrated: bool,
}

impl Split {
    /// The count of the split: its diner plus the counts in its two pieces, which are independent at a full table.
    #[inline]
    pub fn count<T: Tally>(self, left: &T, right: &T) -> T {
        let count = left.and(right).shifted(self.napkinless.into());
        if self.frustrated { count.frustrated() } else { count }
    }
}

impl Gap {
    pub fn new(table: Table, length: u64) -> Self {
        Self { length, table }
    }

    /// Every row of up to `longest` seats, ascending.
    pub fn rows_up_to(longest: u64) -> impl Iterator<Item = Self> {
        (1..=longest).flat_map(|length| Table::ROWS.map(|table| Self::new(table, length)))
    }

    /// Where this row comes in [`Gap::rows_up_to`], from 0.
    #[inline]
    pub fn index(self) -> usize {
        Table::ROWS.len() * (self.length as usize - 1) + self.table as usize
    }

    /// The napkins beside `place`.
    #[inline]
    pub fn napkins_at(self, place: u64) -> Napkins {
        let ends = self.table.ends();
        Napkins { left: ends.left || place > 1, right: ends.right || place < self.length }
    }

    /// Seats at `place` a diner who takes the napkin on the side `took`, or none.
    #[inline]
    pub fn split(self, place: u64, took: Option<Side>) -> Split {
        let left_stays = took != Some(Side::Left);
        let right_stays = took != Some(Side::Right);
        let ends = self.table.ends();
        let (left, right) = match self.table {
            // The rest of a circle is one row, from the diner's right hand round to the left.
            Table::Circle => {
                (Self::new(Table::Inner, 0), Self::new(Table::row(right_stays, left_stays), self.length - 1))
            }
            _ => (
                Self::new(Table::row(ends.left, left_stays), place - 1),
                Self::new(Table::row(right_stays, ends.right), self.length - place),
            ),
        };
        Split { left, right, napkinless: took.is_none(), frustrated: false }
    }
}
