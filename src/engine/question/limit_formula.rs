//! The proportion and the variance per seat on a long full table, as rational functions of p or of f.
//!
//! A rule's Markov chain has the same states and transitions for every value of the variable strictly between 0 and 1.
//! So it is solved once, with the variable in its transition probabilities.

use super::Admitted;
use super::pieces::{Piece, pieces};
use super::remedy::with_causes;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Probability, RationalFunction};
use crate::engine::refusal::{Feature, Refusal, Result};
use crate::engine::rule::Places;
use crate::engine::strategy::Strategy;
use crate::engine::table::{OpenHabits, Variable};

/// A rule is *small* up to this period and this width of traps. Under a small rule, the fixed chance may be any.
pub const MAX_SMALL_PERIOD: u64 = 3;
pub const MAX_SMALL_WIDTH: u64 = 30;

/// The most digits of the fixed chance (the one that is not the variable), under a rule that is not small.
pub const MAX_DIGITS_OF_A_LARGE_RULE: u64 = 4;

pub struct LimitFormulaQuestion {
    pub strategy: Box<dyn Strategy>,
    pub habits: OpenHabits,
}

/// The two limits as formulas. Each is None where it depends on the number of seats n modulo the rule's period. The
/// variance is also None where it grows like n².
#[derive(PartialEq)]
pub struct LimitFormula {
    pub proportion: Option<RationalFunction>,
    pub variance: Option<RationalFunction>,
}

/// The one value that all `values` have.
fn common(mut values: Vec<RationalFunction>) -> Option<RationalFunction> {
    values.pop().filter(|last| values.iter().all(|value| value == last))
}

impl LimitFormulaQuestion {
    pub fn admit(self) -> Result<Admitted<Vec<Piece<LimitFormula>>>> {
        let cost = with_causes(&*self.strategy, |strategy| self.cost(strategy).map_err(|cause| vec![cause]))?;
        Ok(Admitted::new(cost, move |context| {
            let rules = self.strategy.by_rule().ok_or(Refusal::Internal("a strategy has lost its rule"))?;
            let (weights, total) = self.habits.weights();
            let odds = weights.map(|weight| RationalFunction::new(weight, &total));
            pieces(&*self.strategy, &self.habits, |habits| {
                let per_seat = rules.rule(habits, context)?.per_seat(&odds, context)?;
                Ok(LimitFormula {
                    proportion: common(per_seat.proportions()),
                    variance: per_seat.variances().and_then(common),
                })
            })
        }))
    }

    /// The work grows with the fourth power of a rule's period, and with the cube of its reach: the farthest place from
    /// an end. The factors are fitted to the times of benches/limits.py.
    fn cost(&self, strategy: &dyn Strategy) -> Result<Cost> {
        let rules = strategy.by_rule().ok_or(Refusal::Lacks(strategy.about().name, Feature::LimitFormula))?;
        let OpenHabits { over, fixed } = &self.habits;
        if strategy.about().is_optimal() && *over == Variable::P && !fixed.is_zero() {
            return Err(Refusal::NoOptimalLimitFormula);
        }
        // The rule has much the same size at every value of the variable, and the one at 0 is found at once.
        let rule = rules.rule(&self.habits.at(Probability::ZERO), &Context::default())?;
        let is_large = rule.period() > MAX_SMALL_PERIOD || rule.reach() > MAX_SMALL_WIDTH + 1;
        if is_large && fixed.digits() > MAX_DIGITS_OF_A_LARGE_RULE {
            return Err(Refusal::LongFixedChance {
                most: MAX_DIGITS_OF_A_LARGE_RULE,
                over_french: *over == Variable::French,
            });
        }
        let size =
            Cost::share(rule.period(), Places::MAX_PERIOD).0.powi(4) + Cost::share(rule.reach() + 8, 110).0.powi(3);
        Ok(Cost(size * (2 + fixed.digits()) as f64 / 10.0))
    }
}
