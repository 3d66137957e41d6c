//! The diners of a formula: one of their two chances is a variable, and the other is a number.

use super::{Habits, Odds};
use crate::engine::number::{Polynomial, Probability, Ring};

/// The chance that a formula is a function of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    P,
    French,
}

impl Variable {
    /// The variable's letter in a formula.
    pub fn symbol(self) -> &'static str {
        if self == Self::P { "p" } else { "f" }
    }
}

#[derive(Clone, Debug)]
pub struct OpenHabits {
    pub over: Variable,
    /// The chance that is not the variable.
    pub fixed: Probability,
}

impl OpenHabits {
    /// The habits where the variable has this `value`.
    pub fn at(&self, value: Probability) -> Habits {
        match self.over {
            Variable::P => Habits { p: value, french: self.fixed.clone() },
            Variable::French => Habits { p: self.fixed.clone(), french: value },
        }
    }

    pub fn has_french(&self) -> bool {
        self.over == Variable::French || !self.fixed.is_zero()
    }

    /// The odds as polynomials in the variable, scaled to whole coefficients, and the constant that they add up to.
    pub fn weights(&self) -> (Odds<Polynomial>, Polynomial) {
        let variable = [Polynomial::variable(), Polynomial::one().minus(&Polynomial::variable())];
        let fixed = self.fixed.odds().map(|weight| Polynomial::new(vec![weight]));
        let total = Polynomial::total(&fixed);
        let weights = if self.over == Variable::P { [variable, fixed] } else { [fixed, variable] };
        (Odds::from_weights(&weights), total)
    }
}
