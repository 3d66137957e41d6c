//! Turns a URL or a body into a typed request.

mod body;
mod choice;
mod deserializer;
mod extract;
mod groups;
mod lists;
mod numbers;
mod pairs;
mod params;
mod urls;

pub use choice::{AxisName, StrategyName, TableName, VariableName};
pub use deserializer::{FromPairs, ReadError, Reader};
pub use extract::{Query, Unparsed};
pub use groups::*;
pub use lists::{DinerNumbers, Moves, Preferences, SeatedDiners};
pub use numbers::{AnyFraction, Chance, Count, DinerCount, Napkinless, Seed, Width};
pub use params::example_body;
pub(crate) use params::params;
pub use urls::Urls;

/// Use this as `skip_serializing_if` for a parameter that is part of the cache key, but is not repeated in the answer.
pub fn unechoed<T>(_: &T) -> bool {
    true
}
