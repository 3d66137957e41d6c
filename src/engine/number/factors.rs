//! A rational function as a product, which is shorter to write than its coefficients.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Polynomial, RationalFunction, Ring};

/// Polynomials, each with its exponent. The lowest term of each is positive.
pub type Factors = Vec<(Polynomial, usize)>;

/// The function is `number` times the factors `above`, over those `below`.
pub struct Factored {
    pub number: RBig,
    pub above: Factors,
    pub below: Factors,
}

/// Splits off the powers of x, 1 − x, 1 + x and 2 − x, and returns them with what is left. In the paper's letters they
/// are p, q, 1 + p and 1 + q.
fn simple_factors(mut rest: Polynomial) -> (Factors, Polynomial) {
    let mut factors = Vec::new();
    for terms in [[0, 1], [1, -1], [1, 1], [2, -1]] {
        let (factor, mut exponent) = (Polynomial::new(terms.map(IBig::from).into()), 0);
        while let Some(quotient) = rest.divided(&factor) {
            (rest, exponent) = (quotient, exponent + 1);
        }
        factors.push((factor, exponent));
    }
    (factors, rest)
}

/// Groups the factors of a `polynomial` by their exponents, by Musser's square-free factorisation: the gcd with the
/// derivative holds each factor once less. The polynomial's constant term must not be 0.
fn repeated_factors(polynomial: &Polynomial) -> Factors {
    let [mut repeats, _, mut distinct] = polynomial.theta().cancel(polynomial);
    let mut factors = Vec::new();
    for exponent in 1.. {
        if distinct == Polynomial::one() {
            break;
        }
        let [repeated, further, last] = repeats.cancel(&distinct);
        factors.push((last, exponent));
        (repeats, distinct) = (further, repeated);
    }
    factors
}

impl From<&RationalFunction> for Factored {
    fn from(function: &RationalFunction) -> Self {
        if function.is_zero() {
            return Self { number: RBig::ZERO, above: Vec::new(), below: Vec::new() };
        }
        let [(top, numerator), (bottom, denominator)] = function.parts().map(Polynomial::primitive);
        let [(mut above, numerator), (mut below, denominator)] = [numerator, denominator].map(simple_factors);
        above.push((numerator, 1));
        // The denominator of a variance is mostly the cube of that of the mean.
        below.extend(repeated_factors(&denominator));
        for factors in [&mut above, &mut below] {
            factors.retain(|(factor, exponent)| *exponent > 0 && *factor != Polynomial::one());
        }
        Self { number: RBig::from_parts_signed(top, bottom), above, below }
    }
}
