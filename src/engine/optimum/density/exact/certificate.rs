//! The numbers that meet the three conditions of docs/density.md exactly.

use super::values::Values;
use crate::engine::context::Context;
use crate::engine::number::{Divisible, Fraction, Ring, Scalar};
use crate::engine::optimum::density::sweep::steps;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows, Side, Table};

/// That V(k, l, r) ≤ gk + aₗ + bᵣ for every k ≥ K.
#[derive(Clone, Debug)]
pub struct Certificate {
    /// K, λ and g.
    pub reach: u64,
    pub price: Fraction,
    pub gain: Fraction,
    /// a and b, each for a bare end and then for a napkin.
    pub left: [Fraction; 2],
    pub right: [Fraction; 2],
}

/// What a bare end may add to a napkin. An end of the interval that is missing is infinite.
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
    /// For the `price` and the `gain` of the best plan, if K = `reach` is enough.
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

        // Condition 2. A step from a bare end may give up what that end adds, and one from a napkin may win it.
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

        // Condition 1 sets a₁ + b₁, from the most by which each kind of row passes gk.
        let [inner, left, right, outer] = Table::ROWS.map(|table| {
            let excess = |seats| beyond_gain(&values.of(Gap::new(table, seats)), seats);
            (reach + 1..=2 * reach).map(excess).fold(excess(reach), Fraction::larger)
        });
        let with_right_napkin = |alpha: &Fraction| outer.clone().larger(right.minus(alpha));
        let with_right_bare = |alpha: &Fraction| left.clone().larger(inner.minus(alpha));
        // The best sweep leaves its own end no choice. The other end is best at the difference that it makes.
        let (alpha, beta) = (at_left.an_end(), at_right.an_end());
        let best_beta = at_right.nearest(with_right_bare(&alpha).minus(&with_right_napkin(&alpha)));
        let best_alpha = right.clone().larger(inner.minus(&beta)).minus(&outer.clone().larger(left.minus(&beta)));

        Ok([(alpha, best_beta), (at_left.nearest(best_alpha), beta)].into_iter().find_map(|(alpha, beta)| {
            let ends = with_right_napkin(&alpha).larger(with_right_bare(&alpha).minus(&beta));
            // Condition 3.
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
