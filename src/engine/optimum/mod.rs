//! Optimal play: a proved rule on a full table, a search on a sparse one, and a certified plan on a large one.
//! Where the search is out of reach, `bounds` enclose the optimum. `approach` decides which of these a state gets.
//! `goal` maximises the chance of reaching a given count instead of the expectation, with a search of its own.

mod approach;
pub mod bounds;
mod code;
pub mod density;
mod full;
mod goal;
mod leads;
mod policy;
pub mod sparse;

pub use approach::Approach;
pub use full::FullTable;
pub use goal::GoalSearch;
pub use leads::threshold;
pub use policy::Policy;
