//! F(x)/x^centre at one point of a circle.

use num_complex::{Complex, Complex64};
use twofloat::TwoFloat;

use super::circle::Sample;
use super::matrix::Matrix;
use super::transfer::Transfer;

/// Beside the largest eigenvalue to this power, the others are lost in rounding.
const CONVERGED: u64 = 512;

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
    pub fn sample(&self, x: Complex64, centre: u64) -> Sample {
        let (size, angle) = x.to_polar();
        let (mantissa, exponent) = self.at(x);
        let centre = centre as f64;
        let shift = if centre == 0.0 { 0.0 } else { centre * size.log2() };
        Sample { mantissa: mantissa * Complex64::cis(-angle * centre), exponent: exponent - shift }
    }

    /// From the largest eigenvalue λ of the step alone: F(x) = A(x)·λ(x)^periods.
    ///
    /// A high power P of the step has rank one. So u = weights·P and v = P·start are its eigenvectors, and
    /// A = (weights·v)²/(u·v).
    pub fn sample_by_eigenvalue(&self, x: Complex64, centre: u64) -> Sample {
        let [weights, step, start] = self.factors(x);
        let power = step.power(CONVERGED);
        let (left, right) = (weights.times(&power), power.times(&start));
        let (once, twice) = (weights.times(&right), left.times(&right));
        if !twice.entries[0].l1_norm().is_normal() {
            return Sample { mantissa: Complex64::ZERO, exponent: 0.0 };
        }
        let amplitude = once.entries[0].powi(2).fdiv(twice.entries[0]);
        let inverse = widen(x.finv());
        let inverse = inverse + inverse * (widen(Complex64::ONE) - widen(x) * inverse);
        let (mantissa, exponent) = powers([(self.eigenvalue(x, &left, &right), self.periods), (inverse, centre)]);
        Sample { mantissa: mantissa * amplitude, exponent: exponent + (2.0 * once.exponent - twice.exponent) }
    }

    /// The quotient u·step·v/(u·v). Its error is the product of theirs, so only step·v needs double length.
    fn eigenvalue(&self, x: Complex64, left: &Matrix<Complex64>, right: &Matrix<Complex64>) -> Double {
        let mut image = vec![widen(Complex64::ZERO); right.entries.len()];
        for (row, column, coefficients) in &self.step.entries {
            let term = widen(right.entries[*column]);
            let terms = coefficients.iter().map(|coefficient| term.scale(*coefficient));
            image[*row] += terms.reduce(|sum, term| sum * widen(x) + term).unwrap_or_default();
        }
        let weigh = |vector: &dyn Fn(usize) -> Complex64| -> Complex64 {
            left.entries.iter().enumerate().map(|(state, weight)| weight * vector(state)).sum()
        };
        let norm = weigh(&|state| right.entries[state]);
        let rough = widen(weigh(&|state| narrow(image[state])).fdiv(norm));
        rough + widen(weigh(&|state| narrow(image[state] - rough * widen(right.entries[state]))).fdiv(norm))
    }
}

/// A product of powers, as a mantissa and a power of two. Each is astronomical and they nearly cancel, so they are
/// raised together.
fn powers(factors: [(Double, u64); 2]) -> (Complex64, f64) {
    let mut power = widen(Complex64::ONE);
    let mut exponent = 0.0;
    for bit in (0..=(factors[0].1 | factors[1].1 | 1).ilog2()).rev() {
        power = power * power;
        for (factor, _) in factors.iter().filter(|(_, times)| times >> bit & 1 == 1) {
            power *= factor;
        }
        let size = narrow(power).l1_norm().log2() as i32;
        power = power.scale(2f64.powi(size.saturating_neg()).into());
        exponent = 2.0 * exponent + f64::from(size);
    }
    (narrow(power), exponent)
}
