//! A strategy's proportion of napkinless diners as the table grows.

use crate::engine::optimum::traps::Moments;

/// What a limit rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Proved,
    /// Read off a finite computation.
    Computed,
    /// A pattern seen in finite tables, with no proof.
    Observed,
}

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// None where the proportion oscillates between `low` and `high`.
    pub proportion: Option<f64>,
    pub low: f64,
    pub high: f64,
    /// Per seat.
    pub variance: Option<f64>,
    pub basis: Basis,
}

impl Limit {
    pub fn at(proportion: f64) -> Self {
        Self { proportion: Some(proportion), low: proportion, high: proportion, variance: None, basis: Basis::Proved }
    }
}

impl From<Moments> for Limit {
    fn from(per_seat: Moments) -> Self {
        Self { variance: Some(per_seat.variance), ..Self::at(per_seat.mean) }
    }
}
