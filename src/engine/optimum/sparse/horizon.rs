//! Which gaps the remaining diners can tell apart. Positions of equal value get one form, and are searched once.

use crate::engine::optimum::code::{Code, Codes, MAX_LENGTH, sort_keeping};
use crate::engine::table::{Gap, Napkins, Table};

/// The `detail` that stands for the true game, in which no row is wild: see [`Horizon::coarse`].
pub const EXACT: u64 = u64::MAX;

/// Each diner doubles the lengths from which rows are long. With this many diners, all have reached [`MAX_LENGTH`].
pub const ALL_SEEING: u64 = 16;

/// The fewest diners who can leave someone napkinless, and the lengths of their [`Horizon`].
struct LastDiners {
    count: u64,
    long: [u64; 4],
    live: [u64; 4],
}

/// Without French diners a count needs a trap: two diners and two seats at a bare end, or three of each in an `outer`
/// row. Two diners make a trap for sure in an `inner` row of 2 or 3 seats, and with chance max(p, q) in a longer one.
const LAST: LastDiners = LastDiners { count: 2, long: [4, 2, 2, 1], live: [1, 2, 2, 3] };

/// A French diner can go without at any bare end, so one diner and one seat fewer suffice.
const LAST_FRENCH: LastDiners = LastDiners { count: 1, long: [2, 1, 1, 1], live: [1, 1, 1, 2] };

/// Whether enough diners can leave someone napkinless in `gap`. A circle is taken to be such a gap.
pub fn can_count(gap: Gap, french: bool) -> bool {
    let LastDiners { live, .. } = if french { LAST_FRENCH } else { LAST };
    gap.table == Table::Circle || gap.length >= live[gap.table as usize]
}

/// The row lengths that a given number of remaining diners can tell apart. The arrays are indexed by table.
#[derive(Clone, Copy, Debug)]
pub struct Horizon {
    /// Rows of this length or more are *long*: all have the same value in any position.
    long: [u64; 4],
    /// Shorter rows are *dead*: these diners cannot leave anyone napkinless in them.
    live: [u64; 4],
    /// Whether so few diners are left that, with no trap open, they can profit from one gap only.
    pub is_last: bool,
    /// The length from which rows are wild in a coarse game (see [`Horizon::coarse`]), or [`EXACT`].
    pub detail: u64,
}

impl Horizon {
    /// Builds the horizon by induction from the [`LastDiners`]. If its left and right pieces are long from a and b
    /// seats for one diner fewer, a row of a + 1 + b seats offers the same splits as any longer row, up to long pieces.
    pub fn new(diners: u64, french: bool) -> Self {
        const NEVER: u64 = u64::MAX;
        let LastDiners { count, long, live } = if french { LAST_FRENCH } else { LAST };
        if diners < count {
            return Self { long: [diners + 1; 4], live: [NEVER; 4], is_last: true, detail: EXACT };
        }
        if diners == count {
            // An `outer` row takes one diner more, who makes a bare end.
            return Self { long, live: [live[0], live[1], live[2], NEVER], is_last: true, detail: EXACT };
        }
        let fewer = Self::new((diners - 1).min(ALL_SEEING), french);
        Self { long: Table::ROWS.map(|table| fewer.stand_in_length(table)), live, is_last: false, detail: EXACT }
    }

    /// An easier game for the maitre d', with far fewer positions. Every row of `detail` seats or more is *wild*: at
    /// each move in it, he may say anew how long it is, from `detail` up, and pieces that long are wild again.
    ///
    /// Naming the true length every time copies any true play. So a coarse value is an upper bound on the true one.
    pub fn coarse(self, detail: u64) -> Self {
        let changes_something = detail < self.long[Table::Inner as usize] && !self.is_last;
        Self { detail: if changes_something { detail } else { EXACT }, ..self }
    }

    /// Calls `try_move` with the row and place of each move in `gap` worth trying. `next` has one diner fewer.
    ///
    /// A row with a napkin at one end is worth no less when it is longer: leave the extra seats at that end empty. So
    /// once the piece on the other side is long, moving further toward the napkin only shortens this piece.
    pub fn moves(&self, gap: Gap, next: &Self, mut try_move: impl FnMut(Gap, u64)) {
        let Napkins { left, right } = gap.table.ends();
        if self.detail != EXACT && gap.length == self.long[gap.table as usize] {
            let pieces = |far_napkin: bool| if far_napkin { self.detail } else { 0 }..=self.detail;
            for (before, after) in pieces(left).flat_map(|before| pieces(right).map(move |after| (before, after))) {
                if before + 1 + after >= self.detail {
                    try_move(Gap::new(gap.table, before + 1 + after), before + 1);
                }
            }
        } else {
            let first = if left { gap.length.saturating_sub(next.long_piece(right)).max(1) } else { 1 };
            let last = if right { gap.length.min(next.long_piece(left) + 1) } else { gap.length };
            (first..=last).for_each(|place| try_move(gap, place));
        }
    }

    /// The length from which a piece is long whichever way the new diner reaches, given the napkin at its far end.
    pub fn long_piece(&self, far_napkin: bool) -> u64 {
        self.long[Table::row(far_napkin, false) as usize]
    }

    /// The length of the shortest row that offers every split of an endless one.
    pub fn stand_in_length(&self, table: Table) -> u64 {
        (self.long_piece(table.ends().left) + 1 + self.long_piece(table.ends().right)).min(MAX_LENGTH)
    }

    /// Drops the dead gaps, and gives the long and the wild ones one length. None of `gaps` may be a trap.
    pub fn blur(&self, gaps: &mut Codes) {
        gaps.retain(|code| {
            let Gap { length, table } = Code(*code).gap();
            let stays = length >= self.live[table as usize];
            let long = self.long[table as usize];
            *code = Code::of(Gap::new(table, if length >= self.detail { long } else { length.min(long) })).0;
            stays
        });
    }

    /// Brings blurred gaps, none of them a trap, into canonical form for `diners` diners.
    ///
    /// A long row stands for one of any length. So it holds, far from its ends, a copy of every `outer` row, and
    /// those add nothing; and a long `inner` row, unlike a wild one, is two half-lines: a long `right` and a long
    /// `left`. Each diner touches one gap, so further copies of a gap are never used.
    pub fn canonical(&self, gaps: &mut Codes, diners: u64) {
        let [inner, left, right, outer] =
            Table::ROWS.map(|table| Code::of(Gap::new(table, self.long[table as usize])).0);
        let mut has_half_line = false;
        let mut has_line = false;
        for index in 0..gaps.len() {
            if gaps[index] == inner && self.detail == EXACT {
                gaps[index] = left;
                gaps.push(right);
            }
            has_half_line |= gaps[index] == left || gaps[index] == right;
            has_line |= gaps[index] == outer;
        }
        if has_half_line || has_line {
            gaps.retain(|code| Code(*code).gap().table != Table::Outer);
            gaps.extend((!has_half_line).then_some(outer));
        }
        sort_keeping(gaps, diners);
    }
}
