//! Answers as JSON and CSV, the parts that several share, and the one error type.

pub mod body;
mod format;
mod layout;
mod parts;
mod problem;
mod refusal;
mod row;

pub use format::{CSV, CSV_SUFFIX, JSON, Listing, json, list};
pub use layout::Layout;
pub use parts::{Exact, SeatValue, Ties};
pub use problem::{Code, PROBLEM_JSON, Problem};
pub use refusal::{admit_per_seat, impossible, naming};
pub use row::Format;
