//! The generating function of a strategy that follows a rule.

use super::Admitted;
use super::remedy::with_causes;
use crate::engine::cost::Cost;
use crate::engine::number::{Fraction, Ratio};
use crate::engine::refusal::{Feature, Refusal, Result};
use crate::engine::rule::MAX_DIGITS;
use crate::engine::strategy::Strategy;
use crate::engine::table::{Habits, Table};

/// The cost is (the rule's order / this)², times the length of the coefficients as a share of [`MAX_DIGITS`].
const ORDER_AT_FULL_COST: u64 = 200;

/// Near the f at which optimal traps narrow, the numerator is long. It adds the full cost at these digits of p, f, x.
const FRENCH_DIGITS_AT_FULL_COST: u64 = 120;

pub struct GeneratingFunctionQuestion {
    pub strategy: Box<dyn Strategy>,
    pub table: Table,
    pub habits: Habits,
    /// Asks for E[x^count] in place of the expectation.
    pub x: Option<Ratio>,
}

/// The coefficients of the numerator and the denominator, in lowest terms. Each list holds fractions, from z⁰ up.
pub struct Coefficients {
    pub numerator: Vec<String>,
    pub denominator: Vec<String>,
}

impl GeneratingFunctionQuestion {
    pub fn admit(self) -> Result<Admitted<Coefficients>> {
        let cost = with_causes(&*self.strategy, |strategy| self.cost(strategy).map_err(|cause| vec![cause]))?;
        Ok(Admitted::new(cost, move |context| {
            let rule = self.strategy.by_rule().ok_or(Refusal::Internal("a strategy has lost its rule"))?;
            let x = self.x.as_ref().map(Ratio::fraction);
            let function =
                rule.rule(&self.habits, context)?.generating_function(&self.habits, self.table, x.as_ref(), context)?;
            let written = |coefficients: Vec<Fraction>| -> Result<Vec<String>> {
                let text = |it: &Fraction| context.check().map(|()| it.to_string());
                coefficients.iter().map(text).collect()
            };
            let [numerator, denominator] = function.map(written);
            Ok(Coefficients { numerator: numerator?, denominator: denominator? })
        }))
    }

    fn cost(&self, strategy: &dyn Strategy) -> Result<Cost> {
        let rule = strategy.by_rule().ok_or(Refusal::Lacks(strategy.about().name, Feature::GeneratingFunction))?;
        let order = rule.max_order();
        let of_x = self.x.as_ref().map_or(0, Ratio::digits);
        let digits = self.habits.digits() + of_x;
        if order * digits > MAX_DIGITS {
            let longest = [(self.habits.p.digits(), "p"), (self.habits.french.digits(), "french"), (of_x, "x")];
            let longest = longest.into_iter().max().map_or("p", |(_, name)| name);
            return Err(Refusal::TooManyDigits { most: MAX_DIGITS / order, has_x: self.x.is_some(), longest });
        }
        let recurrence = Cost::share(order, ORDER_AT_FULL_COST).0.powi(2) * Cost::share(order * digits, MAX_DIGITS).0;
        let early = Cost::share(if self.habits.has_french() { digits } else { 0 }, FRENCH_DIGITS_AT_FULL_COST);
        Ok(Cost(recurrence + early.0.powi(2)))
    }
}
