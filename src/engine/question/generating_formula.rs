//! The generating functions of a strategy that follows a rule, with p and x as variables.

use super::Admitted;
use super::pieces::{Piece, pieces};
use super::remedy::{Checked, with_causes};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Probability, Trivariate};
use crate::engine::refusal::{Feature, Refusal, Result};
use crate::engine::strategy::Strategy;
use crate::engine::table::{OpenHabits, Table, Variable};

/// The largest order of a rule. Above [`MAX_SMALL_ORDER`], the French share may have at most [`MAX_DIGITS`] digits.
pub const MAX_ORDER: u64 = 25;
pub const MAX_SMALL_ORDER: u64 = 15;
pub const MAX_DIGITS: u64 = 8;

pub struct GeneratingFormulaQuestion {
    pub strategy: Box<dyn Strategy>,
    pub table: Table,
    pub french: Probability,
}

/// Each function is a numerator and a denominator without a common factor.
#[derive(PartialEq)]
pub struct GeneratingFormula {
    pub expectation: [Trivariate; 2],
    pub distribution: [Trivariate; 2],
}

impl GeneratingFormulaQuestion {
    pub fn admit(self) -> Result<Admitted<Vec<Piece<GeneratingFormula>>>> {
        let Self { strategy, table, french } = self;
        let open = OpenHabits { over: Variable::P, fixed: french };
        let cost = with_causes(&*strategy, |strategy| cost(strategy, &open))?;
        Ok(Admitted::new(cost, move |context| {
            let rules = strategy.by_rule().ok_or(Refusal::Internal("a strategy has lost its rule"))?;
            pieces(&*strategy, &open, |habits| {
                let rule = rules.rule(habits, context)?;
                let formula = |has_x| rule.generating_formula(&open, table, has_x, context);
                Ok(GeneratingFormula { expectation: formula(false)?, distribution: formula(true)? })
            })
        }))
    }
}

/// Returns the cost, or every cause for a refusal. For a rule of order m, the formula is interpolated from about m²
/// points, each of which takes m² steps. The factor for the digits is fitted to the times of benches/limits.py.
fn cost(strategy: &dyn Strategy, open: &OpenHabits) -> Checked<Cost> {
    let about = strategy.about();
    let rules = strategy.by_rule().ok_or(vec![Refusal::Lacks(about.name, Feature::GeneratingFunction)])?;
    if about.is_optimal() && open.has_french() {
        return Err(vec![Refusal::NoOptimalGeneratingFormula]);
    }
    // The rule has the same order at every p, so take the one at p = 0, which is found at once.
    let rule = rules.rule(&open.at(Probability::ZERO), &Context::default()).map_err(|refusal| vec![refusal])?;
    let (order, digits) = (rule.order(), open.fixed.digits());
    let mut causes = Vec::new();
    if let Some(setting) = about.new.setting().filter(|_| order > MAX_ORDER) {
        causes.push(Refusal::OrderTooHigh { order, most: MAX_ORDER, setting });
    }
    if order > MAX_SMALL_ORDER && digits > MAX_DIGITS {
        causes.push(Refusal::LongFixedChance { most: MAX_DIGITS, over_french: false });
    }
    if causes.is_empty() {
        Ok(Cost(Cost::share(order, MAX_ORDER).0.powi(4) * (8 + digits) as f64 / 20.0))
    } else {
        Err(causes)
    }
}
