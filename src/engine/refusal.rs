//! Why the engine gives no answer.

use std::fmt::Display;

/// A reason to give no answer. Each text says what to send instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The named field is malformed, out of range or impossible.
    Invalid(&'static str, String),
    /// The named field is past a published limit.
    TooLarge(&'static str, String),
    /// The named field is not offered together with the others.
    Unsupported(&'static str, String),
    /// The deadline passed, or nobody waits for the answer any more.
    Stopped,
}

pub type Result<T> = std::result::Result<T, Refusal>;

/// Refuses a `size` above `limit`. `what` completes the sentence "The limit is 1,000 …".
pub fn at_most(field: &'static str, size: u64, limit: u64, what: impl Display) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    Err(Refusal::TooLarge(field, format!("The limit is {} {what}. Ask for less in `{field}`.", grouped(limit))))
}

/// 1234567 as "1,234,567".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
