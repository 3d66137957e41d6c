//! The means and covariances of a few counts together.

use std::array::from_fn;

use super::{Divisible, Tally};

/// The index of each count in [`Moments`]. `FRUSTRATED` is left out where there are only two counts.
pub const NAPKINLESS: usize = 0;
pub const SEATS: usize = 1;
pub const FRUSTRATED: usize = 2;

#[derive(Clone, Debug)]
pub struct Moments<N, const COUNTS: usize> {
    pub means: [N; COUNTS],
    pub covariances: [[N; COUNTS]; COUNTS],
}

impl<N: Divisible, const COUNTS: usize> Moments<N, COUNTS> {
    /// Adds the constant `amount` to the count at index `count`.
    pub fn raised(mut self, count: usize, amount: u64) -> Self {
        self.means[count] = self.means[count].plus(&N::whole(amount));
        self
    }

    pub fn reduced(self) -> Self {
        Self { means: self.means.map(N::reduced), covariances: self.covariances.map(|row| row.map(N::reduced)) }
    }

    /// The sum of K independent copies, where another follows with chance `again` and none with `out` = 1 − `again`.
    /// K ≥ 0 is geometric with mean m = again/out, so means μ and covariances C become mμ and mC + m(1 + m)μμᵀ.
    pub fn repeated(&self, again: &N, out: &N) -> Self {
        let copies = again.over(out);
        let means: [N; COUNTS] = from_fn(|i| copies.times(&self.means[i]));
        let covariance = |i: usize, j: usize| {
            copies.times(&self.covariances[i][j]).plus(&means[i].times(&self.means[j].plus(&means[j])))
        };
        Self { covariances: from_fn(|i| from_fn(|j| covariance(i, j))), means }
    }

    /// The mixture of `self` and `other` by their weights: the law of total covariance, with no difference of squares.
    pub fn or(&self, weight: &N, other: &Self, other_weight: &N) -> Self {
        let total = weight.plus(other_weight);
        let (ours, theirs) = (weight.over(&total), other_weight.over(&total));
        let mixed = |a: &N, b: &N| ours.times(a).plus(&theirs.times(b));
        let apart: [N; COUNTS] = from_fn(|i| self.means[i].minus(&other.means[i]));
        let between = |i: usize, j: usize| ours.times(&apart[i]).times(&theirs.times(&apart[j]));
        Self {
            means: from_fn(|i| mixed(&self.means[i], &other.means[i])),
            covariances: from_fn(|i| {
                from_fn(|j| mixed(&self.covariances[i][j], &other.covariances[i][j]).plus(&between(i, j)))
            }),
        }
    }
}

impl<N: Divisible, const COUNTS: usize> Tally for Moments<N, COUNTS> {
    type Chance = N;

    fn certain(count: u64) -> Self {
        Self { means: from_fn(|_| N::zero()), covariances: from_fn(|_| from_fn(|_| N::zero())) }.shifted(count)
    }
    fn shifted(self, count: u64) -> Self {
        self.raised(NAPKINLESS, count)
    }
    fn frustrated(self) -> Self {
        if FRUSTRATED < COUNTS { self.raised(FRUSTRATED, 1) } else { self }
    }
    fn and(&self, other: &Self) -> Self {
        Self {
            means: from_fn(|i| self.means[i].plus(&other.means[i])),
            covariances: from_fn(|i| from_fn(|j| self.covariances[i][j].plus(&other.covariances[i][j]))),
        }
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a N, Self)>) -> Self {
        let parts = parts.into_iter().map(|(chance, part)| (chance.clone(), part));
        let all = parts.reduce(|(weight, all), (chance, part)| (weight.plus(&chance), all.or(&weight, &part, &chance)));
        all.map_or_else(|| Self::certain(0), |(_, all)| all)
    }
}
