//! The certificate in fractions. The header of `density/certificate.rs` states its three conditions.

use super::values::Values;
use crate::engine::context::Context;
use crate::engine::number::{Divisible, Fraction, Ring, Scalar};
use crate::engine::optimum::density::sweep::steps;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows, Side, Table};

/// A proof that V(k, l, r) ≤ gk + aₗ + bᵣ for all k ≥ K, with K = `reach` and g = `gain`. V is the best expected count,
/// less `price` for each diner, in a row of k seats. l and r are 1 for an end with a napkin, and 0 for a bare one.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub reach: u64,
    pub price: Fraction,
    pub gain: Fraction,
    /// `left` is [a₀, a₁], and `right` is [b₀, b₁].
    pub left: [Fraction; 2],
    pub right: [Fraction; 2],
}

/// The allowed values of α = a₀ − a₁ or β = b₀ − b₁, which a bare end adds. A missing bound is infinite.
#[derive(Default)]
struct Interval {
    least: Option<Fraction>,
    most: Option<Fraction>,
}

impl Interval {
    fn holds(&self, value: &Fraction) -> bool {
        self.least.as_ref().is_none_or(|least| least <= value) && self.most.as_ref().is_none_or(|most| value <= most)
    }

    fn nearest(&self, value: Fraction) -> Fraction {
        let raised = self.least.iter().cloned().fold(value, Fraction::larger);
        self.most.clone().filter(|most| *most < raised).unwrap_or(raised)
    }

    fn an_end(&self) -> Fraction {
        self.least.clone().or(self.most.clone()).unwrap_or_else(Fraction::zero)
    }
}

impl Certificate {
    /// Finds a certificate for the `price` and the `gain` of the best plan, if K = `reach` is enough.
    pub fn find(
        odds: &Odds<Fraction>,
        reach: u64,
        price: &Fraction,
        gain: &Fraction,
        context: &Context,
    ) -> Result<Option<Self>> {
        let values = Values::new(odds, price, 2 * reach, context)?;
        let pieces = Rows::up_to(reach, context, |_, row| values.of(row))?;
        let beyond_gain = |value: &Fraction, seats: u64| value.minus(&gain.times(&Fraction::whole(seats)));

        // Condition 2. Steps from a bare end bound α or β from below, and steps from a napkin bound it from above.
        let interval = |toward| {
            let mut interval = Interval::default();
            for has_napkin in [false, true] {
                for step in steps(odds, &pieces, reach, toward, has_napkin) {
                    let lead = beyond_gain(&step.count.minus(price), step.leave + 1);
                    match if has_napkin { step.to_bare } else { step.to_napkin } {
                        change if change.is_zero() && lead > Fraction::zero() => return None,
                        change if change.is_zero() => {}
                        change if has_napkin => {
                            let most = Fraction::zero().minus(&lead).over(&change);
                            interval.most = interval.most.filter(|known| *known < most).or(Some(most));
                        }
                        change => {
                            interval.least = Some(interval.least.into_iter().fold(lead.over(&change), Fraction::larger))
                        }
                    }
                }
            }
            Some(interval)
        };
        let Some((at_left, at_right)) = interval(Side::Right).zip(interval(Side::Left)) else { return Ok(None) };

        // Condition 1 sets a₁ + b₁, from the maximum of V − gk over K ≤ k ≤ 2K for each kind of row.
        let [inner, left, right, outer] = Table::ROWS.map(|table| {
            let excess = |seats| beyond_gain(&values.of(Gap::new(table, seats)), seats);
            (reach + 1..=2 * reach).map(excess).fold(excess(reach), Fraction::larger)
        });
        let with_right_napkin = |alpha: &Fraction| outer.clone().larger(right.minus(alpha));
        let with_right_bare = |alpha: &Fraction| left.clone().larger(inner.minus(alpha));
        // The best sweep fixes one of α and β. The other is best at what baring its end adds to that maximum.
        let (alpha, beta) = (at_left.an_end(), at_right.an_end());
        let best_beta = at_right.nearest(with_right_bare(&alpha).minus(&with_right_napkin(&alpha)));
        let best_alpha = right.clone().larger(inner.minus(&beta)).minus(&outer.clone().larger(left.minus(&beta)));

        Ok([(alpha, best_beta), (at_left.nearest(best_alpha), beta)].into_iter().find_map(|(alpha, beta)| {
            let ends = with_right_napkin(&alpha).larger(with_right_bare(&alpha).minus(&beta));
            // Condition 3: a₁ + b₁ + pβ + qα ≤ `price` + g, where p and q are the chances of preferring left and right.
            let split =
                ends.plus(&odds.of_taking(Side::Left).times(&beta)).plus(&odds.of_taking(Side::Right).times(&alpha));
            (at_left.holds(&alpha) && at_right.holds(&beta) && split <= price.plus(gain)).then(|| Self {
                reach,
                price: price.clone(),
                gain: gain.clone(),
                left: [ends.plus(&beta).plus(&alpha).reduced(), ends.plus(&beta).reduced()],
                right: [Fraction::zero(), Fraction::zero().minus(&beta).reduced()],
            })
        }))
    }
}
