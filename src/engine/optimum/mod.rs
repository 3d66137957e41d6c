//! Optimal play: the paper's Algorithm B where it is proved best, and search where it is not.

pub mod algorithm_b;
pub mod french;
mod full;
pub mod large;
pub mod sparse;

pub use full::{FullTable, Policy, distribution, values};
