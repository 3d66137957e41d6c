//! Optimal play when every seat will be filled, so that gaps are independent.

use std::collections::BTreeMap;

use super::algorithm_b::Expectations;
use super::large::{LONG, LongGap, VERY_LONG};
use super::policy::Policy;
use super::traps::Traps;
use super::{french, series};
use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Rows, Split};

/// One run of the recurrence serves all gaps that are not very long, in the time that this many take one by one.
const FEW_GAPS: usize = 40;

/// The maximal expectation of any gap of up to `longest` seats.
pub fn values<N: Number>(habits: &Habits, longest: u64, context: &Context) -> Result<Box<dyn Fn(Gap) -> N>> {
    if habits.has_french() {
        return Ok(Box::new(french::values(habits, longest, context)?));
    }
    let expectations = Expectations::new(habits, context)?;
    Ok(Box::new(move |gap| expectations.of(gap)))
}

/// `gap`, if its distribution is read off its generating function.
pub fn long_gap<N: Number>(habits: &Habits, gap: Gap) -> Option<LongGap> {
    let applies = gap.length >= LONG && !N::EXACT && !habits.has_french() && !habits.p.rarer().is_zero();
    applies.then(|| LongGap::new(gap, &habits.p))
}

/// The distribution of each of `gaps`. Long gaps leave out tails below `floor`.
pub fn distribution<N: Number>(habits: &Habits, gaps: &[Gap], floor: f64, context: &Context) -> Result<Vec<Pmf<N>>> {
    let odds = habits.odds::<N>();
    if habits.has_french() {
        let longest = gaps.iter().map(|gap| gap.length).max().unwrap_or(0);
        let policy = Policy::new(habits, Gap::rows_up_to(longest), N::EXACT, context)?;
        let traps = Traps::best(habits);
        let places = Gap::rows_up_to(longest).map(|row| policy.place(row, traps.place(row)));
        let places: Vec<u64> = places.collect::<Result<_>>()?;
        let rows = Rows::<Pmf<N>>::up_to(longest, context, |rows, gap| {
            rows.seating_at(&odds, gap, places[gap.index()]).resting_on(policy.ties(gap))
        })?;
        return Ok(gaps.iter().map(|gap| rows.of(&odds, *gap)).collect());
    }
    // When everyone reaches the same way, the count is certain and the same for every length from 3 on.
    let longest = if habits.p.rarer().is_zero() { 3 } else { u64::MAX };
    let gaps: Vec<Gap> = gaps.iter().map(|gap| Gap::new(gap.table, gap.length.min(longest))).collect();
    let least_alone = match gaps.len() {
        _ if habits.p.rarer().is_zero() => u64::MAX,
        _ if N::EXACT => series::SHORTEST,
        ..=FEW_GAPS => LONG,
        _ => VERY_LONG,
    };
    let short: Vec<Gap> = gaps.iter().copied().filter(|gap| gap.length < least_alone).collect();
    let rows = Traps::best(habits).rows::<Pmf<N>>(&odds, &short, context)?;
    let of = |gap: Gap| match gap.length < least_alone {
        true => Ok(rows.of(&odds, gap)),
        false if N::EXACT => series::distribution(gap, &habits.p, context),
        false => LongGap::new(gap, &habits.p).pmf(floor, context),
    };
    gaps.into_iter().map(of).collect()
}

/// The gaps of a state, valued under optimal play.
pub struct FullTable<N> {
    /// How often each gap occurs, and its value.
    gaps: BTreeMap<Gap, (u64, N)>,
    value: Box<dyn Fn(Gap) -> N>,
}

impl<N: Number> FullTable<N> {
    pub fn new(habits: &Habits, gaps: &BTreeMap<Gap, u64>, context: &Context) -> Result<Self> {
        let value = values(habits, gaps.keys().last().map_or(0, |gap| gap.length), context)?;
        let valued = gaps.iter().map(|(gap, copies)| context.check().map(|()| (*gap, (*copies, value(*gap)))));
        Ok(Self { gaps: valued.collect::<Result<_>>()?, value })
    }

    /// The expected count in all gaps but one copy of `left_out`. Subtracting it from the whole would cancel.
    pub fn total_without(&self, left_out: Option<Gap>) -> N {
        let mut total = N::zero();
        for (gap, (copies, value)) in &self.gaps {
            total.add_product(&N::whole(copies - u64::from(Some(*gap) == left_out)), value);
        }
        total
    }

    /// The expected count in what `split` leaves, its diner included.
    pub fn after(&self, split: Split) -> N {
        split.count(&(self.value)(split.left), &(self.value)(split.right))
    }
}
