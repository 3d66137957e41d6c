//! Writes answers as JSON or CSV, and errors as problem details. It also has the types that several answers share.

mod batch_writer;
pub mod body;
mod csv;
mod expression;
mod format;
mod layout;
mod long_numbers;
mod notation;
mod parts;
mod problem;
mod steps;

pub use batch_writer::BatchWriter;
pub use expression::Quotient;
pub use format::{CSV, CSV_SUFFIX, Format, JSON, Listing, json, list};
pub use layout::Layout;
pub use notation::{at_least_one, coefficients};
pub use parts::{BoundsFields, EchoedSeed, Exact, SeatValue, Ties};
pub use problem::{Code, PROBLEM_JSON, Problem};
pub use steps::{GradeSummary, Step, Steps};
