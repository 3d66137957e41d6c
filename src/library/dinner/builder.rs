//! Makes a dinner, and changes its settings.

use super::{Dinner, in_words};
use crate::engine::number::Probability;
use crate::engine::table::{self, Habits, Table};
use crate::error::Error;
use crate::library::{Chance, Strategy};

/// # Describing a dinner
impl Dinner {
    /// A `table` of `n` seats that all fill, at p = 1/2, with no French diners, with optimal play, and with
    /// answers in floats.
    ///
    /// # Errors
    ///
    /// If `n` is 0.
    pub fn new(table: Table, n: u64) -> Result<Self, Error> {
        let habits = Habits { p: Probability::half(), french: Probability::ZERO };
        let dinner = table::Dinner::new(table, n, n, habits).map_err(in_words)?;
        Ok(Self { dinner, strategy: Strategy::Optimal, exact: false })
    }

    /// Sets how many diners come in all.
    ///
    /// # Errors
    ///
    /// If `diners` is not from 1 to the number of seats.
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

    /// Sets how the maitre d' chooses seats. Whether the strategy suits this dinner is checked by each question.
    ///
    /// ```
    /// use maitre::{Dinner, Strategy, Table};
    ///
    /// let dinner = Dinner::new(Table::Circle, 8)?.with_exact(true);
    /// let narrow = dinner.clone().with_strategy(Strategy::WideTraps { width: 1 });
    /// assert_eq!(narrow.limit()?.proportion.unwrap().fraction(), Some("1/6"));
    ///
    /// // The third seat from the right end of a gap that has no napkin at its ends: that is Algorithm B.
    /// let custom = dinner.with_strategy(Strategy::Custom("inner:-3".parse()?));
    /// assert_eq!(custom.expectation()?.fraction(), Some("93/64"));
    /// # Ok::<(), maitre::Error>(())
    /// ```
    #[must_use]
    pub fn with_strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets whether every [`Value`](crate::Value) is also given as a fraction. The maximum sizes are then lower.
    #[must_use]
    pub fn with_exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }
}
