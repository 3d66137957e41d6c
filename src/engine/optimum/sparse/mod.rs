//! Optimal play with fewer diners than seats. Gaps compete for the diners, so the whole position is searched.
//!
//! V(S, k) is the maximal expected count from the gaps S with at most k more diners. "At most" changes nothing, since
//! a further diner never lowers the count; it means that a gap more can never hurt, and a useless one can be dropped.

mod adviser;
mod code;
mod horizon;
mod limits;
mod position;
mod search;

pub use adviser::Adviser;
pub use limits::{FRONTIERS, Frontier, admit};
pub use position::Position;
pub use search::Search;
