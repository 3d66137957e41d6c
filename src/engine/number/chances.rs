//! What is asked of a distribution, short of the whole list.

use super::{Number, Ring, Ties};

/// The chance of one count, of that many or fewer, and of that many or more.
#[derive(Clone, Debug)]
pub struct Point<N> {
    pub probability: N,
    pub cumulative: N,
    pub at_least: N,
}

impl<N: Number> Point<N> {
    /// Caps `probability` at both tails. They include it, but rounding can take a float just past them.
    pub fn new(probability: N, cumulative: N, at_least: N) -> Self {
        let least = [&cumulative, &at_least].into_iter().fold(&probability, |a, b| if b < a { b } else { a });
        Self { probability: least.clone(), cumulative, at_least }
    }
}

/// A distribution that is read one count at a time.
pub trait Chances<N> {
    fn at(&self, count: u64) -> Point<N>;

    /// The largest count that is possible, however unlikely.
    fn most(&self) -> u64;

    /// Whether the seats that lead to these chances were chosen exactly, or with approximate ties.
    fn ties(&self) -> Ties;
}

/// The cumulants κ₂ (the variance), κ₃ and κ₄. Cumulants of independent counts add.
#[derive(Clone, Debug)]
pub struct Cumulants<N>(pub [N; 3]);

impl<N: Number> Cumulants<N> {
    pub fn zero() -> Self {
        Self([(); 3].map(|()| N::zero()))
    }

    /// The cumulants of a count X from its moments E[(X − x₀)ᵏ] for k = 1 to 4, about any one point x₀.
    pub fn from_moments([a, b, c, d]: [N; 4]) -> Self {
        let times = |factor: u64, x: &N, y: &N| N::whole(factor).times(x).times(y);
        let square = a.times(&a);
        let second = b.minus(&square);
        let third = c.minus(&times(3, &a, &second)).minus(&a.times(&square));
        let central = d.minus(&times(4, &a, &third)).minus(&times(6, &square, &second)).minus(&square.times(&square));
        let fourth = central.minus(&times(3, &second, &second));
        Self([second, third, fourth])
    }

    pub fn add_copies(&mut self, copies: u64, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, term)| sum.add_product(&Ring::whole(copies), term));
    }

    pub fn variance(&self) -> &N {
        &self.0[0]
    }

    /// The skewness κ₃/κ₂^(3/2) and the excess kurtosis κ₄/κ₂², for the cumulants κ, unless the count is certain.
    /// Dividing twice keeps a tiny variance from underflowing.
    pub fn skewness_and_excess_kurtosis(&self) -> Option<(f64, N)> {
        let [variance, third, fourth] = &self.0;
        (*variance > N::zero())
            .then(|| (third.over(variance).float() / variance.float().sqrt(), fourth.over(variance).over(variance)))
    }
}
