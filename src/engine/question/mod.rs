//! One module a question. Its `admit` refuses it or estimates its cost, and only then does `answer` compute.

mod admission;
pub mod advice;
pub mod best_seats;
pub mod distribution;
pub mod expectation;
pub mod formula;
pub mod limit;
pub mod play;
pub mod point;
pub mod simulation;

pub use admission::MOST_LISTED_DIGITS;
