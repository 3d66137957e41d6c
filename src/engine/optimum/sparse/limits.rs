//! Which searches are accepted. The work depends on the shape of the position, so it is known beforehand.

use super::code::seats;
use super::position::Position;
use crate::engine::budget::Cost;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Habits, PlacedGap, Table};

/// The positions that are searched within about two seconds, found by measurement: those within either bound.
///
/// Neither the size nor the room of a position grows with a move, so a game that is accepted can be played to its end.
#[derive(Clone, Copy, Debug)]
pub struct Frontier {
    pub french: bool,
    /// Whether this is for exact answers with more than [`SHORT_DIGITS`] digits in `p` and `french`.
    pub long_fractions: bool,
    /// The most [`Position::size`].
    pub size: u64,
    /// The most [`Position::room`].
    pub room: u64,
    /// A distribution also takes no more diners to come than this, or no more empty seats plus gaps.
    pub followed_diners: u64,
    pub followed_room: u64,
}

pub const FRONTIERS: [Frontier; 4] = [
    Frontier { french: false, long_fractions: false, size: 12, room: 27, followed_diners: 11, followed_room: 21 },
    Frontier { french: false, long_fractions: true, size: 11, room: 25, followed_diners: 11, followed_room: 21 },
    Frontier { french: true, long_fractions: false, size: 10, room: 23, followed_diners: 8, followed_room: 17 },
    Frontier { french: true, long_fractions: true, size: 9, room: 20, followed_diners: 8, followed_room: 17 },
];

/// Up to here the search's integers are about as quick as floats.
const SHORT_DIGITS: u64 = 2;

/// The moves that are tried in about two seconds.
const MOST_MOVES: f64 = 1e7;

/// A move in long fractions costs about this many moves in floats.
const LONG_FRACTION_COST: f64 = 4.0;

/// This far inside the frontier a search takes some tens of milliseconds at most.
const LIGHT_SIZE_MARGIN: u64 = 3;
const LIGHT_ROOM_MARGIN: u64 = 8;

impl Frontier {
    pub fn of(habits: &Habits, exact: bool) -> Self {
        FRONTIERS[2 * usize::from(habits.has_french()) + usize::from(exact && habits.digits() > SHORT_DIGITS)]
    }
}

/// The work of following the advice for the diners `to_come`, beside that of the search. Unlike the search, it cannot
/// drop a diner or a gap that does not count.
pub fn admit_following(gaps: &[PlacedGap], to_come: u64, habits: &Habits) -> Result<Cost> {
    let Frontier { followed_diners, followed_room, .. } = Frontier::of(habits, false);
    let room: u64 = gaps.iter().map(|placed| placed.gap.length + u64::from(placed.gap.table != Table::Circle)).sum();
    if to_come + LIGHT_SIZE_MARGIN <= followed_diners || room + LIGHT_ROOM_MARGIN <= followed_room {
        Ok(Cost::NONE)
    } else if to_come <= followed_diners || room <= followed_room {
        Ok(Cost::FULL)
    } else {
        Err(Refusal::TooLongToFollow { most_diners: followed_diners, most_room: followed_room })
    }
}

/// Accepts `position` if it is within the frontier, or if its moves can be counted and are few.
pub fn admit(position: &Position, habits: &Habits, exact: bool) -> Result<Cost> {
    let frontier = Frontier::of(habits, exact);
    let size = position.size();
    let room = position.room();
    if size + LIGHT_SIZE_MARGIN <= frontier.size || room + LIGHT_ROOM_MARGIN <= frontier.room {
        return Ok(Cost::NONE);
    }
    // After j diners there are at most C(seats, j) · outcomesʲ positions, each with at most `seats` moves. A
    // diner takes the left napkin or the right, or if French perhaps none. The last diners need no search.
    let seats = seats(&position.gaps);
    let (outcomes, unsearched) = if frontier.french { (3.0, 1) } else { (2.0, 2) };
    let mut positions = 1.0;
    let mut moves = 0.0;
    for sat in 0..position.searched_diners().saturating_sub(unsearched) {
        moves += positions * seats as f64;
        positions *= outcomes * (seats - sat) as f64 / (sat + 1) as f64;
    }
    let counted = Cost(moves * if frontier.long_fractions { LONG_FRACTION_COST } else { 1.0 } / MOST_MOVES);
    if counted <= Cost::FULL {
        return Ok(counted);
    }
    if size <= frontier.size || room <= frontier.room {
        return Ok(Cost::FULL);
    }
    Err(Refusal::SearchTooLarge { size, room, most_size: frontier.size, most_room: frontier.room })
}
