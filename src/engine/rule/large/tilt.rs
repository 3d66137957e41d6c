//! Tilting by t weights count k by tᵏ, turning the generating function F(x) into F(tx)/F(t). Finds t for a wanted mean.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

use super::matrix::Entry;
use super::transfer::Transfer;

/// A tilted mean is near enough to its aim within this many standard deviations, or within this many counts.
const NEAR_DEVIATIONS: f64 = 0.2;
const NEAR_COUNTS: f64 = 0.05;

/// The bound on the loop of a search, which in practice takes a handful of steps.
const MAX_STEPS: usize = 100;

/// A function of ln t, with its first two derivatives.
#[derive(Clone, Copy)]
struct Jet([f64; 3]);

impl Add for Jet {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|order| self.0[order] + other.0[order]))
    }
}

impl Mul for Jet {
    type Output = Self;

    fn mul(self, Self([b, b1, b2]): Self) -> Self {
        let [a, a1, a2] = self.0;
        Self([a * b, a * b1 + a1 * b, a * b2 + 2.0 * a1 * b1 + a2 * b])
    }
}

impl Entry for Jet {
    const ZERO: Self = Self([0.0; 3]);

    fn from_chance(chance: f64) -> Self {
        Self([chance, 0.0, 0.0])
    }
    fn size(self) -> f64 {
        self.0[0]
    }
}

#[derive(Clone, Copy)]
pub struct Tilt {
    /// ln t, and ln F(t).
    pub log_radius: f64,
    pub log_value: f64,
    pub mean: f64,
    pub deviation: f64,
}

impl Tilt {
    /// Chernoff's bound ln F(t) − k·ln t, for k = `count`, on the log of the chance of k or more (k or fewer if t < 1).
    pub fn log_bound(&self, count: u64) -> f64 {
        self.log_value - count as f64 * self.log_radius
    }
}

impl Transfer {
    /// The tilt with ln t = `log_radius`. Its mean and variance are the first two derivatives of ln F(t) in ln t.
    pub fn tilt(&self, log_radius: f64) -> Tilt {
        let (Jet([value, first, second]), exponent) = self.at(Jet([log_radius.exp(); 3]));
        let mean = first / value;
        let deviation = (second / value - mean * mean).max(0.0).sqrt();
        Tilt { log_radius, log_value: value.ln() + exponent * LN_2, mean, deviation }
    }

    /// A tilt whose mean is near `aim`, or the first on the way there that `suffices`.
    ///
    /// The search is Newton's method, from `tilt`. Its steps may double until the aim is passed, and then stay between
    /// the nearest tilts on either side. A value beyond the range of floats counts as too high.
    pub fn tilt_toward(&self, aim: f64, mut tilt: Tilt, suffices: impl Fn(&Tilt) -> bool) -> Tilt {
        let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut longest_step = 2.0;
        for _ in 0..MAX_STEPS {
            let miss = aim - tilt.mean;
            if miss.abs() <= NEAR_COUNTS.max(NEAR_DEVIATIONS * tilt.deviation) || suffices(&tilt) {
                break;
            }
            *(if miss > 0.0 { &mut low } else { &mut high }) = tilt.log_radius;
            let next = tilt.log_radius + (miss / tilt.deviation.powi(2)).clamp(-longest_step, longest_step);
            tilt = self.tilt(if low < next && next < high { next } else { low.midpoint(high) });
            longest_step *= 2.0;
        }
        tilt
    }
}
