//! The proportion of napkinless diners as the table grows.

use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::Probability;
use crate::engine::refusal::{Bound, Quantity, Refusal, Result};
use crate::engine::strategy::{Limit, Strategy};
use crate::engine::table::Habits;

/// Between the ends each step is a search, and the thinner the table the longer.
const COST_OF_MOST_PARTIAL_STEPS: f64 = 3.0;

/// What a series varies from 0 to 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    P,
    Density,
}

#[derive(Clone)]
pub struct Question {
    pub strategy: &'static dyn Strategy,
    pub habits: Habits,
    pub density: Probability,
}

impl Question {
    pub fn admit(&self) -> Result<Cost> {
        let about = self.strategy.about();
        let is_offered = match self.density == Probability::ONE {
            true => about.densities.full,
            false if self.density.is_zero() => about.densities.endless,
            false => about.densities.partial_steps > 0,
        };
        if !is_offered {
            return Err(Refusal::NoLimit { strategy: about.name, has_one_when_full: about.densities.full });
        }
        if self.habits.has_french() && !about.offers.iter().any(|offer| offer.french) {
            return Err(Refusal::NoFrenchLimit { strategy: about.name });
        }
        Ok(Cost::NONE)
    }

    pub fn answer(&self, context: &Context) -> Result<Limit> {
        self.strategy.limit(&self.habits, &self.density, context)
    }
}

/// The limit where `over` is 0, 1/steps, …, 1, and all else is as in `question`.
pub struct Series {
    pub question: Question,
    pub over: Axis,
    pub steps: u64,
}

impl Series {
    pub fn admit(&self) -> Result<Cost> {
        let about = self.question.strategy.about();
        if self.over == Axis::Density && about.densities.partial_steps == 0 {
            return Err(Refusal::NoDensitySeries { strategy: about.name });
        }
        self.question.admit()?;
        let is_at_an_end = self.over == Axis::P && self.question.density.rarer().is_zero();
        let most = if is_at_an_end { about.limit_steps } else { about.densities.partial_steps };
        Quantity::Steps.at_most(self.steps, most, Bound::Plain)?;
        Ok(Cost::share(self.steps, most).times(if is_at_an_end { 1.0 } else { COST_OF_MOST_PARTIAL_STEPS }))
    }

    pub fn answer(&self, context: &Context) -> Result<Vec<(Question, Limit)>> {
        let point = |step| {
            context.check()?;
            let mut question = self.question.clone();
            let varied = if self.over == Axis::P { &mut question.habits.p } else { &mut question.density };
            *varied = Probability::step(step, self.steps);
            question.answer(context).map(|limit| (question, limit))
        };
        (0..=self.steps).map(point).collect()
    }
}
