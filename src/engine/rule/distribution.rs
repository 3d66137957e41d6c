//! The distribution under a rule, by the quickest method that is sure of it.

use super::large::{LONG, LongGap, VERY_LONG};
use super::{Pattern, Rule, Width, series};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Pmf};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits};

/// One run of the recurrence serves all gaps that are not very long, in the time that this many take one by one.
const FEW_GAPS: usize = 40;

/// The recurrence for a gap that is just not very long. It grows with the square of the length.
const MAX_RECURRENCE_COST: Cost = Cost(0.05);

/// A chance above e^(−n/5.5) is that of a count far below n/3, which takes a chance of e^(−n/2.2) or less.
const SEATS_PER_LOG_ODDS: f64 = 5.5;

/// Whether, under narrow traps, circles give a gap of this `length` down to `floor`.
///
/// Past n/3, counts need French diners, and if those are rare some counts are typical under no tilt.
pub fn has_circles(habits: &Habits, length: u64, floor: f64) -> bool {
    let is_in_the_bulk = !habits.has_french() || length as f64 >= -SEATS_PER_LOG_ODDS * floor.ln();
    length >= LONG && is_in_the_bulk && !habits.p.rarer().is_zero()
}

/// The work in floats, under narrow traps, for the gaps of up to `longest` seats that French diners keep from the circles.
pub fn recurrence_cost(habits: &Habits, longest: u64) -> Cost {
    let share = Cost::share(if habits.has_french() { longest.min(VERY_LONG) } else { 0 }, VERY_LONG);
    MAX_RECURRENCE_COST.times(share.0.powi(2))
}

impl Rule {
    fn has_circles(&self, habits: &Habits, gap: Gap, floor: f64) -> bool {
        self.narrow_pattern().is_some() && gap.length > 2 * self.settled() && has_circles(habits, gap.length, floor)
    }

    /// `gap`, if its chances down to `floor` are read off its generating function.
    pub fn long_gap(&self, habits: &Habits, gap: Gap, floor: f64, context: &Context) -> Result<Option<LongGap>> {
        self.has_circles(habits, gap, floor).then(|| LongGap::new(self, habits, gap, context)).transpose()
    }

    /// The distribution of each of `gaps`. Long gaps leave out tails below `floor`.
    pub fn distributions<N: Number>(
        &self,
        habits: &Habits,
        gaps: &[Gap],
        floor: f64,
        context: &Context,
    ) -> Result<Vec<Pmf<N>>> {
        // When everyone reaches the same way, traps give a count that is certain and the same at every length from 3 on.
        let is_certain = self.pattern.is_some() && habits.p.rarer().is_zero();
        let longest = if is_certain { 3 } else { u64::MAX };
        let gaps: Vec<Gap> = gaps.iter().map(|gap| Gap::new(gap.table, gap.length.min(longest))).collect();
        let has_series = self.pattern == Some(Pattern::Steady(Width::BEST)) && !habits.has_french() && !is_certain;
        let is_alone = |gap: &Gap| match N::EXACT {
            true => has_series && gap.length >= series::MIN_LENGTH,
            false => self.has_circles(habits, *gap, floor) && (gaps.len() <= FEW_GAPS || gap.length >= VERY_LONG),
        };
        let odds = habits.odds::<N>();
        let together: Vec<Gap> = gaps.iter().copied().filter(|gap| !is_alone(gap)).collect();
        let rows = self.rows::<Pmf<N>>(&odds, &together, context)?;
        let of = |gap: &Gap| match is_alone(gap) {
            false => Ok(rows.of(&odds, *gap)),
            true if N::EXACT => series::distribution(*gap, &habits.p, context),
            true => LongGap::new(self, habits, *gap, context)?.pmf(floor, context),
        };
        gaps.iter().map(of).collect()
    }
}
