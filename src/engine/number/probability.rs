//! An exact chance from 0 to 1.

use std::fmt;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::parse::{self, NumberError};
use super::{Fraction, Number, decimal_digits};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Probability(RBig);

impl Probability {
    pub const ZERO: Self = Self(RBig::ZERO);
    pub const ONE: Self = Self(RBig::ONE);
    /// The most digits in the numerator and in the denominator of a chance that enters a computation.
    pub const MAX_DIGITS: u64 = 40;

    pub fn half() -> Self {
        Self::step(1, 2)
    }

    /// `step / steps`, held to the range from 0 to 1.
    pub fn step(step: u64, steps: u64) -> Self {
        Self(RBig::from_parts(step.min(steps).into(), steps.max(1).into()))
    }

    /// The chance whose [`odds`](Self::odds) are these. Neither may be negative, and one must be positive.
    pub fn from_odds([ours, others]: [IBig; 2]) -> Self {
        Self(RBig::from_parts_signed(ours.clone(), ours + others))
    }

    /// Reads a chance with up to `max_digits` digits in its denominator. A number above 1 is [`NumberError::Huge`].
    pub fn read(text: &str, max_digits: u64) -> Result<Self, NumberError> {
        match parse::ratio(text).map(Self)? {
            chance if chance.0.numerator().as_ubig() > Some(chance.denominator()) => Err(NumberError::Huge),
            chance if chance.digits() > max_digits => Err(NumberError::TooLong),
            chance => Ok(chance),
        }
    }

    pub fn complement(&self) -> Self {
        Self(RBig::ONE - &self.0)
    }

    pub fn midpoint(&self, other: &Self) -> Self {
        Self((&self.0 + &other.0) / RBig::from(2u8))
    }

    /// The smaller of this chance and its complement.
    pub fn rarer(&self) -> Self {
        if self.is_above_half() { self.complement() } else { self.clone() }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_above_half(&self) -> bool {
        let [ours, others] = self.odds();
        ours > others
    }

    /// The whole numbers a and b − a, where the chance is a/b.
    pub fn odds(&self) -> [IBig; 2] {
        [self.0.numerator().clone(), self.0.denominator() - self.0.numerator()]
    }

    pub fn denominator(&self) -> &UBig {
        self.0.denominator()
    }

    /// ⌈log₁₀ denominator⌉: at most 4 for four decimals. Each diner lengthens an exact answer by about this much.
    pub fn digits(&self) -> u64 {
        decimal_digits(self.0.denominator())
    }

    /// The digits of its decimal form from the first to the last that is not 0, if that form ends.
    pub fn significant_decimals(&self) -> Option<u64> {
        let mut rest = self.0.denominator().clone();
        let twos = rest.remove(&2u8.into())?;
        let fives = rest.remove(&5u8.into())?;
        let ten = UBig::from(10u8);
        let digits = || self.0.numerator().unsigned_abs() * ten.pow(twos.max(fives)) / self.0.denominator();
        (rest.is_one() && !self.is_zero()).then(|| digits().ilog(&ten) as u64 + 1)
    }

    pub fn to<N: Number>(&self) -> N {
        N::from_fraction(&Fraction::from(&self.0))
    }

    /// ⌊chance · 2⁶⁴⌋: how many of the 2⁶⁴ values of a random `u64` make the event happen.
    pub fn draws(&self) -> u128 {
        u128::try_from((self.0.numerator() << 64) / self.0.denominator()).unwrap_or(u128::MAX)
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
