//! From a URL or a body to a typed request.

mod body;
mod choice;
mod deserializer;
mod dinner;
mod extract;
mod lists;
mod numbers;
mod pairs;

pub use choice::{AxisName, FormatName, StrategyName, TableName};
pub use dinner::{dinner, habits, series, width};
pub use extract::{Query, Unparsed};
pub use lists::{DinerNumbers, Marks, Preferences, SeatedDiners};
pub use numbers::{Chance, Count, Napkinless, Seed, Width, count_or_all, out_of_range};

/// For `skip_serializing_if`: the parameter is part of the cache key, and not of the echo.
pub fn unechoed<T>(_: &T) -> bool {
    true
}
