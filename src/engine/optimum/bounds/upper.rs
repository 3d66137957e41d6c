//! The upper bound. Charge λ ≥ 0 for each diner, and let V(gap) be a gap's best expected count less those charges.
//!
//! No play of d diners has an expected count above Σ V(gap) + λd, whatever λ is: see (∗) in docs/density.md.
//! The best λ is found in plain floats. The bound at that λ is then computed with every rounding taken upward.

use std::collections::BTreeMap;

use super::MAX_EMPTY_SEATS;
use crate::engine::context::Context;
use crate::engine::number::Tally;
use crate::engine::optimum::density::certificate::{Claim, EndValues, sum_above, values_above};
use crate::engine::optimum::density::{self, BestAtPrice, MAX_REACH, Payoff, Priced, balancing_price};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Odds, Table};

/// No play has an expected count above `high`, which is the bound at λ = `price`.
#[derive(Clone, Copy, Debug)]
pub struct UpperBound {
    pub high: f64,
    pub price: f64,
}

/// The best play of all the gaps at one price.
#[derive(Clone, Copy)]
struct PricedPlay {
    price: f64,
    payoff: Payoff,
}

impl PricedPlay {
    /// A diner adds at most 1 to the count, so at this price it is best to seat nobody.
    const IDLE: Self = Self { price: 1.0, payoff: Payoff { napkinless: 0.0, diners: 0.0 } };
}

impl BestAtPrice for PricedPlay {
    fn price(&self) -> f64 {
        self.price
    }

    fn payoff(&self) -> Payoff {
        self.payoff
    }
}

impl UpperBound {
    /// Bounds the count among the `diners` to come. `gaps` maps each gap to its number of copies.
    ///
    /// If a gap is too long to tabulate, only prices at which V does not grow with the length are tried. A certificate
    /// then bounds V for all long rows at once.
    pub fn new(habits: &Habits, gaps: &BTreeMap<Gap, u64>, diners: u64, context: &Context) -> Result<Self> {
        let odds = habits.odds();
        let tabulated = tabulated_length(gaps);
        let is_too_long = gaps.keys().any(|gap| gap.length > tabulated);
        let least_price = if is_too_long { density::bounds(habits, 0.0, context)?.high } else { 0.0 };

        let best_at = |price| best_play(&odds, gaps, price, tabulated, context);
        let dense = best_at(least_price)?;
        let mut price = least_price;
        if dense.payoff.diners > diners as f64 {
            (price, _) = balancing_price([dense, PricedPlay::IDLE], diners as f64, best_at)?;
        }
        let mut long_rows = None;
        if is_too_long {
            let (certified_price, ends) = certify(&odds, price, context)?;
            (price, long_rows) = (certified_price, Some(ends));
        }

        let values = values_above(&odds, price, tabulated, context)?;
        let of_row = |row: Gap| match long_rows {
            Some(ends) if row.length > tabulated => ends.above(row.table),
            _ => *values.row(row),
        };
        let of_gap = |gap: Gap| match gap.table {
            Table::Circle => {
                let seated = f64::mix(odds.splits(gap, 1).map(|(chance, split)| (chance, of_row(split.right))));
                sum_above([seated, -price]).max(0.0)
            }
            _ => of_row(gap),
        };
        let terms = gaps.iter().map(|(gap, copies)| of_gap(*gap) * *copies as f64).chain([price * diners as f64]);
        Ok(Self { high: terms.fold(0.0, |sum, term| sum_above([sum, term])), price })
    }

    /// The bound on the final count, when `so_far` diners are without a napkin already.
    pub fn shifted(self, so_far: u64) -> Self {
        if so_far == 0 { self } else { Self { high: sum_above([self.high, so_far as f64]), ..self } }
    }
}

/// The seats of the longest row whose value is computed for these `gaps`.
pub fn tabulated_length(gaps: &BTreeMap<Gap, u64>) -> u64 {
    let longest = gaps.keys().last().map_or(0, |gap| gap.length);
    if longest > MAX_EMPTY_SEATS { 2 * MAX_REACH } else { longest }
}

/// The best play of all the `gaps` at `price`. A gap of more than `tabulated` seats is played as if it had so many.
fn best_play(
    odds: &Odds<f64>,
    gaps: &BTreeMap<Gap, u64>,
    price: f64,
    tabulated: u64,
    context: &Context,
) -> Result<PricedPlay> {
    let rows = Priced::new(odds, price, tabulated, context)?.payoffs;
    let mut total = Payoff::default();
    for (gap, copies) in gaps {
        let payoff = rows.of(odds, Gap::new(gap.table, gap.length.min(tabulated)));
        // The payoff of a circle leaves out its first diner, who is charged too and need not be seated.
        let payoff = if gap.table == Table::Circle { payoff.and_a_diner() } else { payoff };
        if payoff.beats(&Payoff::default(), &price) {
            total = total.and(&payoff.scaled(&(*copies as f64)));
        }
    }
    Ok(PricedPlay { price, payoff: total })
}

/// Raises the price from `least` until V of every long row is bounded by constants for its ends. Returns both.
fn certify(odds: &Odds<f64>, least: f64, context: &Context) -> Result<(f64, EndValues)> {
    for price in density::margins().map(|margin| least * margin) {
        if let Some(ends) = (Claim { price, gain: 0.0 }).certify(odds, MAX_REACH, context)? {
            return Ok((price, ends));
        }
    }
    Err(Refusal::Internal("no price bounds the long gaps"))
}
