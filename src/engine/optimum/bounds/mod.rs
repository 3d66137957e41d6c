//! Nearly optimal play at a sparse table that is too large for the search, and how far from optimal it can be.
//!
//! `shortest_first` is the best play of a maitre d' with fewer choices, so what it earns is a lower bound. `seating` and
//! `short_stacks` are its parts. `upper` puts a price on diners, which bounds every play from above. `adviser` values the
//! seats of one state, and `limits` says which states are accepted. docs/variants.md proves both bounds.

mod adviser;
mod limits;
mod seating;
mod short_stacks;
mod shortest_first;
mod upper;

pub use adviser::BoundedAdviser;
pub use limits::{MAX_DINERS, MAX_EMPTY_SEATS, MAX_VALUED_SEATS, admit, is_near_the_search, is_past_the_search};
pub use upper::UpperBound;
