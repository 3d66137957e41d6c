//! A finite check that bounds every play on every long row: the upper bound.
//!
//! V(k, l, r) is the best expected count, less λ for each diner, in a row of k seats; l and r are 1 for an end with a
//! napkin and 0 for a bare one. V(k, l, r) ≤ gk + aₗ + bᵣ follows for all k ≥ K, by induction, from three conditions:
//! 1. The bound holds for K ≤ k ≤ 2K.
//! 2. Each step that leaves j < K seats at a left end e has c + ta₁ + (1 − t)a₀ ≤ g(j + 1) + aₑ, and likewise b on the
//!    right. Here c = −λ + E[napkinless + V(piece left behind)], and t is the chance of leaving a napkin ahead.
//! 3. −λ + p(b₀ + a₁) + q(b₁ + a₀) ≤ g, where a diner prefers the left with chance p and the right with chance q.
//!
//! Every rounding goes against the claim, so one that passes is true in exact arithmetic.

use super::sweep::steps;
use crate::engine::context::Context;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Napkins, Odds, Rows, Side, Table};

/// The relative error of sixteen roundings: more than any term suffers between the odds and one comparison.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The value of a bare end is put this share above its estimate. That value may be about 1 where λ is 1e-40, and the
/// rounding of a row with that end must not be charged to the rows without it.
const END_MARGIN: f64 = 1e-13;

/// The claim that, at the `price` λ ≥ 0 for a diner, V grows by at most the `gain` g ≥ 0 for each seat of a long row.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub price: f64,
    pub gain: f64,
}

/// The constants that the conditions involve: `napkins` = a₁ + b₁, `bare_left` = a₀ − a₁ and `bare_right` = b₀ − b₁.
#[derive(Clone, Copy, Debug)]
pub struct EndValues {
    napkins: f64,
    bare_left: f64,
    bare_right: f64,
}

impl EndValues {
    /// An upper bound on aₗ + bᵣ for this kind of row.
    pub fn above(self, table: Table) -> f64 {
        let Napkins { left, right } = table.ends();
        sum_above([self.napkins, if left { 0.0 } else { self.bare_left }, if right { 0.0 } else { self.bare_right }])
    }
}

/// An upper bound on the exact sum of the numbers that `terms` are rounded from.
pub fn sum_above<const N: usize>(terms: [f64; N]) -> f64 {
    terms.iter().map(|term| term + ROUNDING * term.abs()).sum()
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

/// An upper bound on V for every row of up to `longest` seats.
pub fn values_above(odds: &Odds<f64>, price: f64, longest: u64, context: &Context) -> Result<Rows<f64>> {
    Rows::up_to(longest, context, |rows, gap| {
        let best = largest((1..=gap.length).map(|place| rows.seating_at(odds, gap, place)));
        sum_above([best, -price]).max(0.0)
    })
}

impl Claim {
    /// The bound on the napkinless per diner at the density d, which is λ + g/d.
    pub fn proportion_at(self, density: f64) -> f64 {
        if self.gain == 0.0 { self.price } else { sum_above([self.price, self.gain / density]) }
    }

    /// Constants that meet the three conditions with K = `reach`, if any are found.
    pub fn certify(self, odds: &Odds<f64>, reach: u64, context: &Context) -> Result<Option<EndValues>> {
        let values = values_above(odds, self.price, 2 * reach, context)?;
        // The maximum of V − gk − `left` − `right` over the rows of this kind with K ≤ k ≤ 2K.
        let excess = |table: Table, left: f64, right: f64| {
            let of_length = |k| sum_above([*values.row(Gap::new(table, k)), -self.gain * k as f64, -left, -right]);
            largest((reach..=2 * reach).map(of_length))
        };
        let outer = excess(Table::Outer, 0.0, 0.0);
        let bare_end = |toward, table| self.bare_end(odds, &values, reach, toward, excess(table, 0.0, 0.0) - outer);
        let Some((left, right)) = bare_end(Side::Right, Table::Right).zip(bare_end(Side::Left, Table::Left)) else {
            return Ok(None);
        };
        // Condition 1 sets a₁ + b₁.
        let bare_rows = [(Table::Right, left, 0.0), (Table::Left, 0.0, right), (Table::Inner, left, right)];
        let ends = largest(bare_rows.into_iter().map(|(table, left, right)| excess(table, left, right))).max(outer);
        // Condition 3, as a₁ + b₁ + p(b₀ − b₁) + q(a₀ − a₁) ≤ λ + g. Taking the left napkin bares a piece's right end.
        let p = odds.of_taking(Side::Left);
        let q = odds.of_taking(Side::Right);
        let holds = sum_above([ends, p * right, q * left, -self.price, -self.gain]) <= 0.0;
        Ok(holds.then_some(EndValues { napkins: ends, bare_left: left, bare_right: right }))
    }

    /// Finds the a₀ − a₁ (or b₀ − b₁, going left) that is nearest to `estimate` and meets condition 2, if there is one.
    /// Steps from a bare end bound it from below, and steps from a napkin from above.
    fn bare_end(self, odds: &Odds<f64>, values: &Rows<f64>, reach: u64, toward: Side, estimate: f64) -> Option<f64> {
        let most_per_change = |has_napkin| {
            largest(steps(odds, values, reach, toward, has_napkin).map(|step| {
                let change = if has_napkin { step.to_bare } else { step.to_napkin };
                sum_above([step.count, -self.price, -self.gain * (step.leave + 1) as f64]) / change
            }))
        };
        let least = most_per_change(false);
        let most = -most_per_change(true);
        let wanted = estimate.max(least);
        (least <= most).then_some((wanted + END_MARGIN * wanted.abs()).min(most))
    }
}
