//! The proportion of napkinless diners as the table grows.

use super::Admitted;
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

pub struct LimitQuestion {
    pub strategy: Box<dyn Strategy>,
    pub habits: Habits,
    pub density: Probability,
}

/// One point of a series.
pub struct LimitAt {
    pub p: Probability,
    pub density: Probability,
    pub limit: Limit,
}

impl LimitQuestion {
    pub fn admit(self) -> Result<Admitted<Limit>> {
        self.check()?;
        Ok(Admitted::new(Cost::NONE, move |context| self.answer(context)))
    }

    /// The limit where `over` is 0, 1/steps, …, 1, and all else is as here.
    pub fn admit_series(mut self, over: Axis, steps: u64) -> Result<Admitted<Vec<LimitAt>>> {
        let about = self.strategy.about();
        let is_at_an_end = over == Axis::P && self.density.rarer().is_zero();
        let most = if is_at_an_end { Some(about.limit_steps) } else { about.densities.partial_steps };
        if over == Axis::P || most.is_some() {
            self.check()?;
        }
        let most = most.ok_or(Refusal::NoDensitySeries { strategy: about.name })?;
        Quantity::Steps.within(steps, 1..=u64::MAX)?;
        Quantity::Steps.at_most(steps, most, Bound::Plain)?;
        let cost = Cost::share(steps, most).times(if is_at_an_end { 1.0 } else { COST_OF_MOST_PARTIAL_STEPS });
        Ok(Admitted::new(cost, move |context| {
            let point = |step| {
                context.check()?;
                *(if over == Axis::P { &mut self.habits.p } else { &mut self.density }) =
                    Probability::step(step, steps);
                Ok(LimitAt { limit: self.answer(context)?, p: self.habits.p.clone(), density: self.density.clone() })
            };
            (0..=steps).map(point).collect()
        }))
    }

    fn check(&self) -> Result<()> {
        let about = self.strategy.about();
        let is_offered = match self.density == Probability::ONE {
            true => about.densities.full,
            false if self.density.is_zero() => about.densities.endless,
            false => about.densities.partial_steps.is_some(),
        };
        if !is_offered {
            return Err(Refusal::NoLimit { strategy: about.name, has_one_when_full: about.densities.full });
        }
        if self.habits.has_french() && !about.offers.iter().any(|offer| offer.french) {
            return Err(Refusal::NoFrenchLimit { strategy: about.name });
        }
        Ok(())
    }

    fn answer(&self, context: &Context) -> Result<Limit> {
        self.strategy.limit(&self.habits, &self.density, context)
    }
}
