//! A dinner, and the four questions about it.

use super::{Advice, BestSeat, Chance, Distribution, State, Value};
use crate::engine::context::Context;
use crate::engine::number::Probability;
use crate::engine::question::advice::{self, AdviceOptions};
use crate::engine::question::distribution::{DistributionQuestion, default_least};
use crate::engine::question::{Admitted, expectation};
use crate::engine::refusal;
use crate::engine::strategy::Optimal;
use crate::engine::table::{self, Habits, Table};
use crate::error::{Caller, Error};
use crate::text::counted;

/// A table and the diners who come to it. Every answer is for optimal play.
///
/// A question that is past its limit fails at once, with [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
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
    exact: bool,
}

impl Dinner {
    /// A `table` of `n` seats that all fill, at p = 1/2, with no French diners, and with answers in floats.
    ///
    /// # Errors
    ///
    /// If `n` is 0.
    pub fn new(table: Table, n: u64) -> Result<Self, Error> {
        let habits = Habits { p: Probability::half(), french: Probability::ZERO };
        Ok(Self { dinner: table::Dinner::new(table, n, n, habits).map_err(in_words)?, exact: false })
    }

    /// Sets how many diners come in all.
    ///
    /// # Errors
    ///
    /// Unless that is from 1 to the number of seats.
    pub fn with_diners(self, diners: u64) -> Result<Self, Error> {
        let dinner =
            table::Dinner::new(self.dinner.table, self.dinner.n(), diners, self.dinner.habits).map_err(in_words)?;
        Ok(Self { dinner, ..self })
    }

    /// Sets the chance that a diner prefers the left napkin.
    #[must_use]
    pub fn with_p(mut self, p: Chance) -> Self {
        self.dinner.habits.p = p.0;
        self
    }

    /// Sets the chance that a diner is French, and takes the preferred napkin or none.
    #[must_use]
    pub fn with_french(mut self, french: Chance) -> Self {
        self.dinner.habits.french = french.0;
        self
    }

    /// Sets whether every [`Value`] is also given as a fraction. The limits are then lower.
    #[must_use]
    pub fn with_exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// The most napkinless diners that a maitre d' can expect.
    ///
    /// # Errors
    ///
    /// If the dinner is past the limit for this question.
    pub fn expectation(&self) -> Result<Value, Error> {
        answer(expectation::admit(Box::new(Optimal), self.dinner.clone(), self.exact)).map(|it| Value(it.expected))
    }

    /// Where to seat the first diner.
    ///
    /// # Errors
    ///
    /// If the dinner is past the limit for this question.
    pub fn best_seat(&self) -> Result<BestSeat, Error> {
        answer(advice::admit_best_seat(self.dinner.clone(), self.options())).map(BestSeat::new)
    }

    /// Where to seat the next diner at `state`, which may be one that optimal play would never reach.
    ///
    /// # Errors
    ///
    /// If the state cannot arise at this dinner, or the rest of the dinner is past the limit for this question.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 4)?;
    /// let advice = dinner.advice(&"R---".parse()?)?;
    /// assert_eq!(advice.outcomes[0].state.to_string(), "R--L");
    /// assert_eq!(dinner.advice(&advice.outcomes[0].state)?.expected.float(), 1.0);
    /// assert!(dinner.advice(&"RL--".parse()?).is_err(), "both took the napkin between them");
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn advice(&self, state: &State) -> Result<Advice, Error> {
        let Self { dinner, .. } = self;
        if state.seats() != dinner.n() {
            let fault = format!("`state` has {}, and the table {}", counted(state.seats(), "seat"), dinner.n());
            return Err(Error::invalid("state", format!("{fault}. Give one mark a seat.")));
        }
        let state = table::State::new(dinner.table, state.0.clone(), dinner.habits.has_french())?;
        answer(advice::admit(state, dinner.diners(), dinner.habits.clone(), self.options())).map(Advice::new)
    }

    /// The chance of each number of napkinless diners, when every diner gets the seat that is advised.
    ///
    /// # Errors
    ///
    /// If the dinner is past the limit for this question.
    pub fn distribution(&self) -> Result<Distribution, Error> {
        let Self { dinner, exact } = self.clone();
        let question = DistributionQuestion { strategy: Box::new(Optimal), dinner, least: default_least(exact), exact };
        answer(question.admit()).map(Distribution::new)
    }

    fn options(&self) -> AdviceOptions {
        AdviceOptions { exact: self.exact, ..AdviceOptions::default() }
    }
}

fn answer<T: 'static>(question: refusal::Result<Admitted<T>>) -> Result<T, Error> {
    question.and_then(|question| question.answer(&Context::default())).map_err(in_words)
}

fn in_words(refusal: refusal::Refusal) -> Error {
    Caller::Rust.error(refusal)
}
