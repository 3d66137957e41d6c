//! The quotient of two polynomials in one variable.

use dashu_int::IBig;

use super::{Divisible, Fraction, Number, Polynomial, Ring};

/// A quotient in lowest terms, where the lowest term of the denominator is positive. So each function has one form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl RationalFunction {
    /// The lowest term of the `denominator` must be positive.
    pub fn new(numerator: &Polynomial, denominator: &Polynomial) -> Self {
        let [_, numerator, denominator] = numerator.cancel(denominator);
        Self { numerator, denominator }
    }

    pub(super) fn parts(&self) -> [&Polynomial; 2] {
        [&self.numerator, &self.denominator]
    }

    /// The coefficients of its two parts, scaled so that the lowest term of the denominator has the coefficient 1.
    pub fn coefficients(&self) -> [Vec<Fraction>; 2] {
        let lowest = self.denominator.coefficients().iter().find(|term| !term.is_zero());
        let unit = Fraction::one().over(&Fraction::from_numerator(lowest.cloned().unwrap_or(IBig::ONE)));
        let scaled = |term: &IBig| Fraction::from_numerator(term.clone()).times(&unit);
        self.parts().map(|part| part.coefficients().iter().map(scaled).collect())
    }

    /// A sum or a difference can only cancel against the gcd of the two denominators (Henrici).
    fn combine(&self, other: &Self, operation: fn(&Polynomial, &Polynomial) -> Polynomial) -> Self {
        let [common, ours, theirs] = self.denominator.cancel(&other.denominator);
        let sum = operation(&self.numerator.times(&theirs), &other.numerator.times(&ours));
        let [_, numerator, common] = sum.cancel(&common);
        Self { numerator, denominator: ours.times(&theirs).times(&common) }
    }
}

impl Ring for RationalFunction {
    fn whole(number: u64) -> Self {
        Self { numerator: Polynomial::whole(number), denominator: Polynomial::one() }
    }
    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, Polynomial::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, Polynomial::minus)
    }
    fn times(&self, other: &Self) -> Self {
        let (one, another) =
            (Self::new(&self.numerator, &other.denominator), Self::new(&other.numerator, &self.denominator));
        Self {
            numerator: one.numerator.times(&another.numerator),
            denominator: one.denominator.times(&another.denominator),
        }
    }
}

/// A divisor is positive just above 0, so its lowest term is positive too.
impl Divisible for RationalFunction {
    fn over(&self, divisor: &Self) -> Self {
        self.times(&Self { numerator: divisor.denominator.clone(), denominator: divisor.numerator.clone() })
    }
}
