//! Optimal play with fewer diners than seats. Gaps compete for the diners, so the whole position is searched.
//!
//! V(S, k) is the maximal expected count from the gaps S with at most k more diners. "At most" changes nothing, since a
//! further diner never lowers the count; it means that an extra gap never hurts, and a useless one can be dropped. V(S,
//! k) = max over the seats of E[x + V(S′, k − 1)], where S′ is the gaps that the next diner leaves, and x is 1 if that
//! diner is napkinless and else 0. The paper's section 6.2 poses the problem. In the order of reading:
//!
//! 1. `super::code` packs a gap into 16 bits, so that S is a short sorted list.
//! 2. `horizon` says what k diners can tell apart. Short gaps are dropped and long ones get one length, so that an
//!    endless table has finitely many positions. It also defines the coarse games, whose values bound V from above.
//! 3. `position` turns a real table into such a list, and the moves in it back into real seats.
//! 4. `search` is the recurrence with a memo. It values each move in the coarsest game, and refines only the leader.
//! 5. `admission` estimates the work, and `adviser` picks fractions or floats by it.
//! 6. `follow` plays the advice out for every choice of every diner, which gives the distribution.

mod admission;
mod adviser;
mod follow;
mod horizon;
mod position;
mod search;

pub use admission::{MAX_SEARCH_SIZES, SearchSizes, admit, admit_following};
pub use adviser::Adviser;
pub use follow::Follower;
pub use horizon::can_count;
pub use position::Position;
pub use search::Search;
