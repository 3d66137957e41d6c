//! Lets one recurrence give means and distributions, in any kind of number.

use super::Ring;

/// What is known of a random count: its mean (any [`Ring`]) or its whole distribution.
pub trait Tally: Clone {
    type Chance: Ring;

    fn certain(count: u64) -> Self;
    /// The count plus a constant.
    fn shifted(self, count: u64) -> Self;
    /// Adds one frustrated diner, if those are counted too.
    fn frustrated(self) -> Self {
        self
    }
    /// The sum of two independent counts.
    fn and(&self, other: &Self) -> Self;
    /// The mixture that is each of the `parts` with its chance.
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a Self::Chance, Self)>) -> Self;
}

impl<R: Ring> Tally for R {
    type Chance = R;

    fn certain(count: u64) -> Self {
        R::whole(count)
    }
    fn shifted(self, count: u64) -> Self {
        if count == 0 { self } else { self.plus(&R::whole(count)) }
    }
    fn and(&self, other: &Self) -> Self {
        self.plus(other)
    }
    #[inline]
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a R, Self)>) -> Self {
        let mut mean = R::zero();
        for (chance, part) in parts {
            mean.add_product(chance, &part);
        }
        mean
    }
}
