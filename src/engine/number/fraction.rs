//! Exact fractions that are reduced once, when they are reported.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

use super::{Divisible, Figure, Number, Ring, Scalar};

/// A fraction, not kept in lowest terms.
///
/// Our denominators are huge powers of a few small primes. Knowing those primes turns the reduction, a quadratic gcd
/// of two huge numbers, into a few linear divisions.
#[derive(Clone, Debug)]
pub struct Fraction {
    numerator: IBig,
    denominator: UBig,
    /// A multiple of every prime that divides the denominator.
    primes: UBig,
}

/// The factors that turn `a` and `b` into their least common multiple.
fn cofactors(a: &UBig, b: &UBig) -> (UBig, UBig) {
    if a == b {
        return (UBig::ONE, UBig::ONE);
    }
    let common = a.gcd(b);
    (b / &common, a / &common)
}

fn lcm(a: &UBig, b: &UBig) -> UBig {
    a * cofactors(a, b).0
}

impl Fraction {
    pub fn new(numerator: IBig, denominator: UBig) -> Self {
        Self { numerator, primes: denominator.clone(), denominator }
    }

    fn lowest_terms(&self) -> (IBig, UBig) {
        if self.is_zero() {
            return (IBig::ZERO, UBig::ONE);
        }
        let mut numerator = self.numerator.clone();
        let mut denominator = self.denominator.clone();
        let mut suspect = self.primes.clone();
        loop {
            let common = (&denominator).gcd(&(&numerator).gcd(&suspect));
            if common.is_one() {
                return (numerator, denominator);
            }
            numerator /= &common;
            denominator /= &common;
            // Any prime still shared divides `common`; squaring strips a high power in few rounds.
            suspect = common.sqr();
        }
    }

    fn combine(&self, other: &Self, operation: fn(IBig, IBig) -> IBig) -> Self {
        let (ours, theirs) = cofactors(&self.denominator, &other.denominator);
        Self {
            numerator: operation(&self.numerator * &ours, &other.numerator * theirs),
            denominator: &self.denominator * ours,
            primes: lcm(&self.primes, &other.primes),
        }
    }
}

impl From<&RBig> for Fraction {
    fn from(ratio: &RBig) -> Self {
        Self::new(ratio.numerator().clone(), ratio.denominator().clone())
    }
}

/// A fraction is written in lowest terms.
impl fmt::Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.lowest_terms() {
            (numerator, denominator) if denominator.is_one() => write!(formatter, "{numerator}"),
            (numerator, denominator) => write!(formatter, "{numerator}/{denominator}"),
        }
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.minus(other).is_zero()
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.minus(other).numerator.partial_cmp(&IBig::ZERO)
    }
}

impl Ring for Fraction {
    fn whole(number: u64) -> Self {
        Self::from_numerator(number.into())
    }
    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b)
    }
    fn times(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
            primes: lcm(&self.primes, &other.primes),
        }
    }
    fn power(&self, exponent: u64) -> Self {
        Self {
            numerator: self.numerator.pow(exponent as usize),
            denominator: self.denominator.pow(exponent as usize),
            primes: self.primes.clone(),
        }
    }
}

impl Divisible for Fraction {
    fn over(&self, divisor: &Self) -> Self {
        let below = (&divisor.numerator).unsigned_abs();
        self.times(&Self { numerator: divisor.denominator.clone().into(), primes: below.clone(), denominator: below })
    }

    fn reduced(self) -> Self {
        let (numerator, denominator) = self.lowest_terms();
        Self::new(numerator, denominator)
    }
}

impl Scalar for Fraction {}

impl Number for Fraction {
    type Numerator = IBig;
    const EXACT: bool = true;

    fn from_fraction(fraction: &Fraction) -> Self {
        fraction.clone()
    }

    fn from_float(float: f64) -> Self {
        Self::from(&RBig::try_from(float).unwrap_or_default())
    }

    fn from_numerator(numerator: IBig) -> Self {
        Self { numerator, denominator: UBig::ONE, primes: UBig::ONE }
    }

    fn over_common(numbers: &[Self]) -> (Vec<IBig>, Self) {
        let mut unit = Self::one();
        for number in numbers {
            unit.denominator = lcm(&unit.denominator, &number.denominator);
            unit.primes = lcm(&unit.primes, &number.primes);
        }
        (numbers.iter().map(|number| &number.numerator * (&unit.denominator / &number.denominator)).collect(), unit)
    }

    fn float(&self) -> f64 {
        // Floats hold whole numbers up to 2⁵³ exactly, and their division rounds correctly.
        if let (Ok(above), Ok(below)) = (i64::try_from(&self.numerator), u64::try_from(&self.denominator))
            && above.unsigned_abs().max(below) <= 1 << f64::MANTISSA_DIGITS
        {
            return above as f64 / below as f64;
        }
        Relaxed::from_parts(self.numerator.clone(), self.denominator.clone()).to_f64().value()
    }

    fn figure(&self) -> Figure {
        Figure { float: self.float(), exact: Some(self.to_string().into()) }
    }
}
