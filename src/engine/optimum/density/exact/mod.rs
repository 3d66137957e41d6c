//! The limit at a density in fractions, with the certificate that proves it.
//!
//! Floats cannot choose the plan: at p = 1/100, neighbouring corners of the hull differ by less than their rounding. So
//! sweeps are compared in integers. `values` finds the best play in short rows at a price, and `hull` the best two
//! sweeps with that play, which give the next price. Once the price stops changing, `certificate` proves it right.

mod certificate;
mod hull;
mod values;

use super::plan::endless_price;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Divisible, Fraction, Probability, Ring};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::Habits;
pub use certificate::Certificate;
use hull::Edge;
pub use hull::Sweep;
use values::Values;

/// The maximum of K, and of K times the digits of p and f. A sweep leaves fewer than K seats behind a diner.
pub const MAX_REACH: u64 = 420;
pub const MAX_REACH_DIGITS: u64 = 1440;

/// The first K that is tried. Each later one is twice as large.
const FIRST_REACH: u64 = 6;

/// The part of K that does not depend on the density: enough for the sweeps of a full table, and for any certificate.
const SPARE_REACH: u64 = 18;

/// The first price is min(p, q) divided by this. It leaves useless gaps empty, and breaks ties toward fewer diners.
const TOKEN_ODDS: u64 = 1 << 20;

/// The weights of two costs: one that grows with K², and one that grows with the square of K times the digits.
const COST_AT_MAX_REACH: f64 = 0.6;
const COST_OF_SPARE_REACH: f64 = 0.05;

pub struct Optimum {
    pub proportion: Fraction,
    /// Each sweep, the denser first, with the share of the table that it covers.
    pub plan: Vec<(Sweep, Fraction)>,
    pub certificate: Certificate,
}

/// A K that has always been enough: [`SPARE_REACH`] + max(0, 1/d − s)/(pq) at density d, where q = 1 − p and s is 2, or
/// 1 with French diners. A round of 1/(pq) diners takes 1/(pq·d) seats, and its steps from a bare end use about s/(pq)
/// of them. The step from a napkin leaves the rest behind.
fn reach(habits: &Habits, density: &Probability) -> u64 {
    if density.is_zero() || habits.p.rarer().is_zero() {
        return SPARE_REACH;
    }
    let (p, q) = habits.sides::<f64>();
    let spare_seats = density.complement().to::<f64>() / density.to::<f64>() - f64::from(!habits.has_french());
    SPARE_REACH.saturating_add((spare_seats / (p * q)).round() as u64)
}

fn max_reach(habits: &Habits) -> u64 {
    MAX_REACH.min(MAX_REACH_DIGITS / habits.digits())
}

pub fn admit(habits: &Habits, density: &Probability) -> Result<Cost> {
    let (reach, digits) = (reach(habits, density), habits.digits());
    if reach > max_reach(habits) {
        return Err(Refusal::SweepsTooLong);
    }
    let length = Cost::share(reach * digits, MAX_REACH_DIGITS).0;
    let long = COST_AT_MAX_REACH * Cost::share(reach, MAX_REACH).0.powi(2) * (0.5 + 0.5 * length);
    Ok(Cost(long + COST_OF_SPARE_REACH * length.powi(2)))
}

pub fn optimum(habits: &Habits, density: &Probability, context: &Context) -> Result<Optimum> {
    let odds = habits.odds::<Fraction>();
    let bounds = [reach(habits, density), max_reach(habits)];
    let longer = |reach: &u64| bounds.into_iter().find(|bound| reach < bound).map(|bound| bound.min(2 * reach));
    let mut edge = Edge::new(density);
    let mut price = habits.p.rarer().to::<Fraction>().over(&Fraction::whole(TOKEN_ODDS));
    let mut gain = Fraction::zero();
    for reach in std::iter::successors(Some(FIRST_REACH), longer) {
        let pieces = |price: &Fraction| Values::new(&odds, price, reach - 1, context)?.payoffs(&odds, context);
        if density.is_zero() {
            price = endless_price(&odds, reach, pieces)?;
        } else {
            while edge.improve(&hull::sweeps(&odds, &pieces(&price)?, reach, &price, &gain), context)? {
                (price, gain) = (edge.price(), edge.gain());
            }
            (price, gain) = (edge.price(), edge.gain());
        }
        if let Some(certificate) = Certificate::find(&odds, reach, &price, &gain, context)? {
            let proportion = if gain.is_zero() { price } else { price.plus(&gain.over(&density.to())).reduced() };
            return Ok(Optimum { proportion, plan: edge.plan(), certificate });
        }
    }
    Err(Refusal::SweepsTooLong)
}
