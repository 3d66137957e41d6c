//! The rational function, in lowest terms, of a power series with whole coefficients.
//!
//! The denominator has whole coefficients too, and starts with 1 (Fatou's lemma). The Berlekamp–Massey algorithm finds
//! it modulo a prime, where the numbers in between cannot grow. The result is then checked in whole numbers. No shorter
//! denominator can pass, since it would also hold modulo the prime.

use dashu_int::IBig;
use dashu_int::ops::ExtendedGcd;

use super::{Polynomial, Ring};
use crate::engine::context::Context;
use crate::engine::refusal::{Refusal, Result};

/// Exponents k for which 2ᵏ − 1 is prime.
const MERSENNE_EXPONENTS: [usize; 9] = [127, 521, 1279, 2281, 4423, 9689, 19_937, 44_497, 86_243];

/// Arithmetic modulo 2^`bits` − 1.
struct Field {
    bits: usize,
    prime: IBig,
}

impl Field {
    /// The residue, from 0 to `prime` − 1, of a `number` that is not negative.
    fn reduce(&self, mut number: IBig) -> IBig {
        while number > self.prime {
            number = (&number & &self.prime) + (number >> self.bits);
        }
        if number == self.prime { IBig::ZERO } else { number }
    }

    fn residue(&self, number: &IBig) -> IBig {
        self.reduce(number % &self.prime + &self.prime)
    }

    fn inverse(&self, residue: &IBig) -> IBig {
        self.residue(&residue.gcd_ext(&self.prime).1)
    }

    /// The whole number nearest to 0 that has this residue.
    fn lift(&self, residue: IBig) -> IBig {
        if &residue << 1 > self.prime { residue - &self.prime } else { residue }
    }

    /// The shortest recurrence of `terms`, as a denominator.
    fn least_denominator(&self, terms: &[IBig], context: &Context) -> Result<Polynomial> {
        let terms: Vec<IBig> = terms.iter().map(|term| self.residue(term)).collect();
        let mut current = vec![IBig::ONE];
        // The denominator before the order last rose, the inverse of its discrepancy then, and the terms read since.
        let (mut earlier, mut inverse, mut since) = (current.clone(), IBig::ONE, 0);
        let mut order = 0;
        for index in 0..terms.len() {
            context.check()?;
            since += 1;
            let miss = self.reduce(current.iter().zip(terms[..=index].iter().rev()).map(|(a, b)| a * b).sum());
            if miss.is_zero() {
                continue;
            }
            let factor = &self.prime - self.reduce(&miss * &inverse);
            let mut next = current.clone();
            next.resize(next.len().max(since + earlier.len()), IBig::ZERO);
            next[since..].iter_mut().zip(&earlier).for_each(|(sum, term)| *sum = self.reduce(&*sum + &factor * term));
            let last = std::mem::replace(&mut current, next);
            if 2 * order <= index {
                (order, earlier, inverse, since) = (index + 1 - order, last, self.inverse(&miss), 0);
            }
        }
        Ok(Polynomial::new(current.into_iter().map(|residue| self.lift(residue)).collect()))
    }
}

/// The numerator and the denominator of the series that starts with `terms`. The last 2·`order` of them, and all that
/// follow, must obey one linear recurrence of at most that order.
pub fn sum_of_series(terms: &[IBig], order: usize, context: &Context) -> Result<[Polynomial; 2]> {
    let start = terms.len() - 2 * order;
    for bits in MERSENNE_EXPONENTS {
        let field = Field { bits, prime: (IBig::ONE << bits) - IBig::ONE };
        let denominator = field.least_denominator(&terms[start..], context)?;
        let product = |power: usize| {
            context.check()?;
            let mut sum = IBig::ZERO;
            denominator
                .coefficients()
                .iter()
                .zip(terms[..=power].iter().rev())
                .for_each(|(a, b)| sum.add_product(a, b));
            Ok(sum)
        };
        let mut rest = (start + order..terms.len()).map(product);
        if rest.find(|sum| *sum != Ok(IBig::ZERO)).transpose()?.is_none() {
            return Ok([Polynomial::new((0..start + order).map(product).collect::<Result<_>>()?), denominator]);
        }
    }
    Err(Refusal::Internal("a series has no short recurrence"))
}
