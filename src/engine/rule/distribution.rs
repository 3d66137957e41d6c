//! The distribution under a rule, by the quickest accurate method: the recurrence, [`series`] or [`super::large`].

use super::large::{LONG, LongGap, VERY_LONG};
use super::{Pattern, Rule, Width, series};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Pmf};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits};

/// One run of the recurrence serves all gaps shorter than [`VERY_LONG`], in the time that this many take one by one.
const FEW_GAPS: usize = 40;

/// The cost of the recurrence for a gap of [`VERY_LONG`] seats. The cost grows with the square of the length.
const MAX_RECURRENCE_COST: Cost = Cost(0.05);

/// At n seats, a chance above e^(−n/5.5) belongs to a count far below n/3, since n/3 has at most the chance e^(−n/2.2).
const SEATS_PER_LOG_ODDS: f64 = 5.5;

/// Whether, under narrow traps, contour integrals (*circles*) give all chances above `floor` in a gap of this `length`.
///
/// A count above a third of the seats needs French diners. If those are rare, it may be typical under no tilt.
pub fn has_circles(habits: &Habits, length: u64, floor: f64) -> bool {
    let is_in_the_bulk = !habits.has_french() || length as f64 >= -SEATS_PER_LOG_ODDS * floor.ln();
    length >= LONG && is_in_the_bulk && !habits.p.rarer().is_zero()
}

/// The cost in floats, under narrow traps, of the gaps of up to `longest` seats that French diners keep from circles.
pub fn recurrence_cost(habits: &Habits, longest: u64) -> Cost {
    let share = Cost::share(if habits.has_french() { longest.min(VERY_LONG) } else { 0 }, VERY_LONG);
    MAX_RECURRENCE_COST.times(share.0.powi(2))
}

impl Rule {
    fn has_circles(&self, habits: &Habits, gap: Gap, floor: f64) -> bool {
        self.narrow_pattern().is_some() && gap.length > 2 * self.settled() && has_circles(habits, gap.length, floor)
    }

    /// `gap` as a [`LongGap`], if its chances down to `floor` can be read from its generating function.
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
        // When everyone reaches the same way, traps give a count that is certain, and equal at all lengths from 3 on.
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
