//! Probability mass functions of a count.

use super::{Number, Ring, Scalar, Tally, Ties};

/// The count `first + i` has probability `weights[i] · unit`. Neither end holds a negligible weight.
///
/// Only sums of positive terms are ever formed, so floats keep their relative accuracy far into the tails.
#[derive(Clone, Debug)]
pub struct Pmf<N: Number> {
    first: u64,
    weights: Vec<N::Numerator>,
    unit: N,
    /// How surely the seats behind these chances were chosen.
    ties: Ties,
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
        Self { first, weights, unit, ties: Ties::Exact }.without_tails(Scalar::is_negligible)
    }

    /// The same chances, behind which stands one more choice.
    pub fn resting_on(self, ties: Ties) -> Self {
        Self { ties: self.ties.max(ties), ..self }
    }

    /// The number of counts that are held.
    pub fn width(&self) -> usize {
        self.weights.len()
    }

    pub fn ties(&self) -> Ties {
        self.ties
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

    /// Each count with its probability and its cumulative probability. That is summed from the nearer end, so that
    /// in floats too it ends at 1.
    pub fn entries(&self) -> impl Iterator<Item = (u64, N, N)> {
        let mut upper_tails = vec![N::Numerator::zero(); self.weights.len()];
        for index in (1..self.weights.len()).rev() {
            upper_tails[index - 1] = upper_tails[index].plus(&self.weights[index]);
        }
        let mut lower_tail = N::Numerator::zero();
        (self.first..).zip(&self.weights).zip(upper_tails).map(move |((count, weight), upper_tail)| {
            lower_tail = lower_tail.plus(weight);
            let cumulative = match lower_tail <= upper_tail {
                true => self.probability(lower_tail.clone()),
                false => N::one().minus(&self.probability(upper_tail)),
            };
            (count, self.probability(weight.clone()), cumulative)
        })
    }

    /// The mean and the variance. Moments are taken about the mode, so that a tiny variance does not cancel.
    pub fn moments(&self) -> (N, N) {
        let likeliest = |best: usize, next: usize| if self.weights[next] > self.weights[best] { next } else { best };
        let mode = (0..self.weights.len()).fold(0, likeliest) as u64;
        let mut first = N::Numerator::zero();
        let mut second = N::Numerator::zero();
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
        Self { first: count, weights: vec![Ring::one()], unit: N::one(), ties: Ties::Exact }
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
            .resting_on(self.ties.max(other.ties))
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
        parts.iter().map(Self::ties).fold(Self::from_weights(first, weights, unit), Self::resting_on)
    }
}
