//! Probability mass functions of a count.

use super::{Chances, Cumulants, Number, Point, Ring, Scalar, Tally, Ties};

/// The count `first + i` has probability `weights[i] · unit`. Neither end holds a negligible weight.
///
/// Only sums of positive terms are ever formed, so floats keep their relative accuracy far into the tails.
#[derive(Clone, Debug)]
pub struct Pmf<N: Number> {
    first: u64,
    weights: Vec<N::Numerator>,
    unit: N,
    /// The largest possible count, which may be too unlikely to be held.
    most: u64,
    /// Whether the seats that lead to these chances were chosen exactly, or with approximate ties.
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
        let most = first + weights.iter().rposition(|weight| !weight.is_zero()).unwrap_or(0) as u64;
        Self { first, weights, unit, most, ties: Ties::Exact }.without_tails(Scalar::is_negligible)
    }

    /// Sets the largest possible count to `most`, and keeps the chances.
    pub fn up_to(self, most: u64) -> Self {
        Self { most, ..self }
    }

    /// Records the `ties` of one more choice of seat on which these chances depend.
    pub fn resting_on(self, ties: Ties) -> Self {
        Self { ties: self.ties.max(ties), ..self }
    }

    /// The number of counts that are held.
    pub fn width(&self) -> usize {
        self.weights.len()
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

    /// The chance of a `tail`, or 1 minus that of the `rest` if that is smaller, so that floats too add up to 1.
    fn tail(&self, tail: &N::Numerator, rest: &N::Numerator) -> N {
        if tail <= rest { self.probability(tail.clone()) } else { N::one().minus(&self.probability(rest.clone())) }
    }

    /// Each count with its probability.
    pub fn masses(&self) -> impl Iterator<Item = (u64, N)> {
        (self.first..).zip(self.weights.iter().map(|weight| self.probability(weight.clone())))
    }

    /// Each count with its probability and its cumulative probability.
    pub fn entries(&self) -> impl Iterator<Item = (u64, N, N)> {
        let mut upper_tails = vec![N::Numerator::zero(); self.weights.len()];
        for index in (1..self.weights.len()).rev() {
            upper_tails[index - 1] = upper_tails[index].plus(&self.weights[index]);
        }
        let mut lower_tail = N::Numerator::zero();
        (self.first..).zip(&self.weights).zip(upper_tails).map(move |((count, weight), upper_tail)| {
            lower_tail = lower_tail.plus(weight);
            (count, self.probability(weight.clone()), self.tail(&lower_tail, &upper_tail))
        })
    }

    /// The mode, and the moments 1 to `ORDER` about it. About another point, a narrow distribution's would cancel.
    fn moments<const ORDER: usize>(&self) -> (u64, [N; ORDER]) {
        let likeliest = (0..).zip(&self.weights).reduce(|best, next| if next.1 > best.1 { next } else { best });
        let mode = likeliest.map_or(0, |(index, _)| index);
        let mut sums = [(); ORDER].map(|()| N::Numerator::zero());
        for (index, weight) in (0..).zip(&self.weights) {
            let distance = N::Numerator::whole(index).minus(&Ring::whole(mode));
            let mut power = distance.clone();
            for sum in &mut sums {
                sum.add_product(&power, weight);
                power = power.times(&distance);
            }
        }
        (self.first + mode, sums.map(|sum| self.probability(sum)))
    }

    pub fn mean(&self) -> N {
        let (mode, [shift]) = self.moments();
        N::whole(mode).plus(&shift)
    }

    pub fn cumulants(&self) -> Cumulants<N> {
        Cumulants::from_moments(self.moments().1)
    }
}

impl<N: Number> Chances<N> for Pmf<N> {
    fn at(&self, count: u64) -> Point<N> {
        let held_below = |count: u64| count.saturating_sub(self.first).min(self.weights.len() as u64) as usize;
        let start = held_below(count);
        let end = held_below(count.saturating_add(1));
        let below = Ring::total(&self.weights[..start]);
        let own: N::Numerator = Ring::total(&self.weights[start..end]);
        let above = Ring::total(self.weights[end..].iter().rev());
        let cumulative = self.tail(&own.plus(&below), &above);
        let at_least = self.tail(&own.plus(&above), &below);
        Point::new(self.probability(own), cumulative, at_least)
    }

    fn most(&self) -> u64 {
        self.most
    }

    fn ties(&self) -> Ties {
        self.ties
    }
}

impl<N: Number> Tally for Pmf<N> {
    type Chance = N;

    fn certain(count: u64) -> Self {
        Self { first: count, weights: vec![Ring::one()], unit: N::one(), most: count, ties: Ties::Exact }
    }

    fn shifted(mut self, count: u64) -> Self {
        self.first += count;
        self.most += count;
        self
    }

    fn and(&self, other: &Self) -> Self {
        let (short, long) = if self.weights.len() < other.weights.len() { (self, other) } else { (other, self) };
        let mut weights = vec![Ring::zero(); short.weights.len() + long.weights.len()];
        for (offset, factor) in short.weights.iter().enumerate() {
            add_scaled(&mut weights[offset..], factor, &long.weights);
        }
        Self::from_weights(self.first + other.first, weights, self.unit.times(&other.unit))
            .up_to(self.most + other.most)
            .resting_on(self.ties.max(other.ties))
    }

    fn mix<'a>(parts: impl IntoIterator<Item = (&'a N, Self)>) -> Self {
        let possible = parts.into_iter().filter(|(chance, _)| !chance.is_zero());
        let (units, parts): (Vec<N>, Vec<Self>) =
            possible.map(|(chance, part)| (chance.times(&part.unit), part)).unzip();
        let (factors, unit) = N::over_common(&units);
        let first = parts.iter().map(|part| part.first).min().unwrap_or(0);
        let offset = |part: &Self| (part.first - first) as usize;
        let length = parts.iter().map(|part| offset(part) + part.weights.len()).max().unwrap_or(0);
        let mut weights = vec![Ring::zero(); length];
        for (factor, part) in factors.iter().zip(&parts) {
            add_scaled(&mut weights[offset(part)..], factor, &part.weights);
        }
        let most = parts.iter().map(|part| part.most).max().unwrap_or(0);
        parts.iter().map(Self::ties).fold(Self::from_weights(first, weights, unit).up_to(most), Self::resting_on)
    }
}
