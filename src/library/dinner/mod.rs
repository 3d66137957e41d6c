//! A dinner, and how its questions are passed to the engine. Its methods are in the three modules below.

mod builder;
mod counts;
mod optimum;

use super::Strategy;
use crate::engine::context::Context;
use crate::engine::question::Admitted;
use crate::engine::refusal::{self, Refusal};
use crate::engine::table;
use crate::error::{Caller, Error};

/// A table, the diners who come to it, and the strategy of the maitre d'.
///
/// A question past its maximum size fails at once, with [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
///
/// ```
/// use maitre::{Dinner, Table};
///
/// let dinner = Dinner::new(Table::Circle, 1000)?.with_diners(3)?.with_p("1/3".parse()?).with_exact(true);
/// assert_eq!(dinner.expectation()?.to_string(), "4/9");
/// assert!(dinner.with_diners(1001).is_err());
/// # Ok::<(), maitre::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dinner {
    dinner: table::Dinner,
    strategy: Strategy,
    exact: bool,
}

fn run<T: 'static>(question: refusal::Result<Admitted<T>>) -> refusal::Result<T> {
    question?.answer(&Context::default())
}

fn answer<T: 'static>(question: refusal::Result<Admitted<T>>) -> Result<T, Error> {
    run(question).map_err(in_words)
}

fn in_words(refusal: Refusal) -> Error {
    Caller::Rust.error(refusal)
}
