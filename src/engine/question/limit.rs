//! The proportion of napkinless diners as the table grows.

use super::Admitted;
use super::remedy::several;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::Probability;
use crate::engine::refusal::{Bound, Quantity, Refusal, Result};
use crate::engine::strategy::{About, Limit, Optimal, Strategy};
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
        Ok(Admitted::new(self.cost(None)?, move |context| self.answer(context)))
    }

    /// The limit where `over` is 0, 1/steps, …, 1, and all else is as here.
    pub fn admit_series(mut self, over: Axis, steps: u64) -> Result<Admitted<Vec<LimitAt>>> {
        Quantity::Steps.within(steps, 1..=u64::MAX)?;
        let cost = self.cost(Some((over, steps)))?;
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

    fn cost(&self, series: Option<(Axis, u64)>) -> Result<Cost> {
        let about = self.strategy.about();
        self.check(about, series)
            .map_err(|causes| several(causes, about, || self.check(Optimal.about(), series).is_ok()))
    }

    /// The cost under the strategy that `about` describes, or every cause for a refusal.
    fn check(&self, about: &About, series: Option<(Axis, u64)>) -> std::result::Result<Cost, Vec<Refusal>> {
        let About { name: strategy, densities, .. } = *about;
        let mut causes = Vec::new();
        let is_offered = match self.density == Probability::ONE {
            true => densities.full,
            false if self.density.is_zero() => densities.endless,
            false => densities.partial_steps.is_some(),
        };
        let is_over_density = matches!(series, Some((Axis::Density, _)));
        if is_over_density && densities.partial_steps.is_none() {
            causes.push(Refusal::NoDensitySeries { strategy, has_one_when_full: densities.full });
        } else if !is_offered {
            causes.push(Refusal::NoLimit { strategy, has_one_when_full: densities.full });
        }
        if self.habits.has_french() && !about.offers.iter().any(|offer| offer.french) {
            causes.push(Refusal::NoFrenchLimit { strategy });
        }
        let (most, cost_of_most) = match densities.partial_steps {
            Some(most) if is_over_density || !self.density.rarer().is_zero() => (most, COST_OF_MOST_PARTIAL_STEPS),
            _ => (about.limit_steps, 1.0),
        };
        let steps = series.map_or(0, |(_, steps)| steps);
        causes.extend(Quantity::Steps.at_most(steps, most, Bound::Plain).err());
        if causes.is_empty() { Ok(Cost::share(steps, most).times(cost_of_most)) } else { Err(causes) }
    }

    fn answer(&self, context: &Context) -> Result<Limit> {
        self.strategy.limit(&self.habits, &self.density, context)
    }
}
