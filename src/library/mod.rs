//! What the crate exports of the engine. Every public item here is kept for good, so none lays bare an engine type.

mod answers;
mod dinner;
mod inputs;

pub use answers::{Advice, BestSeat, Distribution, Mass, Outcome, Value};
pub use dinner::Dinner;
pub use inputs::{Chance, State};
