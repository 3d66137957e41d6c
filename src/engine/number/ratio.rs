//! An exact number of either sign.

use std::fmt;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::parse::{self, NumberError};
use super::{Fraction, Probability, decimal_digits};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio(RBig);

impl Ratio {
    /// Reads a number with an optional minus sign, and at most as many digits as a chance may have.
    pub fn read(text: &str) -> Result<Self, NumberError> {
        let number = match text.trim().strip_prefix(['-', '−']) {
            Some(size) => Self(-parse::ratio(size)?),
            None => Self(parse::ratio(text)?),
        };
        if number.digits() > Probability::MAX_DIGITS { Err(NumberError::TooLong) } else { Ok(number) }
    }

    /// The digits of the numerator or of the denominator, whichever is larger, counted as ⌈log₁₀⌉ of its size.
    pub fn digits(&self) -> u64 {
        decimal_digits(&UBig::max(self.0.numerator().unsigned_abs(), self.0.denominator().clone()))
    }

    pub fn fraction(&self) -> Fraction {
        Fraction::from(&self.0)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
