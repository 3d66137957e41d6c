//! How surely a choice between seats was made.

/// Ordered so that the larger of two is what holds for both together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ties {
    /// The best seats are just those of exact arithmetic.
    Exact,
    /// Seats that rounding could not tell apart were taken as tied.
    Approximate,
}

impl Ties {
    /// For the seats that are left after rounded values ruled out the others. One of them is the best.
    pub fn among(contenders: usize) -> Self {
        if contenders > 1 { Self::Approximate } else { Self::Exact }
    }
}
