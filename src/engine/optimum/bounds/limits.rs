//! The maximum sizes of the states that get bounds.

/// A state with no more empty seats than this is accepted.
pub const MAX_EMPTY_SEATS: u64 = 1000;

/// A larger state is accepted if its diners to come, plus its gaps after the first, are no more than this.
///
/// A diner adds at most one gap. So a game that is accepted either way can be played to its end, with any seats.
pub const MAX_DINERS: u64 = 100;

/// The maximum number of empty seats for a question that bounds many states: valuing every seat, or a replay.
pub const MAX_VALUED_SEATS: u64 = 100;
