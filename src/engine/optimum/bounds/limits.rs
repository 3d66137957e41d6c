//! The maximum sizes of the states that get bounds.

/// A state with no more empty seats than this is accepted.
pub const MAX_EMPTY_SEATS: u64 = 1000;

/// So is a state of any size with no more diners to come than this, where each gap after the first counts as a diner.
///
/// A diner adds at most one gap. So a game that is accepted either way can be played to its end, with any seats.
pub const MAX_DINERS: u64 = 100;

/// The most empty seats where a question needs the lower bound of many states: to value every seat, or for a replay.
pub const MAX_VALUED_SEATS: u64 = 100;
