//! The maximal expectation of every row, by the recurrences of the paper's section 2.3.

use crate::engine::context::Context;
use crate::engine::number::{Number, Ring, Scalar};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Napkins, Odds, Rows, Table};

/// A diner adds at most five roundings of ε/2 to a float value. Two values are compared, and a little is spare.
const ROUNDING_PER_SEAT: f64 = 6.0 * f64::EPSILON;

/// The maximal expectation of every row so far, multiplied by `one`.
///
/// A diner at an inside place has both napkins, so that place is worth one term for the seats before it plus one for
/// the seats after it. Each term depends only on the number of those seats and on the napkin at their far end.
pub struct Maxima<S: Scalar> {
    /// Multiplied by `denominator`.
    odds: Odds<S>,
    denominator: S,
    one: S,
    pub rows: Rows<S>,
    /// Indexed by the far napkin, then by the seats; `after` runs backwards so that both are read forwards.
    before: [Vec<S>; 2],
    after: [Vec<S>; 2],
}

/// The largest `before[i] + after[i]`. Independent lanes let the compiler use vector instructions.
fn largest_sum<S: Scalar>(before: &[S], after: &[S]) -> S {
    let (before, before_rest) = before.as_chunks::<8>();
    let (after, after_rest) = after.as_chunks::<8>();
    let mut lanes: [S; 8] = std::array::from_fn(|_| S::zero());
    for (before, after) in before.iter().zip(after) {
        for (lane, best) in lanes.iter_mut().enumerate() {
            *best = std::mem::replace(best, S::zero()).larger(before[lane].plus(&after[lane]));
        }
    }
    before_rest.iter().zip(after_rest).map(|(a, b)| a.plus(b)).chain(lanes).fold(S::zero(), S::larger)
}

impl<S: Scalar> Maxima<S> {
    /// No rows yet, and room for those of up to `longest` seats.
    pub fn empty(odds: Odds<S>, denominator: S, one: S, longest: u64) -> Self {
        let terms = [false, true].map(|_| vec![S::zero(); longest as usize + 1]);
        Self { odds, denominator, one, rows: Rows::new(), before: terms.clone(), after: terms }
    }

    /// Tries every place of every row of up to `longest` seats.
    pub fn searched(odds: Odds<S>, denominator: S, one: S, longest: u64, context: &Context) -> Result<Self> {
        let mut maxima = Self::empty(odds, denominator, one, longest);
        for length in 1..=longest {
            context.check()?;
            let best = Table::ROWS.map(|table| {
                let gap = Gap::new(table, length);
                let (before, after) = maxima.inside_terms(gap);
                largest_sum(before, after).larger(maxima.weighted(gap, 1)).larger(maxima.weighted(gap, length))
            });
            maxima.grow(length, &best);
        }
        Ok(maxima)
    }

    /// Adds the rows of the next `length`, given the [`Maxima::weighted`] value of the `best` place in each.
    pub fn grow(&mut self, length: u64, best: &[S; 4]) {
        self.rows.grow(|_, gap| best[gap.table as usize].over(&self.denominator));
        let seats = length + 1;
        for far in [false, true] {
            let side = usize::from(far);
            let backwards = self.after[side].len() - seats as usize;
            self.before[side][length as usize] = self.by_splits(Gap::new(Table::row(far, true), seats), seats);
            self.after[side][backwards] = self.by_splits(Gap::new(Table::row(true, far), seats), 1);
        }
    }

    /// The value of `place`, multiplied by `one` and by `denominator`. Of the rows, it reads those one seat shorter.
    pub fn weighted(&self, gap: Gap, place: u64) -> S {
        if place == 1 || place == gap.length {
            return self.by_splits(gap, place);
        }
        let (before, after) = self.inside_terms(gap);
        before[place as usize - 2].plus(&after[place as usize - 2])
    }

    /// The two terms of each place from 2 to the last but one.
    fn inside_terms(&self, gap: Gap) -> (&[S], &[S]) {
        let Napkins { left, right } = gap.table.ends();
        let inside = gap.length.saturating_sub(2) as usize;
        let after = &self.after[usize::from(right)];
        (&self.before[usize::from(left)][1..=inside], &after[after.len() - 1 - inside..after.len() - 1])
    }

    fn by_splits(&self, gap: Gap, place: u64) -> S {
        let mut sum = S::zero();
        for (chance, split) in self.odds.splits(gap, place) {
            let pieces = self.rows.row(split.left).plus(self.rows.row(split.right));
            sum.add_product(chance, &if split.napkinless { pieces.plus(&self.one) } else { pieces });
        }
        sum
    }
}

impl Maxima<f64> {
    /// The least float that an optimal place of `gap` can have.
    pub fn least_optimal(&self, gap: Gap) -> f64 {
        self.rows.row(gap) * (1.0 - ROUNDING_PER_SEAT * gap.length as f64)
    }

    /// The places of `gap` that floats cannot rule out, ascending.
    pub fn contenders(&self, gap: Gap) -> impl Iterator<Item = u64> {
        let least = self.least_optimal(gap);
        let at_end = move |place| Some(place).filter(|place| self.weighted(gap, *place) >= least);
        let (before, after) = self.inside_terms(gap);
        let terms = before.iter().zip(after).enumerate();
        let inside = terms.filter(move |(_, (before, after))| *before + *after >= least);
        let last = at_end(gap.length).filter(|last| *last > 1);
        at_end(1).into_iter().chain(inside.map(|(index, _)| index as u64 + 2)).chain(last)
    }
}

/// The maximal expectation of any gap of up to `longest` seats.
pub fn values<N: Number>(habits: &Habits, longest: u64, context: &Context) -> Result<impl Fn(Gap) -> N + use<N>> {
    // A gap of k seats is worth a whole multiple of unitᵏ, so in these units every division is exact.
    let (odds, denominator, unit) = habits.odds::<N>().numerators();
    let one = denominator.power(longest);
    let scale = unit.power(longest);
    let maxima = Maxima::searched(odds, denominator, one, longest, context)?;
    Ok(move |gap: Gap| match gap.table {
        Table::Circle => N::from_numerator(maxima.weighted(gap, 1)).times(&unit).times(&scale),
        _ => N::from_numerator(maxima.rows.row(gap).clone()).times(&scale),
    })
}
