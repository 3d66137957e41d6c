//! Optimal play on a large table with fewer diners than seats, which the paper's section 6.2 leaves open.
//!
//! Charge a price λ for each diner, and let any gap stay unfilled. Gaps then no longer compete, and each has a value V
//! (`priced`). A `sweep` works along a row, and the `plan` shares the table between two of them: a lower bound. The
//! `certificate` shows that V grows by at most g a seat, so no play leaves more than g + λd napkinless a seat at
//! density d: an upper bound. docs/density.md has the proof. These modules use floats, and `exact` uses fractions.

pub mod certificate;
pub mod exact;
mod plan;
mod priced;
mod sweep;

pub use exact::Certificate;
pub use plan::{Part, Plan};
pub use priced::{BestAtPrice, Payoff, Priced, balancing_price};
pub use sweep::Sweep;

use crate::engine::context::Context;
use crate::engine::refusal::Result;
use crate::engine::table::Habits;
use certificate::Claim;

/// The values of K that are tried in turn: a sweep leaves fewer than K seats behind a diner. What longer pieces would
/// add falls geometrically, and slowest at p = 1/2, where it halves with every two seats. So the last leaves 2⁻⁴⁷.
const REACHES: [u64; 5] = [6, 12, 24, 48, MAX_REACH];
pub const MAX_REACH: u64 = 96;

/// The relative margin by which the claimed price and gain exceed the plan's, to leave room for rounding.
const MARGIN: f64 = 1e-12;

/// Bounds on the share of diners whom optimal play leaves napkinless.
pub struct ShareBounds {
    /// The plan that reaches the lower bound.
    pub plan: Plan,
    pub high: f64,
}

/// The factors by which a claim is raised in turn, until it is certified.
pub fn margins() -> impl Iterator<Item = f64> {
    (0..=f64::MANTISSA_DIGITS as i32).map(|doubled| 1.0 + MARGIN * 2f64.powi(doubled))
}

/// The bounds at a `density` from 0 to 1.
pub fn bounds(habits: &Habits, density: f64, context: &Context) -> Result<ShareBounds> {
    bounds_within(&REACHES, habits, density, context)
}

/// Stops at the first of the `reaches` whose plan is certified. If none is, the margin grows until a claim holds.
pub fn bounds_within(reaches: &[u64], habits: &Habits, density: f64, context: &Context) -> Result<ShareBounds> {
    let odds = habits.odds();
    let mut bounds = ShareBounds { plan: Plan::default(), high: 1.0 };
    for reach in reaches {
        bounds.plan = Plan::new(&odds, *reach, density, context)?;
        if habits.p.rarer().is_zero() {
            // All diners reach the same way, so each finds that napkin.
            return Ok(ShareBounds { high: 0.0, ..bounds });
        }
        for margin in margins().take(if reaches.last() == Some(reach) { usize::MAX } else { 1 }) {
            let claim = Claim { price: bounds.plan.price * margin, gain: bounds.plan.gain * margin };
            if claim.certify(&odds, *reach, context)?.is_some() {
                return Ok(ShareBounds { high: claim.proportion_at(density).min(1.0), ..bounds });
            }
        }
    }
    Ok(bounds)
}
