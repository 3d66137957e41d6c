//! Complex numbers for several points of a circle at once.
//!
//! All points take the same steps through the same matrices. Taking them together shares the bookkeeping, and lets the
//! compiler use vector instructions.

use std::array::from_fn;
use std::ops::{Add, Mul};

use num_complex::Complex64;

use super::matrix::Entry;

/// The number of points that are evaluated together. Each has its own *lane*.
pub const LANES: usize = 4;

#[derive(Clone, Copy)]
pub struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    pub fn new(numbers: [Complex64; LANES]) -> Self {
        Self { re: numbers.map(|z| z.re), im: numbers.map(|z| z.im) }
    }

    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }
}

impl Add for Lanes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { re: from_fn(|i| self.re[i] + other.re[i]), im: from_fn(|i| self.im[i] + other.im[i]) }
    }
}

impl Mul for Lanes {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            re: from_fn(|i| self.re[i] * other.re[i] - self.im[i] * other.im[i]),
            im: from_fn(|i| self.re[i] * other.im[i] + self.im[i] * other.re[i]),
        }
    }
}

impl Entry for Lanes {
    const ZERO: Self = Self { re: [0.0; LANES], im: [0.0; LANES] };

    fn from_chance(chance: f64) -> Self {
        Self { re: [chance; LANES], ..Self::ZERO }
    }

    /// The lanes share one scale. A lane that underflows beside its neighbours is too small to matter in their sum.
    fn size(self) -> f64 {
        (0..LANES).map(|lane| self.get(lane).l1_norm()).sum()
    }
}
