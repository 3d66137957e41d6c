//! Positions in a canonical form, so that those of equal value are searched once.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::engine::table::{Gap, Split, Table};

/// A row in 16 bits, ordered by length and then by table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(pub u16);

pub type Codes = SmallVec<[u16; 12]>;

/// Longer than any gap that an accepted search has to tell from an endless one.
const LONGEST: u64 = (u16::MAX >> 2) as u64;

/// One seat with no napkin.
const TRAP: Code = Code(1 << 2 | Table::Inner as u16);

impl Code {
    pub fn of(gap: Gap) -> Self {
        Self((gap.length.min(LONGEST) as u16) << 2 | gap.table as u16)
    }

    pub fn gap(self) -> Gap {
        Gap::new(Table::ROWS[usize::from(self.0 & 3)], u64::from(self.0 >> 2))
    }
}

/// What can be told apart with a given number of diners left. Arrays are indexed by table.
#[derive(Clone, Copy, Debug)]
pub struct Horizon {
    /// Rows of this length or more are *long*: all have the same value in any position.
    long: [u64; 4],
    /// Shorter rows are *dead*: these diners cannot leave anyone napkinless in them.
    live: [u64; 4],
    /// With no trap open, these diners can profit from one gap only.
    pub is_last: bool,
}

impl Horizon {
    /// Without French diners a count needs a trap: two diners in a row with a bare end and two seats, three in an
    /// `outer` one with three. With two diners an `inner` row of 2 or 3 seats gives a sure trap, and longer ones
    /// max(p, q). A French diner can go without at any bare end, so one diner and one seat fewer suffice.
    ///
    /// Further out, by induction: a row of long(left) + 1 + long(right) seats, with each long taken for one diner
    /// fewer, offers the same splits as any longer row, up to long pieces.
    pub fn new(diners: u64, french: bool) -> Self {
        const NEVER: u64 = u64::MAX;
        let (last, last_long, live) =
            if french { (1, [2, 1, 1, 1], [1, 1, 1, 2]) } else { (2, [4, 2, 2, 1], [1, 2, 2, 3]) };
        if diners < last {
            return Self { long: [diners + 1; 4], live: [NEVER; 4], is_last: true };
        }
        if diners == last {
            return Self { long: last_long, live: [live[0], live[1], live[2], NEVER], is_last: true };
        }
        // Fourteen doublings pass `LONGEST`.
        let fewer = Self::new((diners - 1).min(last + 14), french);
        Self { long: Table::ROWS.map(|table| fewer.stand_in_length(table)), live, is_last: false }
    }

    /// The length from which a piece is long whichever way its new neighbour reaches, given its far napkin.
    pub fn long_piece(&self, far_napkin: bool) -> u64 {
        self.long[Table::row(far_napkin, false) as usize]
    }

    /// The length of the shortest row that offers every split of an endless one.
    fn stand_in_length(&self, table: Table) -> u64 {
        (self.long_piece(table.ends().left) + 1 + self.long_piece(table.ends().right)).min(LONGEST)
    }

    /// Drops the dead gaps and shortens the long ones.
    pub fn blur(&self, gaps: &mut Codes) {
        gaps.retain(|code| {
            let Gap { length, table } = Code(*code).gap();
            let stays = *code == TRAP.0 || length >= self.live[table as usize];
            *code = Code::of(Gap::new(table, length.min(self.long[table as usize]))).0;
            stays
        });
    }

    /// Brings blurred gaps, none of them a trap, into canonical form for `diners` diners.
    ///
    /// A long row stands for one of any length. So it holds, far from its ends, a copy of every `outer` row, and
    /// those add nothing; and a long `inner` row is two half-lines, a long `right` and a long `left`. Each diner
    /// touches one gap, so further copies of a gap are never used.
    pub fn canonical(&self, gaps: &mut Codes, diners: u64) {
        let [inner, left, right, outer] =
            Table::ROWS.map(|table| Code::of(Gap::new(table, self.long[table as usize])).0);
        let (mut has_half_line, mut has_line) = (false, false);
        for index in 0..gaps.len() {
            if gaps[index] == inner {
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

/// Sorts, and keeps at most `copies` of each gap.
fn sort_keeping(gaps: &mut Codes, copies: u64) {
    gaps.sort_unstable();
    if gaps.len() as u64 > copies {
        let (mut previous, mut run) = (0, 0);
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

/// A position as it was posted, from which any seat can be valued.
#[derive(Clone, Debug)]
pub struct Position {
    pub diners: u64,
    pub traps: u64,
    /// The stand-ins of the other gaps that can ever count. An empty circle is held as an `outer` row.
    pub gaps: Codes,
    /// The horizon once the next diner has sat.
    next: Horizon,
}

impl Position {
    /// `gaps` says how often each gap occurs; `diners` are still to come.
    pub fn new(gaps: &BTreeMap<Gap, u64>, diners: u64, french: bool) -> Self {
        let next = Horizon::new(diners.saturating_sub(1), french);
        let mut position = Self { diners, traps: 0, gaps: Codes::new(), next };
        let ever = Horizon::new(3, french);
        for (gap, copies) in gaps {
            let code = position.code(*gap);
            if code == TRAP {
                position.traps = *copies;
            } else if gap.length >= ever.live[code.gap().table as usize] || gap.table == Table::Circle {
                position.gaps.extend(std::iter::repeat_n(code.0, diners.min(*copies) as usize));
            }
        }
        sort_keeping(&mut position.gaps, diners);
        position
    }

    fn code(&self, gap: Gap) -> Code {
        let table = if gap.table == Table::Circle { Table::Outer } else { gap.table };
        Code::of(Gap::new(table, gap.length.min(self.next.stand_in_length(table))))
    }

    /// Whether some gap is as good as endless.
    pub fn is_endless(&self) -> bool {
        self.gaps.iter().map(|code| Code(*code).gap()).any(|gap| gap.length == self.next.stand_in_length(gap.table))
    }

    /// The shortest gap that offers the same splits as `gap`, and the place in it that matches `place`.
    pub fn stand_in(&self, gap: Gap, place: u64) -> (Gap, u64) {
        if gap.table == Table::Circle {
            return (gap, 1);
        }
        let (short, middle) = (self.code(gap).gap(), self.next.long_piece(gap.table.ends().left) + 1);
        (short, place.min(middle).max(short.length.saturating_sub(gap.length - place)))
    }

    /// The places in `gap` whose stand-in is one of the sorted `choices`.
    pub fn places(&self, gap: Gap, choices: &[(Gap, u64)]) -> impl Iterator<Item = u64> {
        (1..=gap.length).filter(move |place| choices.binary_search(&self.stand_in(gap, *place)).is_ok())
    }

    /// The traps and other gaps once `gap` has become `split`.
    pub fn after(&self, gap: Gap, split: Split) -> (u64, Codes) {
        let (code, mut gaps) = (self.code(gap), self.gaps.clone());
        if let Ok(index) = gaps.binary_search(&code.0) {
            gaps.remove(index);
        }
        gaps.extend([split.left, split.right].map(|piece| Code::of(piece).0));
        (self.traps - u64::from(code == TRAP), gaps)
    }
}
