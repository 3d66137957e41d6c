//! A game as people record it: the seat of each diner, in the order of play.

use std::fmt;

use super::{Diner, Mark, Side, State, Table, notation};

/// A seat and the side that its diner prefers, written as `3L`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub seat: u32,
    pub prefers: Side,
    /// The mark as it was written. `Happy` fits any outcome, because a prime or an asterisk may be left out.
    pub written: Mark,
}

/// Why a move cannot be made after those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveError {
    NoSuchSeat {
        n: u64,
    },
    /// An earlier move, whose number is `by`, already used the seat.
    SeatTaken {
        by: u32,
    },
    /// The diner gets this `mark` in place of the written one.
    WrongMark {
        mark: Mark,
        french: bool,
    },
}

impl Move {
    /// Reads `3L`, `3L'` or `3L*`.
    pub fn read(word: &str) -> Option<Self> {
        let (seat, mark) = word.split_at(word.find(|symbol: char| !symbol.is_ascii_digit())?);
        let (prefers, written) = notation::one_diner(mark)?;
        Some(Self { seat: seat.parse().ok()?, prefers, written })
    }
}

impl fmt::Display for Move {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.seat, self.written.name())
    }
}

/// Plays the `moves` at a table of `n` seats, and returns the number of the diner in each seat, or 0.
///
/// `diners` holds one diner for each move. A diner with an asterisk who could have taken the other napkin is made
/// French. An error comes with the number of its move.
pub fn seat_moves(table: Table, n: u64, moves: &[Move], diners: &mut [Diner]) -> Result<Vec<u32>, (u32, MoveError)> {
    let mut state = State::empty(table, n);
    let mut seating = vec![0; n as usize];
    for ((number, Move { seat, written, .. }), diner) in (1..).zip(moves).zip(diners) {
        match seating.get_mut((*seat as usize).wrapping_sub(1)) {
            None => return Err((number, MoveError::NoSuchSeat { n })),
            Some(empty @ 0) => *empty = number,
            Some(by) => return Err((number, MoveError::SeatTaken { by: *by })),
        }
        let seat = u64::from(*seat);
        diner.french |= written.is_napkinless() && diner.reach(state.napkins_at(seat)).is_frustrated();
        let mark = state.seat(seat, *diner);
        if mark != *written && !matches!(written, Mark::Happy(_)) {
            return Err((number, MoveError::WrongMark { mark, french: diner.french }));
        }
    }
    Ok(seating)
}
