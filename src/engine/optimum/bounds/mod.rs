//! Nearly optimal play at a sparse table that is too large for the search, and how far from optimal it can be.
//!
//! `shortest_first` is the best play of a maitre d' with fewer choices, so what it earns is a lower bound. `reach` says
//! which choices he has, and `sweep`, `short_stacks` and `seating` do the sums. `upper` puts a price on diners, which
//! bounds every play from above. `adviser` values the seats of one state, and `admission` checks a state against the
//! `limits`. docs/variants.md proves both bounds.

mod admission;
mod adviser;
mod limits;
mod reach;
mod seating;
mod short_stacks;
mod shortest_first;
mod sweep;
mod upper;

pub use admission::admit;
pub use adviser::BoundedAdviser;
pub use limits::{MAX_DINERS, MAX_EMPTY_SEATS, MAX_VALUED_SEATS};
pub use upper::UpperBound;
#[cfg(test)]
pub use {reach::wide_reach, sweep::Sweep};
