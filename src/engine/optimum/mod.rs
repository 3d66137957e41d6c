//! Optimal play: the paper's Algorithm B where it is proved best, and search where it is not.

pub mod algorithm_b;
mod french;
mod full;
pub mod large;
mod policy;
pub mod sparse;

pub use full::{FullTable, distribution, values};
pub use policy::{Policy, rule};
