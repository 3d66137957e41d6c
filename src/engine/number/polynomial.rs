//! Polynomials with integer coefficients.

use dashu_int::IBig;

use super::Ring;

/// Coefficients from the constant term up, with no trailing zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial(Vec<IBig>);

impl Polynomial {
    pub fn new(coefficients: Vec<IBig>) -> Self {
        let mut polynomial = Self(coefficients);
        polynomial.trim();
        polynomial
    }

    pub fn variable() -> Self {
        Self(vec![IBig::ZERO, IBig::ONE])
    }

    pub fn coefficients(&self) -> &[IBig] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> &IBig {
        self.0.get(power).unwrap_or(const { &IBig::ZERO })
    }

    pub fn at(&self, x: i64) -> IBig {
        self.0.iter().rev().fold(IBig::ZERO, |sum, coefficient| sum * x + coefficient)
    }

    /// The polynomial of least degree that has these `values` at `first`, `first` + 1, …, by Newton's divided
    /// differences. Its coefficients must be whole, and then so are those differences.
    pub fn through(first: i64, mut values: Vec<IBig>) -> Self {
        for order in 1..values.len() {
            for index in (order..values.len()).rev() {
                values[index] = (&values[index] - &values[index - 1]) / order;
            }
        }
        values.into_iter().enumerate().rev().fold(Self::zero(), |sum, (index, difference)| {
            let factor = Self(vec![IBig::from(-first) - index, IBig::ONE]);
            factor.times(&sum).plus(&Self::new(vec![difference]))
        })
    }

    /// The polynomial x·P′(x), where P(x) is this one.
    pub fn theta(&self) -> Self {
        Self::new(self.0.iter().enumerate().map(|(power, coefficient)| coefficient * power).collect())
    }

    fn trim(&mut self) {
        while self.0.last().is_some_and(IBig::is_zero) {
            self.0.pop();
        }
    }

    fn plus_multiple(&self, factor: IBig, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add_product(&Self(vec![factor]), other);
        sum
    }
}

impl Ring for Polynomial {
    fn whole(number: u64) -> Self {
        Self(if number == 0 { Vec::new() } else { vec![number.into()] })
    }
    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(IBig::ONE, other)
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(IBig::NEG_ONE, other)
    }
    fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        product.add_product(self, other);
        product
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.0.reserve((a.0.len() + b.0.len()).saturating_sub(self.0.len()));
        for (shift, factor) in a.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            self.0.resize(self.0.len().max(shift), IBig::ZERO);
            // Terms above the present degree are appended, which is quicker than adding them to zeros.
            let higher = b.0.iter().skip(self.0.len() - shift);
            let sums = self.0[shift..].iter_mut().zip(&b.0);
            // Most factors are 1 or −1, as the coefficients of p and 1 − p are.
            match i8::try_from(factor) {
                Ok(1) => sums.for_each(|(sum, term)| *sum += term),
                Ok(-1) => sums.for_each(|(sum, term)| *sum -= term),
                _ => sums.for_each(|(sum, term)| sum.add_product(factor, term)),
            }
            self.0.extend(higher.map(|term| if factor.is_one() { term.clone() } else { factor * term }));
        }
        self.trim();
    }
}
