//! F(x)/x^centre at a few neighbouring points of a circle.

use std::array::from_fn;

use num_complex::{Complex, Complex64};
use twofloat::TwoFloat;

use super::circle::Sample;
use super::lanes::{LANES, Lanes};
use super::matrix::excess_bits;
use super::transfer::Transfer;

/// So many squarings raise the step to the power 512, where all eigenvalues but the largest are lost in rounding.
const SQUARINGS: usize = 9;

/// λⁿ multiplies the error of λ by n, so it needs twice the precision.
type Double = Complex<TwoFloat>;

fn widen(z: Complex64) -> Double {
    Complex::new(z.re.into(), z.im.into())
}

fn narrow(z: Double) -> Complex64 {
    Complex::new(z.re.hi(), z.im.hi())
}

impl Transfer {
    /// From the whole power of the step.
    pub fn sample(&self, points: [Complex64; LANES], centre: u64) -> [Sample; LANES] {
        let (mantissas, exponent) = self.at(Lanes::new(points));
        let centre = centre as f64;
        from_fn(|lane| {
            let (size, angle) = points[lane].to_polar();
            let shift = if centre == 0.0 { 0.0 } else { centre * size.log2() };
            Sample { mantissa: mantissas.get(lane) * Complex64::cis(-angle * centre), exponent: exponent - shift }
        })
    }

    /// From the largest eigenvalue λ of the step alone: F(x) = A(x)·λ(x)^periods.
    ///
    /// A high power P of the step has rank one. So u = weights·P and v = P·start are its eigenvectors, and
    /// A = (weights·v)²/(u·v).
    pub fn sample_by_eigenvalue(&self, points: [Complex64; LANES], centre: u64) -> [Sample; LANES] {
        let [weights, step, start] = self.factors(Lanes::new(points));
        let power = (0..SQUARINGS).fold(step, |power, _| power.squared());
        let (left, right) = (weights.times(&power), power.times(&start));
        let (once, twice) = (weights.times(&right), left.times(&right));
        let eigenvalues = from_fn(|lane| self.eigenvalue(points[lane], lane, &left.entries, &right.entries));
        let powers = powers([(eigenvalues, self.periods), (points.map(inverse), centre)]);
        from_fn(|lane| {
            let (numerator, denominator) = (once.entries[0].get(lane), twice.entries[0].get(lane));
            if !denominator.l1_norm().is_normal() {
                return Sample { mantissa: Complex64::ZERO, exponent: 0.0 };
            }
            let (mantissa, exponent) = powers[lane];
            Sample {
                mantissa: narrow(mantissa) * numerator.powi(2).fdiv(denominator),
                exponent: exponent + (2.0 * once.exponent - twice.exponent),
            }
        })
    }

    /// The quotient u·step·v/(u·v) in one `lane`, whose point is `x`. Its error is the product of the errors of u and v,
    /// so only step·v needs double length.
    fn eigenvalue(&self, x: Complex64, lane: usize, left: &[Lanes], right: &[Lanes]) -> Double {
        let mut image = vec![widen(Complex64::ZERO); right.len()];
        for (row, column, coefficients) in &self.step.entries {
            let term = right[*column].get(lane);
            let terms =
                coefficients.iter().map(|coefficient| Complex::new(coefficient * term.re, coefficient * term.im));
            image[*row] += terms.reduce(|sum, term| times(sum, x) + term).unwrap_or_default();
        }
        let weigh = |vector: &dyn Fn(usize) -> Complex64| -> Complex64 {
            left.iter().enumerate().map(|(state, weight)| weight.get(lane) * vector(state)).sum()
        };
        let per_norm = weigh(&|state| right[state].get(lane)).finv();
        let rough = widen(weigh(&|state| narrow(image[state])) * per_norm);
        rough + widen(weigh(&|state| narrow(image[state] - times(rough, right[state].get(lane)))) * per_norm)
    }
}

/// Multiplying by a plain float takes less work than widening it first.
fn times(z: Double, by: Complex64) -> Double {
    Complex::new(z.re * by.re - z.im * by.im, z.re * by.im + z.im * by.re)
}

/// One step of Newton's method doubles the length of 1/x.
fn inverse(x: Complex64) -> Double {
    let rough = x.finv();
    widen(rough) + widen(rough * narrow(widen(Complex64::ONE) - times(widen(rough), x)))
}

/// In each lane, the product of two powers, as a mantissa and a power of two. Each power is astronomical and they nearly
/// cancel, so they are raised together.
fn powers(factors: [([Double; LANES], u64); 2]) -> [(Double, f64); LANES] {
    let mut powers = [(widen(Complex64::ONE), 0.0); LANES];
    for bit in (0..=(factors[0].1 | factors[1].1 | 1).ilog2()).rev() {
        for (power, exponent) in &mut powers {
            // (a + bi)² = (a + b)(a − b) + 2abi takes half the products of the general formula.
            *power = Complex::new((power.re + power.im) * (power.re - power.im), power.re * power.im * 2.0);
            *exponent *= 2.0;
        }
        for (bases, _) in factors.iter().filter(|(_, times)| times >> bit & 1 == 1) {
            powers.iter_mut().zip(bases).for_each(|((power, _), base)| *power *= base);
        }
        for (power, exponent) in &mut powers {
            if let Some(shift) = excess_bits(narrow(*power).l1_norm()) {
                *power = power.scale(2f64.powi(-shift).into());
                *exponent += f64::from(shift);
            }
        }
    }
    powers
}
