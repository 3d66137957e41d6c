//! Gaps packed into integers, to serve as the keys of the searches' memos.

use smallvec::SmallVec;

use crate::engine::table::{Gap, Table};

/// A row in 16 bits, ordered by length and then by table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(pub u16);

pub type Codes = SmallVec<[u16; 12]>;

/// The maximum length in a code. No accepted search has to tell a longer gap from an endless one.
pub const MAX_LENGTH: u64 = (u16::MAX >> 2) as u64;

/// A trap of one seat, with no napkin on either side.
pub const TRAP: Code = Code(1 << 2 | Table::Inner as u16);

impl Code {
    pub fn of(gap: Gap) -> Self {
        Self((gap.length.min(MAX_LENGTH) as u16) << 2 | gap.table as u16)
    }

    pub fn gap(self) -> Gap {
        Gap::new(Table::ROWS[usize::from(self.0 & 3)], u64::from(self.0 >> 2))
    }
}

/// Sorts `gaps`, and keeps at most `copies` of each.
pub fn sort_keeping(gaps: &mut Codes, copies: u64) {
    gaps.sort_unstable();
    if gaps.len() as u64 > copies {
        let mut previous = 0;
        let mut run = 0;
        gaps.retain(|code| {
            run = if *code == previous { run + 1 } else { 1 };
            previous = *code;
            run <= copies
        });
    }
}

/// Removes the traps from `gaps`, and counts them.
pub fn take_traps(gaps: &mut Codes) -> u64 {
    let before = gaps.len();
    gaps.retain(|code| *code != TRAP.0);
    (before - gaps.len()) as u64
}

pub fn seats(gaps: &[u16]) -> u64 {
    gaps.iter().map(|code| Code(*code).gap().length).sum()
}
