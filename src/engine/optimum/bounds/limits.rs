//! Which states get bounds, and how much work they are.

use std::collections::BTreeMap;

use super::shortest_first::usable_seats;
use crate::engine::cost::Cost;
use crate::engine::optimum::sparse::{self, Position, SearchLimits};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits};

/// A state with no more empty seats than this is accepted.
pub const MAX_EMPTY_SEATS: u64 = 1000;

/// So is a state of any size with no more diners to come than this, where each gap after the first counts as a diner.
///
/// A diner adds at most one gap. So a game that is accepted either way can be played to its end, with any seats.
pub const MAX_DINERS: u64 = 100;

/// The most empty seats where a question needs the lower bound of many states: to value every seat, or for a replay.
pub const MAX_VALUED_SEATS: u64 = 100;

/// The two bounds together take about two seconds at this many seats times (diners + [`WORK_PER_SEAT`]).
const WORK_AT_FULL_COST: u64 = 6_000_000;

/// Apart from its diners, a seat is as much work as this many more of them.
const WORK_PER_SEAT: u64 = 150;

/// One move takes no more than this from [`Position::room`]: its seat, its gap, and two pieces that can never count.
const MAX_ROOM_PER_MOVE: u64 = 6;

/// Whether the exact search refuses the diners `to_come` at these `gaps`.
pub fn is_past_the_search(gaps: &BTreeMap<Gap, u64>, to_come: u64, habits: &Habits, exact: bool) -> bool {
    sparse::admit(&Position::new(gaps, to_come, habits.has_french()), habits, exact).is_err()
}

/// Whether the search may accept a state that follows these `gaps` by one move. That move leaves two diners fewer to
/// search for if it makes a trap, and [`Position::size`] is at least one more than their number.
pub fn is_near_the_search(gaps: &BTreeMap<Gap, u64>, to_come: u64, habits: &Habits) -> bool {
    let position = Position::new(gaps, to_come, habits.has_french());
    let SearchLimits { size, room, .. } = SearchLimits::of(habits, false);
    position.searched_diners() <= size + 1 || position.room() <= room + MAX_ROOM_PER_MOVE
}

/// The work of both bounds for one state that is past the search.
pub fn admit(gaps: &BTreeMap<Gap, u64>, to_come: u64, exact: bool) -> Result<Cost> {
    let empty: u64 = gaps.iter().map(|(gap, copies)| gap.length * copies).sum();
    let gap_count: u64 = gaps.values().sum();
    if empty > MAX_EMPTY_SEATS && to_come + gap_count > MAX_DINERS + 1 {
        return Err(Refusal::BoundsTooLarge { max_seats: MAX_EMPTY_SEATS, max_diners: MAX_DINERS });
    }
    if exact {
        return Err(Refusal::NoExactBounds);
    }
    let seats = usable_seats(gaps, to_come).max(empty.min(MAX_EMPTY_SEATS));
    Ok(Cost::share(seats * (to_come + WORK_PER_SEAT), WORK_AT_FULL_COST))
}
