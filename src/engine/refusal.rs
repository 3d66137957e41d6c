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

impl Refusal {
    /// For a request in which `field`, and not `diners`, sets the number of diners.
    pub fn with_diners_in(self, field: &'static str) -> Self {
        let renamed = |detail: String| detail.replace("`diners`", &format!("`{field}`"));
        match self {
            Self::TooLarge("diners", detail) => Self::TooLarge(field, renamed(detail)),
            Self::Unsupported("diners", detail) => Self::Unsupported(field, renamed(detail)),
            other => other,
        }
    }
}

/// Refuses a `size` above `limit`. `what` completes the sentence "The limit is 1,000 …".
pub fn at_most(field: &'static str, size: u64, limit: u64, what: impl Display) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    let remedy = match field {
        "all_seats" | "layout" => format!("Leave `{field}` out"),
        _ => format!("Ask for less in `{field}`"),
    };
    Err(Refusal::TooLarge(field, format!("The limit is {} {what}. {remedy}.", grouped(limit))))
}

/// 1234567 as "1,234,567".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
