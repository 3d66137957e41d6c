//! Which searches are accepted. The work depends on the shape of the position, so it is known beforehand.

use super::position::{Position, seats};
use crate::engine::budget::Cost;
use crate::engine::refusal::{Refusal, Result};

/// The empty tables that are searched within about two seconds, found by measurement.
#[derive(Clone, Copy, Debug)]
pub struct Frontier {
    pub french: bool,
    pub exact: bool,
    /// Up to this many diners, any number of seats.
    pub any_seats: u64,
    /// Up to this many diners, a table that is as good as endless.
    pub endless: u64,
    /// The most seats for each number of diners after `any_seats`. The last holds for all larger numbers.
    pub seats: &'static [u64],
}

pub const FRONTIERS: [Frontier; 4] = [
    Frontier { french: false, exact: false, any_seats: 18, endless: 19, seats: &[2400] },
    Frontier { french: false, exact: true, any_seats: 18, endless: 19, seats: &[2400] },
    Frontier { french: true, exact: false, any_seats: 16, endless: 17, seats: &[1600] },
    Frontier { french: true, exact: true, any_seats: 16, endless: 17, seats: &[1600] },
];

/// The moves that are tried in about two seconds, in floats. Exact moves cost several times as much.
const MOST_MOVES: f64 = 2e7;

/// Accepts `position` by either of two bounds on its work.
pub fn admit(position: &Position, french: bool, exact: bool) -> Result<Cost> {
    let seats = seats(&position.gaps);
    let diners = position.diners.saturating_sub(position.traps).min(seats);

    // After j diners there are at most C(seats, j) · outcomesʲ positions, each with at most `seats` moves. The last
    // diners need no search.
    let (outcomes, unsearched) = if french { (3.0, 1) } else { (2.0, 2) };
    let (mut positions, mut moves) = (1.0, 0.0);
    for sat in 0..diners.saturating_sub(unsearched) {
        moves += positions * seats as f64;
        positions *= outcomes * (seats - sat) as f64 / (sat + 1) as f64;
    }
    let counted = Cost(moves * if exact { 4.0 } else { 1.0 } / MOST_MOVES);
    if counted <= Cost::FULL {
        return Ok(counted);
    }

    // The search of an empty table passes through positions like this one, with one diner seated between each two gaps.
    let dividers = (position.gaps.len() as u64).saturating_sub(1);
    let (diners, seats) = (diners + dividers, seats + dividers);
    let frontier = FRONTIERS[2 * usize::from(french) + usize::from(exact)];
    let beyond = diners.saturating_sub(frontier.any_seats + 1) as usize;
    let most_seats = frontier.seats[beyond.min(frontier.seats.len() - 1)];
    if diners <= frontier.any_seats || seats <= most_seats || (diners <= frontier.endless && position.is_endless()) {
        return Ok(if diners + 2 <= frontier.any_seats { Cost::NONE } else { Cost::FULL });
    }
    let Frontier { any_seats, endless, .. } = frontier;
    Err(Refusal::TooLarge(
        "diners",
        format!(
            "The limit for {diners} diners is {most_seats} empty seats, where each gap after the first counts as one \
             more of both. Up to {any_seats} diners may have any table, and up to {endless} one of 1,000 empty seats \
             in a row. Ask for fewer `diners` or seats."
        ),
    ))
}
