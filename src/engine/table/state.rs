//! A table seat by seat, legal by construction.

use std::collections::BTreeMap;
use std::fmt;

use super::{Diner, Gap, Mark, Napkins, Side, Split, Table, notation};

/// The marks at a table. Seats are numbered from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    table: Table,
    marks: Vec<Mark>,
}

/// A gap and the seat at its left end. On a circle it may wrap past the last seat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlacedGap {
    pub start: u64,
    pub gap: Gap,
}

impl PlacedGap {
    /// The one gap of an empty table.
    pub fn whole(gap: Gap) -> Self {
        Self { start: 1, gap }
    }

    /// The seat at `place`, at a table of `n` seats.
    pub fn seat(self, place: u64, n: u64) -> u64 {
        let seat = self.start + place - 1;
        if seat > n { seat - n } else { seat }
    }

    /// The place of `seat`, if the gap holds it.
    pub fn place(self, seat: u64, n: u64) -> Option<u64> {
        Some((seat + n - self.start) % n + 1).filter(|place| *place <= self.gap.length)
    }

    /// The gaps that a `split` at `place` leaves of this one.
    pub fn pieces(self, place: u64, split: Split, n: u64) -> impl Iterator<Item = Self> {
        let pieces = [(self.start, split.left), (self.seat(place + 1, n), split.right)];
        pieces.into_iter().filter(|(_, gap)| gap.length > 0).map(|(start, gap)| Self { start, gap })
    }
}

/// How often each gap occurs.
pub fn gap_counts(gaps: &[PlacedGap]) -> BTreeMap<Gap, u64> {
    let mut counts = BTreeMap::new();
    gaps.iter().for_each(|placed| *counts.entry(placed.gap).or_default() += 1);
    counts
}

/// Why no order of arrival leads to some marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImpossibleState {
    NoSeats,
    /// Everyone at a circle of `n` seats is frustrated, though the first to arrive had a choice.
    AllForced {
        n: u64,
    },
    /// The diner in `seat` took a napkin that the `neighbour` took too, or that the end of this `table` never had.
    AbsentNapkin {
        table: Table,
        seat: u64,
        side: Side,
        neighbour: Option<u64>,
    },
    /// The diner in `seat` would have taken the napkin that still lies on this `side`.
    PassedOver {
        seat: u64,
        mark: Mark,
        side: Side,
        neighbour: Option<u64>,
        /// Whether diners may be French.
        french: bool,
    },
}

impl State {
    pub fn empty(table: Table, n: u64) -> Self {
        Self { table, marks: vec![Mark::Empty; n as usize] }
    }

    /// Accepts the marks if some order of arrival leads to them. `french` says whether diners may be French.
    pub fn new(table: Table, marks: Vec<Mark>, french: bool) -> Result<Self, ImpossibleState> {
        if marks.is_empty() {
            return Err(ImpossibleState::NoSeats);
        }
        // A frustrated diner came after the neighbour on the preferred side. Only a full ring of them has no first.
        if table == Table::Circle && marks.iter().all(|mark| mark.is_frustrated()) {
            return Err(ImpossibleState::AllForced { n: marks.len() as u64 });
        }
        let state = Self { table, marks };
        let mut taken = (1..).zip(&state.marks).filter(|(_, mark)| **mark != Mark::Empty);
        taken.try_for_each(|(seat, _)| state.check_seat(seat, french))?;
        Ok(state)
    }

    fn check_seat(&self, seat: u64, french: bool) -> Result<(), ImpossibleState> {
        let mark = self.mark(seat);
        let napkins = self.napkins_at(seat);
        if let Some(side) = mark.took().filter(|side| !napkins.on(*side)) {
            let neighbour = self.neighbour(seat, side);
            return Err(ImpossibleState::AbsentNapkin { table: self.table, seat, side, neighbour });
        }
        let passed_over = |side: Side| match mark {
            Mark::Frustrated(preferred) => side == preferred,
            Mark::Napkinless(preferred) => !french || preferred.map_or(napkins == Napkins::BOTH, |it| it == side),
            Mark::Empty | Mark::Happy(_) => false,
        };
        match [Side::Left, Side::Right].into_iter().find(|side| napkins.on(*side) && passed_over(*side)) {
            Some(side) => {
                Err(ImpossibleState::PassedOver { seat, mark, side, neighbour: self.neighbour(seat, side), french })
            }
            None => Ok(()),
        }
    }

    pub fn table(&self) -> Table {
        self.table
    }

    pub fn n(&self) -> u64 {
        self.marks.len() as u64
    }

    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    #[inline]
    pub fn mark(&self, seat: u64) -> Mark {
        self.marks[seat as usize - 1]
    }

    pub fn count(&self, wanted: impl Fn(Mark) -> bool) -> u64 {
        self.marks.iter().filter(|mark| wanted(**mark)).count() as u64
    }

    pub fn seated(&self) -> u64 {
        self.count(|mark| mark != Mark::Empty)
    }

    #[inline]
    fn neighbour(&self, seat: u64, side: Side) -> Option<u64> {
        let (edge, far_edge, next) = match side {
            Side::Left => (1, self.n(), seat - 1),
            Side::Right => (self.n(), 1, seat + 1),
        };
        if seat != edge { Some(next) } else { (self.table == Table::Circle).then_some(far_edge) }
    }

    /// The napkins beside `seat` that no neighbour has taken. A diner alone at a circle is not a neighbour.
    #[inline]
    pub fn napkins_at(&self, seat: u64) -> Napkins {
        let lies = |side: Side| match self.neighbour(seat, side) {
            Some(other) => other == seat || self.mark(other).took() != Some(side.other()),
            None => self.table.ends().on(side),
        };
        Napkins { left: lies(Side::Left), right: lies(Side::Right) }
    }

    /// Every napkin that was laid, as the seats on its left and right and the seat that took it.
    pub fn napkins(&self) -> impl Iterator<Item = [Option<u64>; 3]> {
        let first = (self.table != Table::Circle && self.table.ends().left).then_some((None, Some(1)));
        let others = (1..=self.n()).map(|seat| (Some(seat), self.neighbour(seat, Side::Right)));
        let laid = others.filter(|(_, right)| right.is_some() || self.table.ends().right);
        first.into_iter().chain(laid).map(|(left, right)| {
            let taker = |seat: Option<u64>, side| seat.filter(|seat| self.mark(*seat).took() == Some(side));
            [left, right, taker(left, Side::Right).or(taker(right, Side::Left))]
        })
    }

    /// Seats `diner` in the empty `seat`.
    #[inline]
    pub fn seat(&mut self, seat: u64, diner: Diner) -> Mark {
        let mark = diner.reach(self.napkins_at(seat));
        self.marks[seat as usize - 1] = mark;
        mark
    }

    /// Empties the table, given every seat that is in use.
    pub fn clear(&mut self, used: impl IntoIterator<Item = u64>) {
        for seat in used {
            self.marks[seat as usize - 1] = Mark::Empty;
        }
    }

    /// The marks as they would be if `seat` had `mark`.
    pub fn marks_with(&self, seat: u64, mark: Mark) -> impl Iterator<Item = Mark> {
        (1..).zip(&self.marks).map(move |(other, old)| if other == seat { mark } else { *old })
    }

    /// The gaps, in the order of their first seats.
    pub fn gaps(&self) -> Vec<PlacedGap> {
        let next_empty = |seat: u64, side| self.neighbour(seat, side).filter(|next| self.mark(*next) == Mark::Empty);
        if self.seated() == 0 {
            return vec![PlacedGap::whole(Gap::new(self.table, self.n()))];
        }
        let starts =
            (1..=self.n()).filter(|seat| self.mark(*seat) == Mark::Empty && next_empty(*seat, Side::Left).is_none());
        let gap_from = |start: u64| {
            let seats = std::iter::successors(Some(start), |seat| next_empty(*seat, Side::Right));
            let (length, end) = seats.fold((0, start), |(length, _), seat| (length + 1, seat));
            PlacedGap {
                start,
                gap: Gap::new(Table::row(self.napkins_at(start).left, self.napkins_at(end).right), length),
            }
        };
        starts.map(gap_from).collect()
    }
}

impl fmt::Display for State {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&notation::write(self.marks.iter().copied()))
    }
}
