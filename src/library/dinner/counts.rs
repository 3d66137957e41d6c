//! The questions about the number of napkinless diners, which every strategy can be asked.

use super::{Dinner, answer};
use crate::engine::number::Probability;
use crate::engine::question::distribution::{DistributionQuestion, default_least};
use crate::engine::question::expectation;
use crate::engine::question::limit::LimitQuestion;
use crate::engine::question::simulation::SimulationQuestion;
use crate::engine::table::Table;
use crate::error::{Caller, Error};
use crate::library::{Chance, Distribution, Limit, Simulation, Strategy, Value};

/// # Questions for any strategy
impl Dinner {
    /// The expected number of napkinless diners. Under [`Strategy::Optimal`] it is the most that any play can expect.
    ///
    /// # Errors
    ///
    /// If the dinner is too large for this question, or the strategy has no expectation for it.
    ///
    /// ```
    /// use maitre::{Dinner, Strategy, Table};
    ///
    /// let dinner = Dinner::new(Table::Circle, 3)?.with_exact(true);
    /// assert_eq!(dinner.expectation()?.fraction(), Some("1/2"));
    /// assert_eq!(dinner.with_strategy(Strategy::Random).expectation()?.fraction(), Some("1/4"));
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn expectation(&self) -> Result<Value, Error> {
        let question = expectation::admit(self.strategy.to_engine()?, self.dinner.clone(), self.exact);
        answer(question).map(|found| Value(found.expected))
    }

    /// The chance of each number of napkinless diners.
    ///
    /// # Errors
    ///
    /// If the dinner is too large for this question, or the strategy has no distribution for it.
    ///
    /// ```
    /// let distribution = maitre::Dinner::new(maitre::Table::Circle, 8)?.with_exact(true).distribution()?;
    /// assert_eq!(distribution.mass(2).and_then(|mass| mass.probability.fraction()), Some("15/32"));
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn distribution(&self) -> Result<Distribution, Error> {
        let (strategy, dinner, exact) = (self.strategy.to_engine()?, self.dinner.clone(), self.exact);
        let question = DistributionQuestion { strategy, dinner, least: default_least(exact), exact };
        answer(question.admit()).map(Distribution::new)
    }

    /// The share of diners who are napkinless, in the limit of ever larger tables that have as many diners per seat as
    /// this one.
    ///
    /// # Errors
    ///
    /// If [`limit_at`](Self::limit_at) fails at this dinner's density.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 8)?.with_exact(true);
    /// assert_eq!(dinner.limit()?.proportion.unwrap().fraction(), Some("3/16"));
    /// assert_eq!(dinner.with_diners(6)?.limit()?.proportion.unwrap().fraction(), Some("2/9"));
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn limit(&self) -> Result<Limit, Error> {
        self.limit_at(Chance(Probability::step(self.dinner.diners(), self.dinner.n())))
    }

    /// The limit at another `density`, which is the number of diners per seat. This dinner's own seats and diners do
    /// not matter. At density 0 the table is endless, and only the number of diners grows.
    ///
    /// # Errors
    ///
    /// If the strategy has no limit for this density, this table or French diners, or none in fractions.
    ///
    /// ```
    /// use maitre::{Chance, Dinner, Strategy, Table};
    ///
    /// let dinner = Dinner::new(Table::Circle, 8)?.with_strategy(Strategy::TrapAndReset);
    /// assert_eq!(dinner.limit_at(Chance::from_ratio(0, 1)?)?.proportion.unwrap().float(), 0.25);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn limit_at(&self, density: Chance) -> Result<Limit, Error> {
        let (strategy, table) = (self.strategy.to_engine()?, self.dinner.table);
        // The engine gives the limit of a round table. A row has the same one, except that a custom rule may work
        // through a row in quite another way.
        let is_offered = strategy.about().capabilities.iter().any(|capability| capability.tables.contains(&table));
        if table != Table::Circle && (!is_offered || matches!(self.strategy, Strategy::Custom(_))) {
            let name = Caller::Rust.strategy(strategy.about().name);
            let message = format!("{name} has a limit only at a round table. Ask with `Table::Circle`.");
            return Err(Error::unsupported("table", message));
        }
        let question =
            LimitQuestion { strategy, habits: self.dinner.habits.clone(), density: density.0, exact: self.exact };
        answer(question.admit()).map(|(limit, _)| Limit::new(limit))
    }

    /// Plays this dinner `trials` times with random diners. The same `seed` always gives the same answer. That is an
    /// estimate, so it has no fractions even [`with_exact`](Self::with_exact).
    ///
    /// # Errors
    ///
    /// If `trials` is 0, if the dinner or `trials` is too large, or if the strategy cannot play this dinner.
    ///
    /// ```
    /// let dinner = maitre::Dinner::new(maitre::Table::Circle, 8)?;
    /// let simulation = dinner.simulation(10_000, 2026)?;
    /// assert!((simulation.mean - dinner.expectation()?.float()).abs() < 4.0 * simulation.standard_error);
    /// assert_eq!(simulation.histogram.values().sum::<u64>(), 10_000);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn simulation(&self, trials: u64, seed: u64) -> Result<Simulation, Error> {
        let (strategy, dinner) = (self.strategy.to_engine()?, self.dinner.clone());
        answer(SimulationQuestion { strategy, dinner, trials, seed }.admit()).map(Simulation::new)
    }
}
