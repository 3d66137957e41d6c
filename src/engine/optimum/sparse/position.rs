//! The position at the root of a search, and the mapping between its seats and the search's moves.

use std::collections::{BTreeMap, BTreeSet};

use super::horizon::{Horizon, can_count};
use crate::engine::optimum::code::{Code, Codes, TRAP, seats, sort_keeping};
use crate::engine::table::{Gap, PlacedGap, Table};

/// A requested position, from which any seat can be valued. A gap's *stand-in* is the shortest gap that plays like it.
#[derive(Clone, Debug)]
pub struct Position {
    pub diners: u64,
    traps: u64,
    /// The stand-ins of the other gaps that can ever count. An empty circle is held as an `outer` row.
    pub gaps: Codes,
    /// The distinct stand-ins of all the gaps, whether they can count or not.
    stand_ins: BTreeSet<Gap>,
    /// The horizon once the next diner has sat, and the traps are filled.
    next: Horizon,
    /// The amount by which [`Position::size`] would otherwise overstate the work.
    rebate: u64,
}

impl Position {
    /// `gaps` says how often each gap occurs; `diners` are still to come.
    pub fn new(gaps: &BTreeMap<Gap, u64>, diners: u64, french: bool) -> Self {
        let traps = gaps.get(&TRAP.gap()).copied().unwrap_or(0);
        let free_diners = diners.saturating_sub(traps);
        let next = Horizon::new(free_diners.saturating_sub(1), french);
        let mut position = Self { diners, traps, gaps: Codes::new(), stand_ins: BTreeSet::new(), next, rebate: 0 };
        for (gap, copies) in gaps {
            let code = position.code(*gap);
            position.stand_ins.insert(position.stand_in(*gap, 1).0);
            if code != TRAP && can_count(*gap, french) {
                position.gaps.extend(std::iter::repeat_n(code.0, free_diners.min(*copies) as usize));
            }
        }
        sort_keeping(&mut position.gaps, free_diners);
        position
    }

    /// The position of an empty table from which only optimal moves will be played. An `inner` row is then, by
    /// measurement, no more work than a row with a single bare end.
    pub fn to_follow(gap: Gap, diners: u64, french: bool) -> Self {
        Self { rebate: (gap.table == Table::Inner).into(), ..Self::new(&[(gap, 1)].into(), diners, french) }
    }

    fn code(&self, gap: Gap) -> Code {
        let table = if gap.table == Table::Circle { Table::Outer } else { gap.table };
        Code::of(Gap::new(table, gap.length.min(self.next.stand_in_length(table))))
    }

    /// The number of diners whose seats must be searched: the others go into traps, or cannot count.
    pub(super) fn searched_diners(&self) -> u64 {
        self.diners.saturating_sub(self.traps).min(seats(&self.gaps))
    }

    pub fn is_empty_circle(&self) -> bool {
        self.stand_ins.iter().any(|gap| gap.table == Table::Circle)
    }

    /// The number of gaps that can count. An empty circle has none.
    fn gap_count(&self) -> u64 {
        self.gaps.len() as u64 - u64::from(self.is_empty_circle())
    }

    /// The number of diners at an empty circle whose search is about as large. Each diner makes at most one gap and one
    /// bare end, so the larger of those two numbers is added to the diners to be searched.
    pub fn size(&self) -> u64 {
        let ends = self.gaps.iter().map(|code| Code(*code).gap().table.ends());
        let bare_ends: u64 = ends.map(|ends| u64::from(!ends.left) + u64::from(!ends.right)).sum();
        (self.searched_diners() + bare_ends.max(self.gap_count())).saturating_sub(self.rebate)
    }

    /// The number of seats of a circle that holds these gaps, with one diner after each.
    pub fn room(&self) -> u64 {
        seats(&self.gaps) + self.gap_count()
    }

    /// The shortest gap that offers the same splits as `gap`, and the place in it that matches `place`.
    pub(super) fn stand_in(&self, gap: Gap, place: u64) -> (Gap, u64) {
        if gap.table == Table::Circle {
            return (gap, 1);
        }
        let short = self.code(gap).gap();
        let middle = self.next.long_piece(gap.table.ends().left) + 1;
        (short, place.min(middle).max(short.length.saturating_sub(gap.length - place)))
    }

    /// Every place in the stand-in of every gap.
    pub fn moves(&self) -> Vec<(Gap, u64)> {
        let places = |gap: &Gap| (1..=self.stand_in(*gap, gap.length).1).zip(std::iter::repeat(*gap));
        self.stand_ins.iter().flat_map(places).map(|(place, gap)| (gap, place)).collect()
    }

    /// The places in `gap` whose stand-in is one of `moves`.
    pub fn places(&self, gap: Gap, moves: &BTreeSet<(Gap, u64)>) -> impl Iterator<Item = u64> {
        (1..=gap.length).filter(move |place| moves.contains(&self.stand_in(gap, *place)))
    }

    /// The seats of the `gaps` at a table of `n` seats, ascending, each with its move. Of a run of seats with the same
    /// move only the first is given.
    pub fn seats(&self, gaps: &[PlacedGap], n: u64) -> impl Iterator<Item = (u64, (Gap, u64))> {
        // A gap that wraps holds seat 1.
        let wrapped = gaps.last().and_then(|last| Some((last, last.place(1, n)?)));
        wrapped.into_iter().chain(gaps.iter().map(|placed| (placed, 1))).flat_map(move |(placed, from)| {
            let (short, first) = self.stand_in(placed.gap, from);
            let middle = self.next.long_piece(short.table.ends().left) + 1;
            (first..=self.stand_in(placed.gap, placed.gap.length).1).map(move |found| {
                let place = if found > middle { found + placed.gap.length - short.length } else { found };
                (placed.seat(place.max(from), n), (short, found))
            })
        })
    }

    /// The number of traps and the list of other gaps that remain when one copy of `gap` is taken away.
    pub fn without(&self, gap: Gap) -> (u64, Codes) {
        let code = self.code(gap);
        let mut gaps = self.gaps.clone();
        if let Ok(index) = gaps.binary_search(&code.0) {
            gaps.remove(index);
        }
        (self.traps - u64::from(code == TRAP), gaps)
    }
}
