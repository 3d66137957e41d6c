//! A distribution whose chances lie in any ring: the coefficients of its generating function.

use super::{Ring, Tally};

/// The chance of each count from `first` on. No tail is dropped, so the last count is the largest that is possible.
#[derive(Clone)]
pub struct ByCount<R> {
    first: u64,
    chances: Vec<R>,
}

impl<R: Ring> ByCount<R> {
    pub fn of(&self, count: u64) -> R {
        let found = count.checked_sub(self.first).and_then(|index| self.chances.get(usize::try_from(index).ok()?));
        found.cloned().unwrap_or_else(R::zero)
    }

    /// Each count that has a chance, with that chance.
    pub fn terms(&self) -> impl Iterator<Item = (u64, &R)> {
        (self.first..).zip(&self.chances).filter(|(_, chance)| !chance.is_zero())
    }

    /// The chances from the largest count down to 0, as Horner's method takes them.
    pub fn descending(&self) -> impl Iterator<Item = R> {
        (0..self.first + self.chances.len() as u64).rev().map(|count| self.of(count))
    }

    /// Adds `factor` times the chances of `other`, each at its count plus `shift`. None may land below `self.first`.
    fn add(&mut self, factor: &R, other: &Self, shift: u64) {
        let start = (other.first + shift - self.first) as usize;
        self.chances.resize(self.chances.len().max(start + other.chances.len()), R::zero());
        self.chances[start..].iter_mut().zip(&other.chances).for_each(|(sum, term)| sum.add_product(factor, term));
    }
}

impl<R: Ring> Tally for ByCount<R> {
    type Chance = R;

    fn certain(count: u64) -> Self {
        Self { first: count, chances: vec![R::one()] }
    }
    fn shifted(self, count: u64) -> Self {
        Self { first: self.first + count, ..self }
    }
    fn and(&self, other: &Self) -> Self {
        let (short, long) = if self.chances.len() < other.chances.len() { (self, other) } else { (other, self) };
        let mut sum = Self { first: self.first + other.first, chances: Vec::new() };
        (short.first..).zip(&short.chances).for_each(|(count, chance)| sum.add(chance, long, count));
        sum
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a R, Self)>) -> Self {
        let mut sum = Self { first: 0, chances: Vec::new() };
        parts.into_iter().for_each(|(chance, part)| sum.add(chance, &part, 0));
        sum
    }
}
