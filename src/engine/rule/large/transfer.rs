//! The generating function F(x) = E[x^count] of a long gap, as the matrix product weights(x)·step(x)^periods·start(x).
//!
//! Fix a length, the *level*. Cut after cut, a long row comes to a last row at or above that level. Only a few can be
//! that last one, and they are the states. `weights` takes the gap to the states at a level just below it, `step` takes
//! the states down by one period, and `start` holds their own generating functions at the lowest level.

use std::collections::BTreeMap;

use twofloat::TwoFloat;

use super::matrix::{Entry, Matrix};
use crate::engine::context::Context;
use crate::engine::number::{ByCount, Fraction, Number, Ring, Tally};
use crate::engine::refusal::Result;
use crate::engine::rule::Rule;
use crate::engine::table::{Gap, Habits, Odds, Rows};

/// A distribution in floats of double length, since the error of a chance is multiplied by the number of periods.
type Precise = ByCount<TwoFloat>;

/// A matrix of polynomials in x.
pub struct Polynomials {
    rows: usize,
    columns: usize,
    /// The entries that are not 0: the row, the column, and the coefficients from the highest power down.
    pub entries: Vec<(usize, usize, Vec<TwoFloat>)>,
}

impl Polynomials {
    fn at<E: Entry>(&self, x: E) -> Matrix<E> {
        let mut values = vec![E::ZERO; self.rows * self.columns];
        for (row, column, coefficients) in &self.entries {
            let horner = |sum: E, coefficient: &TwoFloat| sum * x + E::from_chance(coefficient.hi());
            values[row * self.columns + column] = coefficients.iter().fold(E::ZERO, horner);
        }
        Matrix::new(self.columns, values, 0.0)
    }
}

pub struct Transfer {
    weights: Polynomials,
    pub step: Polynomials,
    start: Polynomials,
    pub periods: u64,
}

/// Follows the cuts of long rows, and numbers the states as it meets them.
struct Descent<'a> {
    rule: &'a Rule,
    odds: Odds<TwoFloat>,
    pieces: Rows<Precise>,
    /// The states met so far. The length of each is the number of its seats above the level.
    states: Vec<Gap>,
}

impl Descent<'_> {
    /// The ways from `gap` to a state at `level`: that state, the chance, and the count on the way.
    fn ways(&self, gap: Gap, level: u64) -> Vec<(Gap, TwoFloat, Precise)> {
        let mut ways = Vec::new();
        for cut in self.rule.cuts(&self.odds, &self.pieces, gap) {
            if cut.rest.length < level {
                return vec![(Gap::new(gap.table, gap.length - level), Ring::one(), Precise::certain(0))];
            }
            let further = self.ways(cut.rest, level).into_iter();
            ways.extend(further.map(|(state, chance, count)| (state, chance * cut.chance, count.and(&cut.count))));
        }
        ways
    }

    /// The entries of one `row` of a matrix: the ways from `gap`, summed for each state.
    fn entries(&mut self, row: usize, gap: Gap, level: u64) -> Vec<(usize, usize, Vec<TwoFloat>)> {
        let mut by_state = BTreeMap::<Gap, Vec<_>>::new();
        for (state, chance, count) in self.ways(gap, level) {
            by_state.entry(state).or_default().push((chance, count));
        }
        let entry = |(state, ways): (Gap, Vec<(TwoFloat, Precise)>)| {
            let column = self.states.iter().position(|known| *known == state).unwrap_or_else(|| {
                self.states.push(state);
                self.states.len() - 1
            });
            let sum = Precise::mix(ways.iter().map(|(chance, count)| (chance, count.clone())));
            (row, column, sum.descending().collect())
        };
        by_state.into_iter().map(entry).collect()
    }
}

fn in_double_length(chance: &Fraction) -> TwoFloat {
    let high = chance.float();
    TwoFloat::new_add(high, chance.minus(&Fraction::from_float(high)).float())
}

impl Transfer {
    /// Builds the three matrices for a `gap`, which must be more than twice as long as [`Rule::settled`].
    pub fn new(rule: &Rule, habits: &Habits, gap: Gap, context: &Context) -> Result<Self> {
        let rule = &rule.with_outer_rows_from(habits.commoner_side().other());
        let odds = habits.odds::<Fraction>().map(in_double_length);
        let pieces = rule.rows_up_to(&odds, rule.reach() - 1, context)?;
        let mut descent = Descent { rule, odds, pieces, states: Vec::new() };
        let (top, period) = (gap.length - 1, rule.period());
        let periods = (top - rule.settled()) / period;
        let lowest = top - periods * period;
        let at_level = |state: &Gap, level: u64| Gap::new(state.table, level + state.length);

        let weights = descent.entries(0, gap, top);
        let mut step = Vec::new();
        let mut size = 0;
        while let Some(state) = descent.states.get(size) {
            step.extend(descent.entries(size, at_level(state, lowest + period), lowest));
            size += 1;
        }
        let last_rows: Vec<Gap> = descent.states.iter().map(|state| at_level(state, lowest)).collect();
        let rows = rule.rows::<ByCount<f64>>(&habits.odds(), &last_rows, context)?;
        let start = |(row, gap): (usize, &Gap)| (row, 0, rows.row(*gap).descending().map(TwoFloat::from).collect());
        Ok(Self {
            weights: Polynomials { rows: 1, columns: size, entries: weights },
            step: Polynomials { rows: size, columns: size, entries: step },
            start: Polynomials { rows: size, columns: 1, entries: last_rows.iter().enumerate().map(start).collect() },
            periods,
        })
    }

    pub fn factors<E: Entry>(&self, x: E) -> [Matrix<E>; 3] {
        [&self.weights, &self.step, &self.start].map(|factor| factor.at(x))
    }

    /// F(x) as a mantissa and a power of two. Its rounding error grows in proportion to the number of periods.
    pub fn at<E: Entry>(&self, x: E) -> (E, f64) {
        let [weights, step, start] = self.factors(x);
        let value = weights.times(&step.power_times(self.periods, start));
        (value.entries[0], value.exponent)
    }
}
