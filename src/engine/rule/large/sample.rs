//! F(x)/xᶜ at a few neighbouring points of a circle, where F(x) = E[x^count] and c is a count, called the centre.
//!
//! F(x) = weights·stepⁿ·start, for the matrices and the n periods of a [`Transfer`]. On a very long gap that is
//! A(x)·λ(x)ⁿ, where λ is the largest eigenvalue of the step and A does not depend on n. λ(x)ⁿ and xᶜ are each
//! astronomical and nearly cancel, so plain floats would lose their quotient. It is therefore measured from the point t
//! where the circle meets the positive real axis, and from a number λ₀ near λ(t). Define z, w and g by
//!
//! x = t·(1 + z),  λ(x) = λ₀·(1 + zc/n + w),  g(z) = ln(1 + z) − z.
//!
//! The terms that are linear in z then cancel exactly, which leaves
//!
//! λ(x)ⁿ/xᶜ = λ₀ⁿ/tᶜ · exp(n·w + n·g(zc/n + w) − c·g(z)).
//!
//! Only λ₀ⁿ/tᶜ, once for each circle, and the small difference w need floats of double length.

use std::array::from_fn;
use std::f64::consts::LOG2_E;

use num_complex::{Complex, Complex64};
use twofloat::TwoFloat;

use super::circle::Sample;
use super::lanes::{LANES, Lanes};
use super::matrix::excess_bits;
use super::tilt::Tilt;
use super::transfer::Transfer;

/// The squarings that raise the step to the power 512, where all eigenvalues but the largest are lost in rounding.
const SQUARINGS: usize = 9;

/// The series of g(z), summed up to this last power, is complete to within rounding for z up to this radius.
const SERIES_RADIUS: f64 = 0.01;
const SERIES_LAST_POWER: u8 = 9;

type Double = Complex<TwoFloat>;

/// What all samples of one circle share: t, λ₀ and c.
pub struct Origin {
    radius: f64,
    eigenvalue: f64,
    centre: u64,
    /// λ₀c/(nt), so that λ₀·(1 + zc/n) = λ₀ + `slope`·(x − t).
    slope: TwoFloat,
    /// λ₀ⁿ/tᶜ, as a mantissa and a power of two.
    scale: (f64, f64),
}

impl Transfer {
    /// F(x)/xᶜ at the `points`, from the full power of the step.
    pub fn sample(&self, points: [Complex64; LANES], centre: u64) -> [Sample; LANES] {
        let (mantissas, exponent) = self.at(Lanes::new(points));
        let centre = centre as f64;
        from_fn(|lane| {
            let (size, angle) = points[lane].to_polar();
            let shift = if centre == 0.0 { 0.0 } else { centre * size.log2() };
            Sample { mantissa: mantissas.get(lane) * Complex64::cis(-angle * centre), exponent: exponent - shift }
        })
    }

    pub fn origin(&self, tilt: Tilt, centre: u64) -> Origin {
        let periods = self.periods as f64;
        let (radius, eigenvalue) = (tilt.log_radius.exp(), (tilt.log_value / periods).exp());
        let slope = TwoFloat::new_div(centre as f64, periods) * eigenvalue / radius;
        let scale = powers([(eigenvalue.into(), self.periods), (TwoFloat::new_div(1.0, radius), centre)]);
        Origin { radius, eigenvalue, centre, slope, scale }
    }

    /// F(x)/xᶜ at the `points`, from the largest eigenvalue of the step alone.
    ///
    /// A high power P of the step has rank one. So u = weights·P and v = P·start are the left and right eigenvectors
    /// for λ, and A = (weights·v)²/(u·v).
    pub fn sample_by_eigenvalue(&self, points: [Complex64; LANES], origin: &Origin) -> [Sample; LANES] {
        let &Origin { radius, eigenvalue, centre, slope, scale: (mantissa, exponent) } = origin;
        let (n, c) = (self.periods as f64, centre as f64);
        let [weights, step, start] = self.factors(Lanes::new(points));
        let power = (0..SQUARINGS).fold(step, |power, _| power.squared());
        let (left, right) = (weights.times(&power), power.times(&start));
        let (once, twice) = (weights.times(&right), left.times(&right));
        from_fn(|lane| {
            let (numerator, denominator) = (once.entries[0].get(lane), twice.entries[0].get(lane));
            if !denominator.l1_norm().is_normal() {
                return Sample { mantissa: Complex64::ZERO, exponent: 0.0 };
            }
            let x = points[lane];
            let tangent = Complex::new(slope * (x.re - radius) + eigenvalue, slope * x.im);
            let w = self.eigenvalue_less(tangent, x, lane, &left.entries, &right.entries) / eigenvalue;
            let z = (x - radius) / radius;
            // g(z) is infinite at x = 0, which is sampled only with the centre 0.
            let of_x = if centre == 0 { Complex64::ZERO } else { c * log_remainder(z) };
            let log = n * (w + log_remainder(z * (c / n) + w)) - of_x;
            Sample {
                mantissa: Complex64::from_polar(mantissa, log.im) * numerator.powi(2).fdiv(denominator),
                exponent: log.re * LOG2_E + (exponent + 2.0 * once.exponent - twice.exponent),
            }
        })
    }

    /// λ − `guess` = u·(step·v − `guess`·v)/(u·v) at the point `x` of one `lane`, for the `left` and `right`
    /// eigenvectors u and v. Its error is the product of their errors, so only the bracket needs double length.
    fn eigenvalue_less(&self, guess: Double, x: Complex64, lane: usize, left: &[Lanes], right: &[Lanes]) -> Complex64 {
        let mut residuals: Vec<Double> = right.iter().map(|v| times(guess, -v.get(lane))).collect();
        for (row, column, coefficients) in &self.step.entries {
            let v = right[*column].get(lane);
            let terms = coefficients.iter().map(|coefficient| Complex::new(coefficient * v.re, coefficient * v.im));
            residuals[*row] += terms.reduce(|sum, term| times(sum, x) + term).unwrap_or_default();
        }
        let weighted = left.iter().zip(residuals).map(|(u, it)| u.get(lane) * Complex64::new(it.re.hi(), it.im.hi()));
        let norm = left.iter().zip(right).map(|(u, v)| u.get(lane) * v.get(lane)).sum();
        weighted.sum::<Complex64>().fdiv(norm)
    }
}

fn times(z: Double, by: Complex64) -> Double {
    Complex::new(z.re * by.re - z.im * by.im, z.re * by.im + z.im * by.re)
}

/// g(z) = ln(1 + z) − z. For a small z the two would cancel, so the series −z²/2 + z³/3 − … is summed instead.
fn log_remainder(z: Complex64) -> Complex64 {
    if z.l1_norm() <= SERIES_RADIUS {
        return -z * z * (2..=SERIES_LAST_POWER).rfold(Complex64::ZERO, |sum, power| 1.0 / f64::from(power) - z * sum);
    }
    // |1 + z|² − 1 is formed without adding 1, which would round z.
    Complex64::new((2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0, z.im.atan2(1.0 + z.re)) - z
}

/// The product of two powers, as a mantissa and a power of two. They nearly cancel, so they are raised together.
fn powers(factors: [(TwoFloat, u64); 2]) -> (f64, f64) {
    let mut power = TwoFloat::from(1.0);
    let mut exponent = 0.0;
    for bit in (0..=(factors[0].1 | factors[1].1 | 1).ilog2()).rev() {
        power = power * power;
        for (factor, _) in factors.iter().filter(|(_, times)| times >> bit & 1 == 1) {
            power *= factor;
        }
        let shift = excess_bits(power.hi()).unwrap_or(0);
        power *= 2f64.powi(-shift);
        exponent = 2.0 * exponent + f64::from(shift);
    }
    (power.hi(), exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remainder_of_the_logarithm_keeps_its_digits_on_both_sides_of_the_switch() {
        for size in [1e-9, 1e-4, 0.7 * SERIES_RADIUS, SERIES_RADIUS, 1.01 * SERIES_RADIUS, 0.3] {
            for z in (0..16).map(|angle| Complex64::from_polar(size, f64::from(angle) * 0.4)) {
                let wanted: Complex64 = (2..60).rev().map(|power| -(-z).powi(power) / f64::from(power)).sum();
                let allowed = if z.l1_norm() <= SERIES_RADIUS { wanted.norm() } else { size };
                assert!((log_remainder(z) - wanted).norm() < 1e-15 * allowed, "{z}");
            }
        }
    }
}
