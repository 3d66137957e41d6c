//! The largest count that is possible, however unlikely: the degree of the generating function F(x) = E[x^count].

use std::ops::{Add, Mul};

use super::matrix::Entry;
use super::transfer::Transfer;

/// The degree of a polynomial with no negative coefficient, so that nothing cancels. The zero polynomial has None.
#[derive(Clone, Copy)]
struct Degree(Option<u64>);

impl Add for Degree {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Mul for Degree {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0.zip(other.0).and_then(|(ours, theirs)| ours.checked_add(theirs)))
    }
}

impl Entry for Degree {
    const ZERO: Self = Self(None);

    /// Every coefficient has degree 0: a leading one is positive even if it rounds to 0, and the others do not matter.
    fn from_chance(_chance: f64) -> Self {
        Self(Some(0))
    }
    fn size(self) -> f64 {
        f64::from(self.0.is_some())
    }
}

impl Transfer {
    pub fn degree(&self) -> Option<u64> {
        self.at(Degree(Some(1))).0.0
    }
}
