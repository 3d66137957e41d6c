//! The recurrences over gaps (the paper's section 2.3), for means and distributions in any kind of number.

use super::{Dinner, Gap, Odds, Split, Table};
use crate::engine::context::Context;
use crate::engine::number::{Number, Tally};
use crate::engine::refusal::Result;

/// A value, such as a mean, for each of the four kinds of row at every length so far. Rows of no seats have count 0.
#[derive(Clone, Debug)]
pub struct Rows<T>(Vec<[T; 4]>);

impl<T: Tally> Rows<T> {
    pub fn new() -> Self {
        Self(vec![Self::nobody()])
    }

    fn nobody() -> [T; 4] {
        Table::ROWS.map(|_| T::certain(0))
    }

    /// Values every row of up to `longest` seats, each from the shorter ones.
    pub fn up_to(longest: u64, context: &Context, mut value: impl FnMut(&Self, Gap) -> T) -> Result<Self> {
        let mut rows = Self::new();
        rows.0.reserve_exact(longest as usize);
        for _ in 0..longest {
            context.check()?;
            rows.grow(&mut value);
        }
        Ok(rows)
    }

    /// Values the rows of the next length.
    pub fn grow(&mut self, mut value: impl FnMut(&Self, Gap) -> T) {
        let values = Table::ROWS.map(|table| value(self, Gap::new(table, self.0.len() as u64)));
        self.0.push(values);
    }

    /// Frees the rows of a `length` that will not be read again.
    pub fn forget(&mut self, length: u64) {
        self.0[length as usize] = Self::nobody();
    }

    pub fn row(&self, gap: Gap) -> &T {
        &self.0[gap.length as usize][gap.table as usize]
    }

    /// The count in `gap` when its next diner sits at `place`.
    #[inline]
    pub fn seating_at(&self, odds: &Odds<T::Chance>, gap: Gap, place: u64) -> T {
        let after = |split: Split| split.count(self.row(split.left), self.row(split.right));
        T::mix(odds.splits(gap, place).map(|(chance, split)| (chance, after(split))))
    }

    /// The value of a row or of a circle. All seats of a circle are alike, so its first diner takes seat 1.
    pub fn of(&self, odds: &Odds<T::Chance>, gap: Gap) -> T {
        if gap.table == Table::Circle { self.seating_at(odds, gap, 1) } else { self.row(gap).clone() }
    }

    /// Values the rows under a rule that names the next `place` in any gap.
    pub fn under_rule(
        odds: &Odds<T::Chance>,
        longest: u64,
        context: &Context,
        place: impl Fn(Gap) -> u64,
    ) -> Result<Self> {
        Self::up_to(longest, context, |rows, gap| rows.seating_at(odds, gap, place(gap)))
    }
}

impl<N: Number> Rows<N> {
    /// The expectations at each of `sizes` under a rule that names the next `place` in any gap.
    pub fn expectations(
        dinner: &Dinner,
        sizes: &[u64],
        context: &Context,
        place: impl Fn(Gap) -> u64,
    ) -> Result<Vec<N>> {
        let odds = dinner.habits.odds();
        let rows = Self::under_rule(&odds, dinner.n(), context, place)?;
        Ok(sizes.iter().map(|n| rows.of(&odds, Gap::new(dinner.table, *n))).collect())
    }
}
