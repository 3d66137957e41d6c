//! The kinds of number that the recurrences run on: floats, integers, fractions, polynomials and their quotients.

mod bernstein;
mod by_count;
mod chances;
mod factors;
mod fraction;
mod gcd;
mod joint;
mod moments;
pub mod parse;
mod pmf;
mod polynomial;
mod probability;
mod ratio;
mod rational_function;
mod rational_series;
mod raw_moments;
mod tally;
mod ties;
mod trivariate;
mod weighted;

use dashu_int::{IBig, UBig};
use twofloat::TwoFloat;

pub use by_count::ByCount;
pub use chances::{Chances, Cumulants, Point};
pub use factors::{Factored, Factors};
pub use fraction::Fraction;
pub use joint::{Cell, Joint};
pub use moments::{FRUSTRATED, Moments, NAPKINLESS, SEATS};
pub use pmf::Pmf;
pub use polynomial::Polynomial;
pub use probability::Probability;
pub use ratio::Ratio;
pub use rational_function::RationalFunction;
pub use rational_series::sum_of_series;
pub use raw_moments::RawMoments;
pub use tally::Tally;
pub use ties::Ties;
pub use trivariate::Trivariate;
pub use weighted::Weighted;

/// Anything that adds and multiplies.
pub trait Ring: Clone + Send + Sync + 'static {
    fn whole(number: u64) -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn zero() -> Self {
        Self::whole(0)
    }

    fn one() -> Self {
        Self::whole(1)
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.plus(&a.times(b));
    }

    fn power(&self, exponent: u64) -> Self {
        bits_from_top(exponent).fold(Self::one(), |power, bit| {
            let square = power.times(&power);
            if bit { square.times(self) } else { square }
        })
    }

    fn total<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Self {
        terms.into_iter().fold(Self::zero(), |sum, term| sum.plus(term))
    }
}

/// The binary digits of `number`, most significant first.
pub fn bits_from_top(number: u64) -> impl Iterator<Item = bool> {
    (0..u64::BITS - number.leading_zeros()).rev().map(move |bit| number >> bit & 1 == 1)
}

/// ⌈log₁₀ `number`⌉, for a number from 1 up.
fn decimal_digits(number: &UBig) -> u64 {
    let below = number - UBig::ONE;
    match u64::try_from(&below) {
        Ok(short) => short.checked_ilog10().map_or(0, |log| u64::from(log) + 1),
        Err(_) => below.ilog(&UBig::from(10u8)) as u64 + 1,
    }
}

/// A ring that also divides. Integers round toward zero.
pub trait Divisible: Ring + PartialEq {
    /// The quotient by `divisor`, which must be positive.
    fn over(&self, divisor: &Self) -> Self;

    /// The number in lowest terms. Repeated division needs that, or fractions would grow without end.
    fn reduced(self) -> Self {
        self
    }

    /// The value, if this is a float. The exact kinds of number give None, and need no guard against rounding.
    fn rounded(&self) -> Option<f64> {
        None
    }
}

/// A ring that divides and compares.
pub trait Scalar: Divisible + PartialOrd {
    /// Whether a probability is too small to keep.
    fn is_negligible(&self) -> bool {
        self.is_zero()
    }

    fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

/// The type of an answer: `f64`, or [`Fraction`] under `exact`.
pub trait Number: Scalar {
    /// A numerator over a common denominator, so that long loops run without any gcd. A float is its own numerator.
    type Numerator: Scalar;
    const EXACT: bool;

    fn from_fraction(fraction: &Fraction) -> Self;
    fn from_float(float: f64) -> Self;
    fn from_numerator(numerator: Self::Numerator) -> Self;
    /// Numerators and a unit such that `numbers[i] = numerators[i] · unit`.
    fn over_common(numbers: &[Self]) -> (Vec<Self::Numerator>, Self);
    fn float(&self) -> f64;
    fn figure(&self) -> Figure;
}

/// A computed number as it is reported.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub float: f64,
    /// The fraction in lowest terms, if the number is exact.
    pub exact: Option<Box<str>>,
}

/// The relative accuracy that is promised for floats.
pub const ACCURACY: f64 = 1e-9;

/// Probabilities below this are dropped. Reported ones go down to 1e-300, and so still keep fifteen digits.
const NEGLIGIBLE: f64 = 1e-315;

impl Ring for f64 {
    fn whole(number: u64) -> Self {
        number as f64
    }
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Divisible for f64 {
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }
    fn rounded(&self) -> Option<f64> {
        Some(*self)
    }
}

impl Scalar for f64 {
    fn is_negligible(&self) -> bool {
        *self < NEGLIGIBLE
    }
}

impl Number for f64 {
    type Numerator = f64;
    const EXACT: bool = false;

    fn from_fraction(fraction: &Fraction) -> Self {
        fraction.float()
    }
    fn from_float(float: f64) -> Self {
        float
    }
    fn from_numerator(numerator: f64) -> Self {
        numerator
    }
    fn over_common(numbers: &[Self]) -> (Vec<f64>, Self) {
        (numbers.to_vec(), 1.0)
    }
    fn float(&self) -> f64 {
        *self
    }
    fn figure(&self) -> Figure {
        Figure { float: *self, exact: None }
    }
}

impl Ring for TwoFloat {
    fn whole(number: u64) -> Self {
        number.into()
    }
    fn is_zero(&self) -> bool {
        self.hi() == 0.0
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Ring for IBig {
    fn whole(number: u64) -> Self {
        number.into()
    }
    fn is_zero(&self) -> bool {
        IBig::is_zero(self)
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

impl Divisible for IBig {
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }
}

impl Scalar for IBig {}
