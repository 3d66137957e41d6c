//! A finite check that bounds every play on every long row: the upper bound.
//!
//! It looks for a₀, a₁, b₀ and b₁ such that V(k, l, r) ≤ gk + aₗ + bᵣ, where l and r say whether the ends of a row of k
//! seats have a napkin. Three conditions carry that from k = K to all k by induction. They involve only the sum
//! a₁ + b₁, and what a bare end adds: a₀ − a₁ on the left, and b₀ − b₁ on the right.
//!
//! Every rounding goes against the claim, so one that passes is true in exact arithmetic.

use super::sweep::steps;
use crate::engine::context::Context;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Napkins, Odds, Rows, Side, Table};

/// Sixteen roundings: more than any term suffers between the odds and one comparison.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A bare end is put this share above its estimate. It may be worth about 1 where λ is 1e-40, and the rounding of a row
/// with that end must not be charged to the rows without it.
const END_MARGIN: f64 = 1e-13;

/// That at this `price` λ for a diner, long rows are worth no more than the `gain` g a seat. Neither is negative.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub price: f64,
    pub gain: f64,
}

/// The constants of a certificate, which depend on the ends of a row and not on its length.
#[derive(Clone, Copy, Debug)]
pub struct EndValues {
    /// a₁ + b₁.
    napkins: f64,
    /// a₀ − a₁.
    bare_left: f64,
    /// b₀ − b₁.
    bare_right: f64,
}

impl EndValues {
    /// No less than aₗ + bᵣ for this kind of row.
    pub fn above(self, table: Table) -> f64 {
        let Napkins { left, right } = table.ends();
        sum_above([self.napkins, if left { 0.0 } else { self.bare_left }, if right { 0.0 } else { self.bare_right }])
    }
}

/// No less than the exact sum of the numbers that `terms` are rounded from.
pub fn sum_above<const N: usize>(terms: [f64; N]) -> f64 {
    terms.iter().map(|term| term + ROUNDING * term.abs()).sum()
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

/// No less than V, for every row of up to `longest` seats.
pub fn values_above(odds: &Odds<f64>, price: f64, longest: u64, context: &Context) -> Result<Rows<f64>> {
    Rows::up_to(longest, context, |rows, gap| {
        let best = largest((1..=gap.length).map(|place| rows.seating_at(odds, gap, place)));
        sum_above([best, -price]).max(0.0)
    })
}

impl Claim {
    /// The bound on the napkinless per diner, (g + λd)/d.
    pub fn proportion_at(self, density: f64) -> f64 {
        if self.gain == 0.0 { self.price } else { sum_above([self.price, self.gain / density]) }
    }

    /// Constants that meet the three conditions with K = `reach`, if any are found.
    pub fn certify(self, odds: &Odds<f64>, reach: u64, context: &Context) -> Result<Option<EndValues>> {
        let values = values_above(odds, self.price, 2 * reach, context)?;
        // The most by which rows of K to 2K seats pass gk, once their bare ends are allowed these amounts.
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
        // Condition 3. A diner who takes the left napkin bares the right end of a row.
        let p = odds.of_taking(Side::Left);
        let q = odds.of_taking(Side::Right);
        let holds = sum_above([ends, p * right, q * left, -self.price, -self.gain]) <= 0.0;
        Ok(holds.then_some(EndValues { napkins: ends, bare_left: left, bare_right: right }))
    }

    /// Condition 2: the value of a bare end that is nearest to `estimate`, and lets no step gain more than g a seat.
    /// A step from a bare end may give that value up, and one from a napkin may win it.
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
