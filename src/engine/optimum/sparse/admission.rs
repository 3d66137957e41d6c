//! Which searches are accepted. The work depends on the shape of the position, so it is known beforehand.

use super::position::Position;
use crate::engine::cost::Cost;
use crate::engine::optimum::code::seats;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Habits, PlacedGap, Table};

/// The maximum sizes of a search, measured to take about two seconds. A position must be within `size` or `room`.
///
/// Neither the size nor the room of a position grows with a move, so a game that is accepted can be played to its end.
#[derive(Clone, Copy, Debug)]
pub struct SearchSizes {
    pub french: bool,
    /// Whether this entry is for exact answers with more than [`SHORT_DIGITS`] digits in `p` and `french`.
    pub long_fractions: bool,
    /// The maximum of [`Position::size`].
    pub size: u64,
    /// The maximum of [`Position::room`].
    pub room: u64,
    /// A distribution also needs at most `followed_diners` to come, or at most `followed_room` empty seats plus gaps.
    pub followed_diners: u64,
    pub followed_room: u64,
}

pub const MAX_SEARCH_SIZES: [SearchSizes; 4] = [
    SearchSizes { french: false, long_fractions: false, size: 12, room: 27, followed_diners: 11, followed_room: 21 },
    SearchSizes { french: false, long_fractions: true, size: 11, room: 25, followed_diners: 11, followed_room: 21 },
    SearchSizes { french: true, long_fractions: false, size: 10, room: 23, followed_diners: 8, followed_room: 17 },
    SearchSizes { french: true, long_fractions: true, size: 9, room: 20, followed_diners: 8, followed_room: 17 },
];

/// With up to this many digits in p and f, the search's integers are about as quick as floats.
const SHORT_DIGITS: u64 = 2;

/// The number of moves that are tried in about two seconds.
const MAX_MOVES: f64 = 1e7;

/// A move in long fractions costs about this many moves in floats.
const LONG_FRACTION_COST: f64 = 4.0;

/// The work grows by about these factors with each diner, and with each seat of room. It is greatest at a table that
/// two thirds fill.
const GROWTH_PER_DINER: f64 = 3.5;
const GROWTH_PER_SEAT: f64 = 1.5;

/// A search in fractions takes 1 + (digits of p and f)/this times as long as in floats.
const DIGITS_PER_COST: f64 = 12.0;

/// The cost as a share of the maximum, by the diners or the room, whichever gives less. `None` if both are too large.
fn cost_within((diners, max_diners): (u64, u64), (room, max_room): (u64, u64)) -> Option<f64> {
    let share = |growth: f64, size: u64, most: u64| Some(growth.powi(-(most.checked_sub(size)? as i32)));
    let shares = [share(GROWTH_PER_DINER, diners, max_diners), share(GROWTH_PER_SEAT, room, max_room)];
    shares.into_iter().flatten().reduce(f64::min)
}

impl SearchSizes {
    pub fn of(habits: &Habits, exact: bool) -> Self {
        MAX_SEARCH_SIZES[2 * usize::from(habits.has_french()) + usize::from(exact && habits.digits() > SHORT_DIGITS)]
    }
}

/// The work of following the advice for the diners `to_come`, beside that of the search. Unlike the search, it cannot
/// drop a diner or a gap that does not count.
pub fn admit_following(gaps: &[PlacedGap], to_come: u64, habits: &Habits) -> Result<Cost> {
    let SearchSizes { followed_diners, followed_room, .. } = SearchSizes::of(habits, false);
    let room: u64 = gaps.iter().map(|placed| placed.gap.length + u64::from(placed.gap.table != Table::Circle)).sum();
    let cost = cost_within((to_come, followed_diners), (room, followed_room));
    cost.map(Cost).ok_or(Refusal::TooLongToFollow { max_diners: followed_diners, max_room: followed_room })
}

/// Accepts `position` if it is within the maximum size or room, or if a bound on its number of moves is small.
pub fn admit(position: &Position, habits: &Habits, exact: bool) -> Result<Cost> {
    let sizes = SearchSizes::of(habits, exact);
    let size = position.size();
    let room = position.room();
    // After j diners there are at most C(seats, j) · outcomesʲ positions, each with at most `seats` moves. A
    // diner takes the left napkin or the right, or if French perhaps none. The last diners need no search.
    let seats = seats(&position.gaps);
    let (outcomes, unsearched) = if sizes.french { (3.0, 1) } else { (2.0, 2) };
    let mut positions = 1.0;
    let mut moves = 0.0;
    for sat in 0..position.searched_diners().saturating_sub(unsearched) {
        moves += positions * seats as f64;
        positions *= outcomes * (seats - sat) as f64 / (sat + 1) as f64;
    }
    let counted = moves / MAX_MOVES;
    let has_few_moves = counted * if sizes.long_fractions { LONG_FRACTION_COST } else { 1.0 } <= 1.0;
    if size > sizes.size && room > sizes.room && !has_few_moves {
        let is_empty_circle = position.is_empty_circle();
        return Err(Refusal::SearchTooLarge { max_diners: sizes.size, max_seats: sizes.room, is_empty_circle });
    }
    // The maximum sizes in long fractions are for the most digits, so the work is scaled up from that in floats.
    let floats = SearchSizes::of(habits, false);
    let cost = cost_within((size, floats.size), (room, floats.room)).map_or(counted, |within| within.min(counted));
    Ok(Cost(cost).times(1.0 + if exact { habits.digits() as f64 / DIGITS_PER_COST } else { 0.0 }))
}
