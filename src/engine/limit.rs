//! The proportion of napkinless diners as the table grows.

use super::budget::{Budget, Cost};
use super::dinner::Habits;
use super::number::Probability;
use super::refusal::{Refusal, Result, at_most};
use super::strategy::Strategy;

/// What a limit rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Proved,
    /// Read off a finite computation.
    Computed,
    /// A pattern seen in finite tables, with no proof.
    Observed,
}

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// None where the proportion oscillates between `low` and `high`.
    pub proportion: Option<f64>,
    pub low: f64,
    pub high: f64,
    /// Per seat.
    pub variance: Option<f64>,
    pub basis: Basis,
}

impl Limit {
    pub fn at(proportion: f64) -> Self {
        Self { proportion: Some(proportion), low: proportion, high: proportion, variance: None, basis: Basis::Proved }
    }
}

/// The diners per seat at which a strategy's limit is known: 1, between 0 and 1, and 0.
#[derive(Clone, Copy, Debug)]
pub struct Densities {
    pub full: bool,
    pub partial: bool,
    pub endless: bool,
}

impl Densities {
    pub const FULL: Self = Self { full: true, partial: false, endless: false };

    pub fn names(self) -> Vec<&'static str> {
        let all = [(self.endless, "0"), (self.partial, "between 0 and 1"), (self.full, "1")];
        all.into_iter().filter_map(|(offered, name)| offered.then_some(name)).collect()
    }
}

pub struct Question {
    pub strategy: &'static dyn Strategy,
    pub habits: Habits,
    pub density: Probability,
}

impl Question {
    /// Checks a series of `steps` steps; a single limit has 0.
    pub fn admit(&self, steps: u64) -> Result<Cost> {
        let about = self.strategy.about();
        let (name, Densities { full, partial, endless }) = (about.name, about.densities);
        let (is_endless, is_full) = (self.density.is_zero(), self.density == Probability::ONE);
        if !((is_endless && endless) || (is_full && full) || (!is_endless && !is_full && partial)) {
            let nearest = format!("Ask with density={}", u8::from(full));
            let others = "`optimal` takes 0 and 1, and `random` any density above 0";
            return Err(Refusal::Unsupported("density", format!("`{name}` has no limit here. {nearest}. {others}.")));
        }
        if self.habits.has_french() && (is_endless || !about.offers.iter().any(|offer| offer.french)) {
            let detail = format!(
                "`{name}` has no limit here with French diners. Ask with french=0, or for `optimal` at density 1."
            );
            return Err(Refusal::Unsupported("french", detail));
        }
        let most = about.limit_steps;
        at_most("steps", steps, most, "steps for this strategy")?;
        Ok(Cost::share(steps, most))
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
