//! A strategy's proportion of napkinless diners as the table grows.

use crate::engine::context::Context;
use crate::engine::number::{ACCURACY, Probability};
use crate::engine::optimum::density::{self, Bounds, Part};
use crate::engine::refusal::Result;
use crate::engine::rule::PerSeat;
use crate::engine::table::Habits;

/// What a limit rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Proved,
    /// Read off a finite computation.
    Computed,
}

#[derive(Clone, Debug)]
pub struct Limit {
    /// None where the proportion oscillates between `low` and `high`, or is only known to lie there.
    pub proportion: Option<f64>,
    pub low: f64,
    pub high: f64,
    /// Per seat.
    pub variance: Option<f64>,
    pub basis: Basis,
    /// The sweeps that reach `low`, if that is how it is reached.
    pub plan: Vec<Part>,
}

impl Limit {
    pub fn at(proportion: f64) -> Self {
        Self { proportion: Some(proportion), basis: Basis::Proved, ..Self::between(proportion, proportion) }
    }

    pub fn between(low: f64, high: f64) -> Self {
        Self { proportion: None, low, high, variance: None, basis: Basis::Computed, plan: Vec::new() }
    }

    /// From what the best sweeps reach to what is certified for any play.
    pub fn swept(habits: &Habits, density: &Probability, context: &Context) -> Result<Self> {
        density::bounds(habits, density.to(), context).map(Self::from)
    }
}

impl From<Bounds> for Limit {
    fn from(Bounds { plan, high }: Bounds) -> Self {
        let low = plan.proportion;
        let do_meet = high - low <= ACCURACY * low;
        Self { proportion: do_meet.then_some(low), plan: plan.parts, ..Self::between(low, high) }
    }
}

impl From<PerSeat<f64>> for Limit {
    fn from(per_seat: PerSeat<f64>) -> Self {
        Self { variance: Some(per_seat.variance), ..Self::at(per_seat.mean) }
    }
}
