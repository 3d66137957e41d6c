//! Coefficients of a generating function F, from its values on a circle.

use std::array::from_fn;
use std::f64::consts::{LN_2, TAU};

use num_complex::Complex64;

use super::lanes::LANES;

/// The sum around a circle ends at the first term this small, relative to the one on the real axis.
const FADED: f64 = 1e-17;

/// The length of a run: neighbouring counts that share one sine and one exponential.
const RUN: usize = 64;

/// F(x)/x^centre, which may lie beyond the range of floats: `mantissa`·2^`exponent`.
#[derive(Clone, Copy)]
pub struct Sample {
    pub mantissa: Complex64,
    pub exponent: f64,
}

/// Samples of F(x)/x^`centre` on the upper half of a circle, each relative to the one on the real axis.
pub struct Circle {
    centre: u64,
    radius: f64,
    /// The angle between two samples.
    step: f64,
    log_scale: f64,
    terms: Vec<Complex64>,
}

impl Circle {
    /// Samples a circle of 2·`half_points` + 1 points, a few at a time, from the real axis on. An odd number pairs
    /// every point but the first with its conjugate, so half of the circle is enough.
    pub fn new(
        centre: u64,
        radius: f64,
        half_points: u64,
        sample: impl Fn([Complex64; LANES]) -> [Sample; LANES],
    ) -> Self {
        let points = (2 * half_points + 1) as f64;
        let step = TAU / points;
        let lanes_from =
            |point: usize| sample(from_fn(|lane| Complex64::from_polar(radius, step * (point + lane) as f64)));
        let nearest = lanes_from(0);
        let first = nearest[0];
        let samples = nearest.into_iter().chain((LANES..).step_by(LANES).flat_map(lanes_from));
        // The point on the real axis has no conjugate, and so counts half.
        let mut terms = vec![Complex64::from(0.5)];
        for Sample { mantissa, exponent } in samples.skip(1).take(half_points as usize) {
            let term = mantissa / first.mantissa.re * (exponent - first.exponent).exp2();
            if term.l1_norm() < FADED {
                break;
            }
            terms.push(term);
        }
        let log_scale = first.exponent * LN_2 + (2.0 * first.mantissa.re / points).ln();
        Self { centre, radius, step, log_scale, terms }
    }

    /// The chances of the counts from `start` up to `end`, by the trapezoid rule. With i = √−1, the count `centre` + k
    /// has the chance exp(`log_scale`)/`radius`ᵏ · Re Σⱼ `terms[j]`·e^(−ijk·`step`).
    ///
    /// Each k is the start of a run plus a place in it, and the factors for the places serve all runs.
    pub fn chances(&self, start: u64, end: u64) -> Vec<f64> {
        let length = (end - start) as usize;
        let log_radius = self.radius.ln();
        let mut places = vec![([0.0; RUN], [0.0; RUN]); self.terms.len()];
        for place in 0..RUN.min(length) {
            for ((re, im), factor) in places.iter_mut().zip(self.turns(place as f64, -log_radius * place as f64)) {
                (re[place], im[place]) = (factor.re, factor.im);
            }
        }
        let mut values = Vec::with_capacity(length + RUN);
        while values.len() < length {
            let k = (start + values.len() as u64) as f64 - self.centre as f64;
            let mut sums = [0.0; RUN];
            for ((term, turn), (re, im)) in self.terms.iter().zip(self.turns(k, 0.0)).zip(&places) {
                let term = term * turn;
                for place in 0..RUN {
                    sums[place] += term.re * re[place] - term.im * im[place];
                }
            }
            // The scale is that of the run's first count, which may lie below all floats although later ones do not.
            let root_of_scale = ((self.log_scale - k * log_radius) / 2.0).exp();
            values.extend(sums.map(|sum| root_of_scale * sum * root_of_scale));
        }
        values.truncate(length);
        values
    }

    /// The numbers e^(`log_size` − ijk·`step`) for j = 0, 1, …, where i = √−1.
    fn turns(&self, k: f64, log_size: f64) -> impl Iterator<Item = Complex64> {
        let turn = Complex64::cis(-self.step * k);
        std::iter::successors(Some(log_size.exp().into()), move |factor| Some(factor * turn))
    }

    /// The coefficient of x^`centre` in F(x)·`factor`(x). Past the range of floats the terms mean nothing.
    pub fn coefficient(&self, factor: impl Fn(Complex64) -> Complex64) -> f64 {
        let x = |point: u32| Complex64::from_polar(self.radius, self.step * f64::from(point));
        let sum: f64 = (0..).zip(&self.terms).map(|(point, term)| (term * factor(x(point))).re).sum();
        (self.log_scale.exp() * sum).max(0.0)
    }
}
