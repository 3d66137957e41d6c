//! Probability mass functions of a count.

use super::number::{Number, Ring, Scalar};
use super::recurrence::Tally;

/// The count `first + i` has probability `weights[i] · unit`. Neither end holds a negligible weight.
///
/// Only sums of positive terms are ever formed, so floats keep their relative accuracy far into the tails.
#[derive(Clone, Debug)]
pub struct Pmf<N: Number> {
    first: u64,
    weights: Vec<N::Numerator>,
    unit: N,
}

fn add_scaled<R: Ring>(sums: &mut [R], factor: &R, terms: &[R]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        sum.add_product(factor, term);
    }
}

impl<N: Number> Pmf<N> {
    pub fn new(first: u64, probabilities: &[N]) -> Self {
        let (weights, unit) = N::over_common(probabilities);
        Self::from_weights(first, weights, unit)
    }

    pub fn from_weights(first: u64, weights: Vec<N::Numerator>, unit: N) -> Self {
        Self { first, weights, unit }.without_tails(Scalar::is_negligible)
    }

    /// Drops the counts at either end whose weight is `small`.
    pub fn without_tails(mut self, small: impl Fn(&N::Numerator) -> bool) -> Self {
        while self.weights.last().is_some_and(&small) {
            self.weights.pop();
        }
        let dropped = self.weights.iter().take_while(|weight| small(weight)).count();
        self.weights.drain(..dropped);
        self.first += dropped as u64;
        self
    }

    fn probability(&self, weight: N::Numerator) -> N {
        N::from_numerator(weight).times(&self.unit)
    }

    /// Each count with its probability and its cumulative probability.
    pub fn entries(&self) -> impl Iterator<Item = (u64, N, N)> {
        let mut below = N::Numerator::zero();
        (self.first..).zip(&self.weights).map(move |(count, weight)| {
            below = below.plus(weight);
            (count, self.probability(weight.clone()), self.probability(below.clone()))
        })
    }

    /// The mean and the variance. Moments are taken about the mode, so that a tiny variance does not cancel.
    pub fn moments(&self) -> (N, N) {
        let likeliest = |best: usize, next: usize| if self.weights[next] > self.weights[best] { next } else { best };
        let mode = (0..self.weights.len()).fold(0, likeliest) as u64;
        let (mut first, mut second) = (N::Numerator::zero(), N::Numerator::zero());
        for (index, weight) in (0..).zip(&self.weights) {
            let distance = N::Numerator::whole(index).minus(&Ring::whole(mode));
            first.add_product(&distance, weight);
            second.add_product(&distance.times(&distance), weight);
        }
        let shift = self.probability(first);
        (N::whole(self.first + mode).plus(&shift), self.probability(second).minus(&shift.times(&shift)))
    }
}

impl<N: Number> Tally for Pmf<N> {
    type Chance = N;

    fn certain(count: u64) -> Self {
        Self { first: count, weights: vec![Ring::one()], unit: N::one() }
    }

    fn shifted(mut self, count: u64) -> Self {
        self.first += count;
        self
    }

    fn and(&self, other: &Self) -> Self {
        let (short, long) = if self.weights.len() < other.weights.len() { (self, other) } else { (other, self) };
        let mut weights = vec![Ring::zero(); short.weights.len() + long.weights.len()];
        for (offset, factor) in short.weights.iter().enumerate() {
            add_scaled(&mut weights[offset..], factor, &long.weights);
        }
        Self::from_weights(self.first + other.first, weights, self.unit.times(&other.unit))
    }

    fn mix<'a>(parts: impl IntoIterator<Item = (&'a N, Self)>) -> Self {
        let (units, parts): (Vec<N>, Vec<Self>) =
            parts.into_iter().map(|(chance, part)| (chance.times(&part.unit), part)).unzip();
        let (factors, unit) = N::over_common(&units);
        let first = parts.iter().map(|part| part.first).min().unwrap_or(0);
        let offset = |part: &Self| (part.first - first) as usize;
        let length = parts.iter().map(|part| offset(part) + part.weights.len()).max().unwrap_or(0);
        let mut weights = vec![Ring::zero(); length];
        for (factor, part) in factors.iter().zip(&parts) {
            add_scaled(&mut weights[offset(part)..], factor, &part.weights);
        }
        Self::from_weights(first, weights, unit)
    }
}
