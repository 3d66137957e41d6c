//! Small matrices whose powers may lie beyond the range of floats.

use std::ops::{Add, Mul, Range};

use num_complex::Complex64;

use crate::engine::number::bits_from_top;

/// Entries are brought back to about 1 when the largest leaves this range.
const SIZES: Range<f64> = 1e-30..1e30;

/// What a generating function is evaluated in.
pub trait Entry: Copy + Add<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;

    fn from_chance(chance: f64) -> Self;
    fn size(self) -> f64;
}

impl Entry for Complex64 {
    const ZERO: Self = Complex64::ZERO;

    fn from_chance(chance: f64) -> Self {
        chance.into()
    }
    fn size(self) -> f64 {
        self.l1_norm()
    }
}

/// The `entries`, row by row, times 2^`exponent`.
#[derive(Clone)]
pub struct Matrix<E> {
    columns: usize,
    pub entries: Vec<E>,
    pub exponent: f64,
}

impl<E: Entry> Matrix<E> {
    pub fn new(columns: usize, mut entries: Vec<E>, mut exponent: f64) -> Self {
        let size = entries.iter().map(|entry| entry.size()).fold(0.0, f64::max);
        if size.is_normal() && !SIZES.contains(&size) {
            let shift = size.log2() as i32;
            let factor = E::from_chance(2f64.powi(-shift));
            entries.iter_mut().for_each(|entry| *entry = *entry * factor);
            exponent += f64::from(shift);
        }
        Self { columns, entries, exponent }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut entries = vec![E::ZERO; self.entries.len() / self.columns * other.columns];
        for (sums, row) in entries.chunks_exact_mut(other.columns).zip(self.entries.chunks_exact(self.columns)) {
            let terms = row.iter().zip(other.entries.chunks_exact(other.columns));
            for (factor, terms) in terms.filter(|(factor, _)| factor.size() != 0.0) {
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = *sum + *factor * *term);
            }
        }
        Self::new(other.columns, entries, self.exponent + other.exponent)
    }

    /// For an `exponent` of 1 or more.
    pub fn power(&self, exponent: u64) -> Self {
        bits_from_top(exponent).skip(1).fold(self.clone(), |half, odd| {
            let square = half.times(&half);
            if odd { self.times(&square) } else { square }
        })
    }
}
