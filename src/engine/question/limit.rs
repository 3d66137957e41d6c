//! The proportion of napkinless diners as the table grows.

use super::Admitted;
use super::remedy::{Checked, with_causes};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Fraction, Number, Probability};
use crate::engine::refusal::{Measure, Quantity, Refusal, Result};
use crate::engine::rule::Frustration;
use crate::engine::strategy::{About, Asymptotics, Limit, Strategy};
use crate::engine::table::Habits;

/// The cost of the longest series at densities strictly between 0 and 1. Each step is a search, longer at low density.
const COST_AT_MAX_PARTIAL_STEPS: f64 = 3.0;

/// The most steps in a series of exact limits.
pub const MAX_EXACT_STEPS: u64 = 1000;

/// The fixed cost of each exact limit in a series, and the most that all of them may cost together.
const EXACT_LIMIT: Cost = Cost(1e-5);
const MAX_EXACT_COST: Cost = Cost(1.2);

/// The exact moments of the frustrated have the full cost when (the rule's order)² · (the digits of p and f) is this.
const FRUSTRATION_AT_FULL_COST: u64 = 1_500_000;

/// What a series varies from 0 to 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    P,
    Density,
    French,
}

pub struct LimitQuestion {
    pub strategy: Box<dyn Strategy>,
    pub habits: Habits,
    pub density: Probability,
    pub exact: bool,
}

/// A limit, with the moments per seat of the frustrated diners if the strategy offers them.
pub type WithFrustration = (Limit<Figure>, Option<Frustration<Figure>>);

pub struct LimitAt {
    /// The value of what the series varies.
    pub value: Probability,
    pub limit: Limit<Figure>,
}

impl LimitQuestion {
    pub fn admit(self) -> Result<Admitted<WithFrustration>> {
        let frustration = if self.exact { Self::frustration::<Fraction> } else { Self::frustration::<f64> };
        let order = self.strategy.by_rule().filter(|_| self.exact).map_or(0, |rule| rule.max_order());
        let cost = self.cost(None)?.and(Cost::share(order * order * self.habits.digits(), FRUSTRATION_AT_FULL_COST));
        Ok(Admitted::new(cost, move |context| {
            let mut limit = self.answer(&self.habits, &self.density, context)?;
            if limit.is_variance_in_doubt {
                limit.variance = self.sure_variance(&self.habits, &self.density, context)?;
            }
            Ok((limit, frustration(&self, context)?))
        }))
    }

    fn frustration<N: Number>(&self, context: &Context) -> Result<Option<Frustration<Figure>>>
    where
        for<'a> dyn Strategy + 'a: Asymptotics<N>,
    {
        if self.density < Probability::ONE {
            return Ok(None);
        }
        let found = Asymptotics::<N>::frustration(&*self.strategy, &self.habits, context)?;
        Ok(found.map(|Frustration { mean, variance, covariance }| Frustration {
            mean: mean.figure(),
            variance: variance.figure(),
            covariance: covariance.figure(),
        }))
    }

    /// Admits the series of limits in which `over` is 0, 1/steps, …, 1 and the other parameters stay as they are.
    pub fn admit_series(self, over: Axis, steps: u64) -> Result<Admitted<Vec<LimitAt>>> {
        Quantity::Steps.within(steps, 1..=u64::MAX)?;
        let cost = self.cost(Some((over, steps)))?;
        Ok(Admitted::new(cost, move |context| {
            let point = |step| {
                context.check()?;
                let value = Probability::step(step, steps);
                let (habits, density) = self.point(over, value.clone());
                Ok(LimitAt { value, limit: self.answer(&habits, &density, context)? })
            };
            let mut points = (0..=steps).map(point).collect::<Result<Vec<_>>>()?;
            self.settle_doubts(over, &mut points, context)?;
            Ok(points)
        }))
    }

    /// The habits and the density where `over` has this `value`.
    fn point(&self, over: Axis, value: Probability) -> (Habits, Probability) {
        match over {
            Axis::P => (Habits { p: value, ..self.habits.clone() }, self.density.clone()),
            Axis::French => (Habits { french: value, ..self.habits.clone() }, self.density.clone()),
            Axis::Density => (self.habits.clone(), value),
        }
    }

    fn cost(&self, series: Option<(Axis, u64)>) -> Result<Cost> {
        with_causes(&*self.strategy, |strategy| self.check(strategy, series))
    }

    /// The cost under the `asked` strategy, or every cause for a refusal.
    fn check(&self, asked: &dyn Strategy, series: Option<(Axis, u64)>) -> Checked<Cost> {
        let about = asked.about();
        let About { name: strategy, densities, .. } = *about;
        let mut causes = Vec::new();
        let is_offered = match self.density == Probability::ONE {
            true => densities.full,
            false if self.density.is_zero() => densities.endless,
            false => densities.partial_steps.is_some(),
        };
        let [over_density, over_french] = [Axis::Density, Axis::French].map(|axis| series.unzip().0 == Some(axis));
        if !is_offered || (over_density && densities.partial_steps.is_none()) {
            causes.push(Refusal::NoLimit { strategy, has_one_when_full: densities.full, over_density });
        }
        if (over_french || self.habits.has_french()) && !about.capabilities.iter().any(|it| it.french) {
            causes.push(Refusal::NoFrenchLimit { strategy, over_french });
        }
        let (most, cost_of_most) = match densities.partial_steps {
            Some(most) if over_density || !self.density.rarer().is_zero() => (most, COST_AT_MAX_PARTIAL_STEPS),
            _ => (about.limit_steps, 1.0),
        };
        let steps = series.map_or(0, |(_, steps)| steps);
        let allowed = if self.exact { most.min(MAX_EXACT_STEPS) } else { most };
        causes.extend(Quantity::Steps.at_most(steps, allowed, Measure::Plain).err());
        match self.cost_of_points(asked, series.map(|(over, steps)| (over, steps.min(allowed)))) {
            Ok(points) if causes.is_empty() => Ok(points.and(Cost::share(steps, most).times(cost_of_most))),
            points => Err(causes.into_iter().chain(points.err()).collect()),
        }
    }

    /// The cost of the limits themselves. In floats all cost the same, and any may have to be redone in fractions.
    fn cost_of_points(&self, asked: &dyn Strategy, series: Option<(Axis, u64)>) -> Result<Cost> {
        let Some((over, steps)) = series.filter(|_| self.exact) else {
            let points = (1 + series.map_or(0, |(_, steps)| steps)) as f64;
            let longest = series.map(|(over, steps)| self.point(over, Probability::step(1, steps)).0);
            let longest = longest.as_ref().unwrap_or(&self.habits);
            let doubt = if self.exact { Cost::NONE } else { asked.exact_variance_cost(longest) };
            let limits = asked.admit_limit(&self.habits, &self.density, self.exact)?.times(points);
            return Ok(limits.and(Cost(doubt.times(points).0.min(MAX_EXACT_COST.0))));
        };
        let cost = (0..=steps).try_fold(Cost::NONE, |cost, step| {
            let (habits, density) = self.point(over, Probability::step(step, steps));
            match asked.admit_limit(&habits, &density, true) {
                Ok(point) => Ok(cost.and(point).and(EXACT_LIMIT)),
                Err(refusal @ Refusal::NoExactLimit { .. }) => Err(refusal),
                Err(_) => Err(Refusal::ExactSeriesTooLong),
            }
        })?;
        if cost <= MAX_EXACT_COST { Ok(cost) } else { Err(Refusal::ExactSeriesTooLong) }
    }

    fn answer(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit<Figure>> {
        match self.exact {
            true => Asymptotics::<Fraction>::limit(&*self.strategy, habits, density, context).map(Limit::figures),
            false => Asymptotics::<f64>::limit(&*self.strategy, habits, density, context).map(Limit::figures),
        }
    }

    /// Computes the variance in fractions, and rounds it to a float.
    fn sure_variance(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Option<Figure>> {
        let exact = Asymptotics::<Fraction>::limit(&*self.strategy, habits, density, context)?;
        Ok(exact.variance.map(|variance| variance.float().figure()))
    }

    /// Finds the variances that floats left in doubt, unless they are more work together than an exact series may be.
    fn settle_doubts(&self, over: Axis, points: &mut [LimitAt], context: &Context) -> Result<()> {
        let doubtful: Vec<_> = points.iter_mut().filter(|point| point.limit.is_variance_in_doubt).collect();
        let cost = |point: &&mut LimitAt| self.strategy.exact_variance_cost(&self.point(over, point.value.clone()).0);
        if doubtful.iter().map(cost).fold(Cost::NONE, Cost::and) > MAX_EXACT_COST {
            return Ok(());
        }
        for LimitAt { value, limit } in doubtful {
            let (habits, density) = self.point(over, value.clone());
            limit.variance = self.sure_variance(&habits, &density, context)?;
        }
        Ok(())
    }
}
