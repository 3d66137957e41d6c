//! The computed answers of a strategy that follows a rule at a full table.

use super::{Sizes, Solver};
use crate::engine::context::Context;
use crate::engine::number::{Joint, Number, Pmf};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::rule::large::LongGap;
use crate::engine::rule::{Expectations, Rule};
use crate::engine::table::{Dinner, Gap, Habits, Odds};

/// The maximum sizes of a joint distribution. Its work grows like n³ at n seats, or n⁵ if gaps split into long pieces.
pub const JOINT: Sizes = Sizes { float: 200, instant: 32, exact: 40, exact_digits: 3200 };

pub trait ByRule {
    fn rule(&self, habits: &Habits, context: &Context) -> Result<Rule>;

    /// An upper bound on [`Rule::order`], whatever the habits.
    fn max_order(&self) -> u64;
}

impl<N: Number, S: ByRule> Solver<N> for S {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        let values = Expectations::new(&self.rule(&dinner.habits, context)?, &dinner.habits, dinner.n(), context)?;
        sizes.iter().map(|n| context.check().map(|()| values.of(Gap::new(dinner.table, *n)))).collect()
    }

    fn distribution(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Pmf<N>> {
        let mut all =
            self.rule(&dinner.habits, context)?.distributions(&dinner.habits, &[dinner.gap()], floor, context)?;
        all.pop().ok_or(Refusal::Internal("a gap has no distribution"))
    }

    fn joint(&self, dinner: &Dinner, context: &Context) -> Result<Joint<N>> {
        let odds = Odds::by_mood(&dinner.habits);
        Ok(self.rule(&dinner.habits, context)?.rows(&odds, &[dinner.gap()], context)?.of(&odds, dinner.gap()))
    }

    fn long_gap(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Option<LongGap>> {
        if N::EXACT {
            return Ok(None);
        }
        self.rule(&dinner.habits, context)?.long_gap(&dinner.habits, dinner.gap(), floor, context)
    }
}
