//! The questions about the best play, which only the optimal strategy can be asked.

use super::{Dinner, answer, run};
use crate::engine::question::advice::{self, AdviceOptions};
use crate::engine::question::goal::GoalQuestion;
use crate::engine::question::{Admitted, expectation};
use crate::engine::refusal::{self, Quantity};
use crate::engine::strategy::Optimal;
use crate::engine::table;
use crate::error::{Caller, Error};
use crate::library::{Advice, BestSeat, Bounds, Goal, State, Strategy, Value};

/// # Questions about optimal play
///
/// Under any strategy but [`Strategy::Optimal`], these fail with
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported). Seats are numbered from 1.
impl Dinner {
    /// Where to seat the first diner.
    ///
    /// # Errors
    ///
    /// If the dinner is too large for this question.
    ///
    /// ```
    /// let row = maitre::Dinner::new(maitre::Table::Inner, 7)?.with_p("30%".parse()?);
    /// assert_eq!(row.best_seat()?.best_seats, [5]);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn best_seat(&self) -> Result<BestSeat, Error> {
        self.require_optimal()?;
        let options = AdviceOptions { exact: self.exact, ..AdviceOptions::default() };
        answer(advice::admit_best_seat(self.dinner.clone(), options)).map(BestSeat::new)
    }

    /// Where to seat the next diner at `state`, which may be one that optimal play would never reach.
    ///
    /// # Errors
    ///
    /// If the state cannot arise at this dinner, or the rest of the dinner is too large for this question.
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
        self.advise(state, AdviceOptions::default()).map(Advice::new)
    }

    /// The expected number of napkinless diners at the end, if the next diner at `state` takes `seat` and play is
    /// optimal afterwards. It includes those who are napkinless already.
    ///
    /// # Errors
    ///
    /// If [`advice`](Self::advice) fails at `state`, if `seat` is not an empty seat, or if everyone is seated.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 4)?;
    /// let state = "R---".parse()?;
    /// assert_eq!(dinner.seat_value(&state, 4)?.float(), 0.75);
    /// assert_eq!(dinner.seat_value(&state, 2)?.float(), 0.5);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn seat_value(&self, state: &State, seat: u64) -> Result<Value, Error> {
        let options = AdviceOptions { seat: Some(seat), ..AdviceOptions::default() };
        self.advise(state, options).map(|found| Value(found.expected))
    }

    /// Proved bounds on the optimal expectation.
    ///
    /// With fewer diners than seats, [`expectation`](Self::expectation) needs a search, which takes only about a dozen
    /// diners at a large table. This question takes any number of diners at up to 1,000 seats, or up to 100 diners at
    /// a table of any size. Where the optimum is within reach, both bounds equal it.
    ///
    /// # Errors
    ///
    /// If the dinner is too large even for bounds, or if fractions are asked for where the optimum is out of reach.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 60)?.with_diners(30)?;
    /// assert!(dinner.expectation().is_err());
    /// let bounds = dinner.bounds()?;
    /// assert!(bounds.low.float() > 7.03 && bounds.high.float() < 7.26);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn bounds(&self) -> Result<Bounds, Error> {
        self.require_optimal()?;
        let question = expectation::admit_with_bounds(Box::new(Optimal), self.dinner.clone(), self.exact);
        answer(question).map(|(_, bounds)| Bounds::new(bounds))
    }

    /// The [`advice`](Self::advice) at `state`, with [`bounds`](Self::bounds) on the optimum from there.
    ///
    /// Where the optimum is out of reach, the seat is only nearly optimal, `best_seats` holds just that seat, and
    /// every expectation in the advice is a lower bound.
    ///
    /// # Errors
    ///
    /// If the state cannot arise at this dinner, or for any of the reasons that `bounds` gives.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 60)?.with_diners(30)?;
    /// let (advice, bounds) = dinner.advice_with_bounds(&"R59".parse()?)?;
    /// assert_eq!(advice.seat, Some(56));
    /// assert!(advice.expected == bounds.low && bounds.low.float() < bounds.high.float());
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn advice_with_bounds(&self, state: &State) -> Result<(Advice, Bounds), Error> {
        let mut found = self.advise(state, AdviceOptions { bounds: true, ..AdviceOptions::default() })?;
        let bounds = found.bounds.take().ok_or_else(|| Error::internal("the advice has no bounds"))?;
        Ok((Advice::new(found), Bounds::new(bounds)))
    }

    /// The best chance, from `state`, of ending with at least so many `napkinless` diners, those so far included.
    ///
    /// The seat that gives it may differ from the [`advice`](Self::advice), which has the best expectation.
    ///
    /// # Errors
    ///
    /// If the state cannot arise at this dinner, if it has too many empty seats, or if the table will not fill.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 4)?;
    /// let goal = dinner.goal(&"R---".parse()?, 1)?;
    /// assert_eq!((goal.probability.float(), goal.seat), (0.75, Some(4)));
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn goal(&self, state: &State, napkinless: u64) -> Result<Goal, Error> {
        self.require_optimal()?;
        if self.dinner.is_sparse() {
            let message = "A goal is offered only for a table that fills. Ask with as many diners as seats.";
            return Err(Error::unsupported("diners", message));
        }
        let (state, habits) = (self.check_state(state)?, self.dinner.habits.clone());
        answer_at_state(GoalQuestion { state, habits, napkinless, exact: self.exact }.admit()).map(Goal::new)
    }

    fn advise(&self, state: &State, options: AdviceOptions) -> Result<advice::Advice, Error> {
        self.require_optimal()?;
        let (state, habits) = (self.check_state(state)?, self.dinner.habits.clone());
        let options = AdviceOptions { exact: self.exact, ..options };
        answer_at_state(advice::admit(state, self.dinner.diners(), habits, options))
    }

    /// Refuses any other strategy, since the answer for optimal play would pass for that strategy's answer.
    fn require_optimal(&self) -> Result<(), Error> {
        if self.strategy == Strategy::Optimal {
            return Ok(());
        }
        let message = "This question is about optimal play, and this dinner has another strategy. Ask with \
                       `Strategy::Optimal`.";
        Err(Error::unsupported("strategy", message))
    }

    /// The engine's form of `state`, if it can arise at this dinner.
    fn check_state(&self, state: &State) -> Result<table::State, Error> {
        let Self { dinner, .. } = self;
        Error::check_seats(state.seats(), dinner.n())?;
        Ok(table::State::new(dinner.table, state.0.clone(), dinner.habits.has_french())?)
    }
}

/// Answers a question about a state. Only its empty seats count as work, so an error about the size names `state`.
fn answer_at_state<T: 'static>(question: refusal::Result<Admitted<T>>) -> Result<T, Error> {
    run(question).map_err(Caller::Rust.naming([(Quantity::Seats, &["state"])]))
}
