//! Optimal play when every seat will be filled, so that gaps are independent.

use std::collections::BTreeMap;

use crate::engine::context::Context;
use crate::engine::number::Number;
use crate::engine::refusal::Result;
use crate::engine::rule::{Expectations, Rule};
use crate::engine::table::{Gap, Habits, Split};

/// The gaps of a state, valued under optimal play.
pub struct FullTable<N: Number> {
    /// How often each gap occurs, and its value.
    gaps: BTreeMap<Gap, (u64, N)>,
    values: Expectations<N>,
}

impl<N: Number> FullTable<N> {
    pub fn new(rule: &Rule, habits: &Habits, gaps: &BTreeMap<Gap, u64>, context: &Context) -> Result<Self> {
        let values = Expectations::new(rule, habits, gaps.keys().last().map_or(0, |gap| gap.length), context)?;
        let valued = gaps.iter().map(|(gap, copies)| context.check().map(|()| (*gap, (*copies, values.of(*gap)))));
        Ok(Self { gaps: valued.collect::<Result<_>>()?, values })
    }

    /// The expected count in all gaps but one copy of `left_out`. Subtracting it from the total would lose digits.
    pub fn total_without(&self, left_out: Option<Gap>) -> N {
        let mut total = N::zero();
        for (gap, (copies, value)) in &self.gaps {
            total.add_product(&N::whole(copies - u64::from(Some(*gap) == left_out)), value);
        }
        total
    }

    /// Replaces one copy of `gap` by the pieces of `split`.
    pub fn divide(&mut self, gap: Gap, split: Split) {
        if let Some((copies @ 2.., value)) = self.gaps.remove(&gap) {
            self.gaps.insert(gap, (copies - 1, value));
        }
        for piece in [split.left, split.right].into_iter().filter(|piece| piece.length > 0) {
            self.gaps.entry(piece).or_insert_with(|| (0, self.values.of(piece))).0 += 1;
        }
    }

    /// The expected count in what `split` leaves, its diner included.
    pub fn after(&self, split: Split) -> N {
        split.count(&self.values.of(split.left), &self.values.of(split.right))
    }
}
