//! A mean whose chances are weights, which need not add up to 1. With whole weights, nothing is ever divided.

use super::{Ring, Tally};

/// Two sums over all the ways to fill a gap: `weight` sums their weights, and `count` each weight times its count.
#[derive(Clone)]
pub struct Weighted<R> {
    pub weight: R,
    pub count: R,
}

impl<R: Ring> Tally for Weighted<R> {
    type Chance = R;

    fn certain(count: u64) -> Self {
        Self { weight: R::one(), count: R::whole(count) }
    }
    fn shifted(mut self, count: u64) -> Self {
        self.count.add_product(&R::whole(count), &self.weight);
        self
    }
    fn and(&self, other: &Self) -> Self {
        let mut count = other.weight.times(&self.count);
        count.add_product(&self.weight, &other.count);
        Self { weight: self.weight.times(&other.weight), count }
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a R, Self)>) -> Self {
        let mut sum = Self { weight: R::zero(), count: R::zero() };
        for (factor, part) in parts {
            sum.weight.add_product(factor, &part.weight);
            sum.count.add_product(factor, &part.count);
        }
        sum
    }
}
