//! The greatest common divisor of two polynomials, by the method of Char, Geddes and Gonnet.
//!
//! Evaluate both at 2ᵏ, take the gcd of the two integers, and read its digits in base 2ᵏ as coefficients. They prove
//! that if 2ᵏ is well above the coefficients of either polynomial, and the result divides both, then it is their gcd.
//! If it does not divide them, the two values had a further factor in common. That factor is bounded, so a larger k
//! leaves room for it.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Polynomial, Ring};

/// The proof needs 2 bits more than the coefficients have. The rest leave room for a small further factor.
const SPARE_BITS: usize = 16;

/// The value at 2^`bits` of the polynomial with these `coefficients`.
fn pack(coefficients: &[IBig], bits: usize) -> IBig {
    match coefficients {
        [] => IBig::ZERO,
        [only] => only.clone(),
        _ => {
            let (low, high) = coefficients.split_at(coefficients.len() / 2);
            pack(low, bits) + (pack(high, bits) << (bits * low.len()))
        }
    }
}

/// The first `count` digits of `number` in base 2^`bits`, each of them as near to 0 as it can be.
fn unpack(number: IBig, bits: usize, count: usize) -> Vec<IBig> {
    if count == 1 {
        return vec![number];
    }
    let cut = bits * (count / 2);
    let high = (&number + (IBig::ONE << (cut - 1))) >> cut;
    let mut digits = unpack(number - (&high << cut), bits, count / 2);
    digits.extend(unpack(high, bits, count - count / 2));
    digits
}

impl Polynomial {
    /// The number of bits in the largest coefficient.
    fn height(&self) -> usize {
        self.coefficients().iter().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// The gcd of `start` and all coefficients, with the sign of the lowest term. The polynomial must not be 0.
    fn content(&self, start: UBig) -> IBig {
        let mut terms = self.coefficients().iter().filter(|term| !term.is_zero()).peekable();
        let sign = terms.peek().map_or(IBig::ONE, |lowest| lowest.signum());
        sign * terms.fold(start, |common, term| if common.is_one() { common } else { term.gcd(&common) })
    }

    fn divided_by(&self, number: &IBig) -> Self {
        Self::new(self.coefficients().iter().map(|term| term / number).collect())
    }

    /// Splits a polynomial other than 0 into its content, a number, times its primitive part. The coefficients of that
    /// part have no common divisor, and its lowest term is positive.
    pub fn primitive(&self) -> (IBig, Self) {
        let content = self.content(UBig::ZERO);
        let rest = self.divided_by(&content);
        (content, rest)
    }

    /// The quotient, if it has whole coefficients and leaves no remainder.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (top, lower) = divisor.coefficients().split_last()?;
        let mut rest = self.coefficients().to_vec();
        let mut quotient = vec![IBig::ZERO; rest.len().saturating_sub(lower.len())];
        for power in (0..quotient.len()).rev() {
            let (term, remainder) = rest.pop()?.div_rem(top);
            remainder.is_zero().then_some(())?;
            rest[power..].iter_mut().zip(lower).for_each(|(sum, factor)| *sum -= &term * factor);
            quotient[power] = term;
        }
        rest.iter().all(IBig::is_zero).then(|| Self::new(quotient))
    }

    /// Returns the gcd, whose lowest term is positive, and then `self` and `other` divided by it. `other` must not
    /// be 0. If `self` is 0, the gcd is `other` as it stands, whatever its sign.
    pub fn cancel(&self, other: &Self) -> [Self; 3] {
        if self.is_zero() {
            return [other.clone(), Self::zero(), Self::one()];
        }
        let number: IBig = self.content(other.content(UBig::ZERO).unsigned_abs()).unsigned_abs().into();
        let [ours, theirs] = [self, other].map(|it| it.divided_by(&number));
        let number = Self::new(vec![number]);
        let terms = ours.coefficients().len().min(theirs.coefficients().len());
        if terms == 1 {
            return [number, ours, theirs];
        }
        let mut bits = ours.height().min(theirs.height()) + SPARE_BITS;
        loop {
            let value = pack(ours.coefficients(), bits).gcd(pack(theirs.coefficients(), bits));
            let count = value.bit_len() / bits + 2;
            let (_, common) = Self::new(unpack(value.into(), bits, count)).primitive();
            if let Some((ours, theirs)) = ours.divided(&common).and_then(|ours| Some((ours, theirs.divided(&common)?)))
            {
                return [number.times(&common), ours, theirs];
            }
            bits *= 2;
        }
    }
}
