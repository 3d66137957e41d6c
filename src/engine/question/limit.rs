//! The proportion of napkinless diners as the table grows.

use crate::engine::budget::{Budget, Cost};
use crate::engine::number::Probability;
use crate::engine::refusal::{Bound, Quantity, Refusal, Result};
use crate::engine::strategy::{Limit, Strategy};
use crate::engine::table::Habits;

pub struct Question {
    pub strategy: &'static dyn Strategy,
    pub habits: Habits,
    pub density: Probability,
}

impl Question {
    /// Checks a series of `steps` steps; a single limit has 0.
    pub fn admit(&self, steps: u64) -> Result<Cost> {
        let about = self.strategy.about();
        let is_endless = self.density.is_zero();
        let is_offered = match self.density == Probability::ONE {
            true => about.densities.full,
            false if is_endless => about.densities.endless,
            false => about.densities.partial,
        };
        if !is_offered {
            return Err(Refusal::NoLimit { strategy: about.name, has_one_when_full: about.densities.full });
        }
        if self.habits.has_french() && (is_endless || !about.offers.iter().any(|offer| offer.french)) {
            return Err(Refusal::NoFrenchLimit { strategy: about.name });
        }
        Quantity::Steps.at_most(steps, about.limit_steps, Bound::Plain)?;
        Ok(Cost::share(steps, about.limit_steps))
    }

    pub fn answer(&self, budget: &Budget) -> Result<Limit> {
        self.strategy.limit(&self.habits, &self.density, budget)
    }

    /// The limit at p = 0, 1/steps, …, 1.
    pub fn series(&self, steps: u64, budget: &Budget) -> Result<Vec<(Probability, Limit)>> {
        let point = |step| {
            budget.check()?;
            let habits = Habits { p: Probability::step(step, steps), ..self.habits.clone() };
            self.strategy.limit(&habits, &self.density, budget).map(|limit| (habits.p, limit))
        };
        (0..=steps).map(point).collect()
    }
}
