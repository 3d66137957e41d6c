//! How surely a choice between seats was made.

/// Whether ties were decided exactly. The variants are ordered so that the larger of two holds for both together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ties {
    /// The best seats are just those of exact arithmetic.
    Exact,
    /// Seats that rounding could not tell apart were taken as tied.
    Approximate,
}

impl Ties {
    /// The ties of a choice where rounded values ruled out all but this many seats. A single one is surely the best.
    pub fn among(contenders: usize) -> Self {
        if contenders > 1 { Self::Approximate } else { Self::Exact }
    }
}
