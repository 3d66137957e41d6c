//! Nearly optimal play at a sparse table that is too large for the search, and how far from optimal it can be.
//!
//! `shortest_first` is the best play of a maitre d' with fewer choices, so what it earns is a lower bound. `reach` says
//! which choices he has, and `sweep`, `short_stacks` and `seating` do the sums. `upper` puts a price on diners, which
//! bounds every play from above. `adviser` values the seats of one state, and `admission` checks a state against the
//! maximum sizes. docs/variants.md proves both bounds.

mod admission;
mod adviser;
mod reach;
mod seating;
mod short_stacks;
mod shortest_first;
mod sweep;
mod upper;

pub use admission::admit;
pub use adviser::BoundedAdviser;
pub use upper::UpperBound;
#[cfg(test)]
pub use {reach::wide_reach, sweep::Sweep};

/// A state with no more empty seats than this is accepted.
pub const MAX_EMPTY_SEATS: u64 = 1000;

/// A larger state is accepted if its diners to come, plus its gaps after the first, are no more than this.
///
/// A diner adds at most one gap. So a game that is accepted either way can be played to its end, with any seats.
pub const MAX_DINERS: u64 = 100;

/// The maximum number of empty seats for a question that bounds many states: valuing every seat, or a replay.
pub const MAX_VALUED_SEATS: u64 = 100;
