//! From a URL or a body to a typed request.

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

pub use choice::{AxisName, StrategyName, TableName};
pub use deserializer::{FromPairs, ReadError, Reader};
pub use extract::{Query, Unparsed};
pub use groups::*;
pub use lists::{DinerNumbers, Preferences, SeatedDiners};
pub use numbers::{AnyFraction, Chance, Count, DinerCount, Napkinless, Seed, Width};
pub use params::example_body;
pub(crate) use params::params;
pub use urls::Urls;

/// For `skip_serializing_if`: the parameter is part of the cache key, and not of the echo.
pub fn unechoed<T>(_: &T) -> bool {
    true
}
