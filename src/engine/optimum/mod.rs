//! Optimal play: a proved rule on a full table, a search on a sparse one, and a certified plan on a large one.

pub mod density;
mod full;
mod leads;
mod policy;
pub mod sparse;

pub use full::FullTable;
pub use policy::Policy;
