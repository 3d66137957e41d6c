//! Each question has a module, whose `admit` refuses it or estimates its cost. Only an [`Admitted`] can be answered.

mod admission;
pub mod advice;
pub mod best_seats;
mod bounds;
pub mod distribution;
pub mod expectation;
pub mod formula;
pub mod generating_formula;
pub mod generating_function;
pub mod goal;
pub mod joint;
pub mod limit;
pub mod limit_formula;
pub mod pieces;
pub mod play;
pub mod point;
mod remedy;
mod rounding;
pub mod simulation;

use super::context::Context;
use super::cost::Load;
use super::refusal::Result;
pub use admission::MAX_LISTED_DIGITS;
pub use bounds::ExpectationBounds;

type Computation<T> = Box<dyn FnOnce(&Context) -> Result<T> + Send>;

/// A question that is within its maximum sizes, and whose answer is a `T`.
pub struct Admitted<T> {
    pub load: Load,
    compute: Computation<T>,
}

impl<T: 'static> Admitted<T> {
    pub fn new(load: impl Into<Load>, compute: impl FnOnce(&Context) -> Result<T> + Send + 'static) -> Self {
        Self { load: load.into(), compute: Box::new(compute) }
    }

    pub fn map<U: 'static>(self, convert: impl FnOnce(T) -> U + Send + 'static) -> Admitted<U> {
        self.try_map(|answer| Ok(convert(answer)))
    }

    fn try_map<U: 'static>(self, convert: impl FnOnce(T) -> Result<U> + Send + 'static) -> Admitted<U> {
        Admitted::new(self.load, |context| convert(self.answer(context)?))
    }

    pub fn answer(self, context: &Context) -> Result<T> {
        (self.compute)(context)
    }
}
