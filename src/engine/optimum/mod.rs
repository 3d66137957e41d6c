//! Optimal play: the paper's Algorithm B where it is proved best, and search where it is not.

pub mod algorithm_b;
pub mod density;
mod french;
mod full;
pub mod large;
mod policy;
mod series;
pub mod sparse;
pub mod traps;

pub use full::{FullTable, distribution, long_gap, values};
pub use policy::{Policy, rule};
