//! The public types that expose the engine. Every public item is kept for good, so the engine's types are wrapped or
//! copied here, and can still change. The one exception is `Table`, whose five variants are fixed by the puzzle.

mod answers;
mod dinner;
mod inputs;
mod strategy;

pub use answers::{Advice, BestSeat, Bounds, Distribution, Goal, Limit, Mass, Outcome, Simulation, Value};
pub use dinner::Dinner;
pub use inputs::{Chance, Places, State};
pub use strategy::Strategy;
