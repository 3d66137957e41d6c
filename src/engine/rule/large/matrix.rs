//! Small matrices whose powers may lie beyond the range of floats.

use std::ops::{Add, Mul, Range};

/// Numbers are scaled back to about 1 when their size leaves this range.
const SIZES: Range<f64> = 1e-30..1e30;

/// A kind of number in which a generating function can be evaluated.
pub trait Entry: Copy + Add<Output = Self> + Mul<Output = Self> {
    const ZERO: Self;

    fn from_chance(chance: f64) -> Self;
    fn size(self) -> f64;
}

/// A matrix whose value is its `entries`, listed row by row, times 2^`exponent`.
#[derive(Clone)]
pub struct Matrix<E> {
    columns: usize,
    pub entries: Vec<E>,
    pub exponent: f64,
}

impl<E: Entry> Matrix<E> {
    pub fn new(columns: usize, mut entries: Vec<E>, mut exponent: f64) -> Self {
        if let Some(shift) = excess_bits(entries.iter().map(|entry| entry.size()).sum()) {
            let factor = E::from_chance(2f64.powi(-shift));
            entries.iter_mut().for_each(|entry| *entry = *entry * factor);
            exponent += f64::from(shift);
        }
        Self { columns, entries, exponent }
    }

    /// The matrix product. Each entry is one running sum, so that the compiler can vectorise across its lanes.
    pub fn times(&self, other: &Self) -> Self {
        let mut entries = Vec::with_capacity(self.entries.len());
        for row in self.entries.chunks_exact(self.columns) {
            entries.extend((0..other.columns).map(|column| {
                let terms = row.iter().enumerate();
                terms
                    .fold(E::ZERO, |sum, (index, factor)| sum + *factor * other.entries[index * other.columns + column])
            }));
        }
        Self::new(other.columns, entries, self.exponent + other.exponent)
    }

    pub fn squared(&self) -> Self {
        self.times(self)
    }

    /// self^`exponent`·`vector`. A square costs as much as one product with the vector for each column, so the last few
    /// factors are applied one by one.
    pub fn power_times(mut self, mut exponent: u64, mut vector: Self) -> Self {
        while exponent > 2 * self.columns as u64 {
            if exponent % 2 == 1 {
                vector = self.times(&vector);
            }
            self = self.squared();
            exponent /= 2;
        }
        (0..exponent).fold(vector, |vector, _| self.times(&vector))
    }
}

/// The power of two to take out of a number of this `size`, if further products might leave the range of floats.
pub fn excess_bits(size: f64) -> Option<i32> {
    (size.is_normal() && !SIZES.contains(&size)).then(|| size.log2() as i32)
}
