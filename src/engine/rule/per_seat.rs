//! The mean and the variance per seat on a long table.
//!
//! The rounds of a rule's [chain](super::chain) are independent. If a round counts Y diners and takes T seats, then by
//! the renewal-reward theorem the proportion is μ = E[Y]/E[T], and the variance per seat is E[(Y − μT)²]/E[T].

use std::collections::BTreeMap;

use super::{MAX_DIGITS, Rule};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Divisible, FRUSTRATED, Moments, NAPKINLESS, Number, SEATS};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Odds, Table};

/// The largest Var(Y)/E[(Y − μT)²] that floats can bear. In long rounds the divisor is a small difference of moments.
const MAX_CANCELLING: f64 = 1e4;

/// The work for a chain with a period of 1, in floats.
const COST_IN_FLOATS: f64 = 3e-6;

/// The measured factors of [`Rule::cost_in_fractions`].
const CHAIN_COST: f64 = 1e-5;
const PIECE_COST: f64 = 3.5e-8;

/// The moments per seat of a long row, once its chain has entered one closed class of states, called a fate.
#[derive(Clone)]
struct Fate<N> {
    mean: N,
    /// The variance is None where floats would lose it to rounding.
    variance: Option<N>,
}

/// The fates that a long circle can meet, each with its chance, for each number of seats modulo the period.
pub struct PerSeat<N>(Vec<Vec<(N, Fate<N>)>>);

/// The frustrated diners per seat: their mean, their variance, and their covariance with the napkinless.
pub struct Frustration<N> {
    pub mean: N,
    pub variance: N,
    pub covariance: N,
}

/// μ = E[Y]/E[T], where Y is the count at index `count`.
fn share<N: Divisible, const COUNTS: usize>(round: &Moments<N, COUNTS>, count: usize) -> N {
    round.means[count].over(&round.means[SEATS]).reduced()
}

/// E[(Y − μT)(Y′ − μ′T)], where Y and Y′ are the counts at `one` and `other`, and μ and μ′ are their proportions.
fn spread<N: Divisible, const COUNTS: usize>(round: &Moments<N, COUNTS>, one: usize, other: usize) -> N {
    let [ours, theirs] = [one, other].map(|count| share(round, count));
    let with_excess = |row: &[N; COUNTS]| row[other].minus(&theirs.times(&row[SEATS]));
    with_excess(&round.covariances[one]).minus(&ours.times(&with_excess(&round.covariances[SEATS])))
}

impl<N: Divisible> From<&Moments<N, 2>> for Fate<N> {
    fn from(round: &Moments<N, 2>) -> Self {
        let spread = spread(round, NAPKINLESS, NAPKINLESS);
        let floats = round.covariances[NAPKINLESS][NAPKINLESS].rounded().zip(spread.rounded());
        let is_sure = floats.is_none_or(|(whole, spread)| (whole..f64::INFINITY).contains(&(MAX_CANCELLING * spread)));
        Self { mean: share(round, NAPKINLESS), variance: is_sure.then(|| spread.over(&round.means[SEATS]).reduced()) }
    }
}

impl<N: Divisible> PerSeat<N> {
    /// The proportion under each fate.
    pub fn fates(&self) -> impl Iterator<Item = &N> {
        self.0.iter().flatten().map(|(_, fate)| &fate.mean)
    }

    /// The expected proportion, for each number of seats modulo the period.
    pub fn proportions(&self) -> Vec<N> {
        let term = |sum: N, (chance, fate): &(N, Fate<N>)| sum.plus(&chance.times(&fate.mean));
        self.0.iter().map(|fates| fates.iter().fold(N::zero(), term)).collect()
    }

    /// The variance per seat, for each number of seats modulo the period. If two fates differ at all in proportion, the
    /// variance of their mixture grows like n². So the result is None if they differ, or if rounding could hide that.
    pub fn variances(&self) -> Option<Vec<N>> {
        let first = self.fates().next()?;
        let is_clear = first.rounded().is_none() || self.0.iter().all(|fates| fates.len() == 1);
        if !is_clear || self.fates().any(|mean| mean != first) {
            return None;
        }
        let term = |sum: N, (chance, fate): &(N, Fate<N>)| Some(sum.plus(&chance.times(fate.variance.as_ref()?)));
        self.0.iter().map(|fates| fates.iter().try_fold(N::zero(), term)).collect()
    }
}

impl Rule {
    /// The moments per seat of the frustrated diners. The rule must have one fate, as all rules that set traps do.
    pub fn frustration<N: Number>(&self, habits: &Habits, context: &Context) -> Result<Frustration<N>> {
        let chain = self.rounds::<N, 3>(&Odds::by_mood(habits), context)?;
        let rounds: Vec<_> = chain.iter().filter_map(|(state, ways)| ways.get(state)).collect();
        let [(_, round)] = rounds[..] else { return Err(Refusal::Internal("traps have several fates")) };
        let per_seat = |count: usize| spread(round, FRUSTRATED, count).over(&round.means[SEATS]).reduced();
        Ok(Frustration {
            mean: share(round, FRUSTRATED),
            variance: per_seat(FRUSTRATED),
            covariance: per_seat(NAPKINLESS),
        })
    }

    pub fn admit_per_seat(&self, habits: &Habits, exact: bool) -> Result<Cost> {
        if !exact {
            return Ok(Cost(COST_IN_FLOATS * self.period().pow(2) as f64));
        }
        if self.order() * habits.digits() > MAX_DIGITS {
            return Err(Refusal::TooManyDigits { most: MAX_DIGITS / self.order(), has_x: false, longest: "exact" });
        }
        Ok(self.cost_in_fractions(habits))
    }

    /// The cost of [`Rule::per_seat`] in fractions. The chain's part grows with the cube of the period, and the short
    /// pieces' part with the square of the reach.
    pub fn cost_in_fractions(&self, habits: &Habits) -> Cost {
        let (chain, pieces) = (self.period().pow(3) as f64, (self.reach() + 8).pow(2) as f64);
        Cost(CHAIN_COST * chain + PIECE_COST * pieces).times((2 + habits.digits()) as f64)
    }

    pub fn per_seat<N: Divisible>(&self, odds: &Odds<N>, context: &Context) -> Result<PerSeat<N>> {
        let chain = self.rounds(odds, context)?;
        // Only one row of each fate is left, and its only transition is a round.
        let mut fates = BTreeMap::new();
        for (state, ways) in &chain {
            context.check()?;
            fates.extend(ways.get(state).map(|(_, round)| (state, Fate::from(round))));
        }
        let met = |(state, (chance, _)): (&Gap, &(N, _))| {
            Ok((chance.clone(), fates.get(state).ok_or(Refusal::Internal("a long row has no round"))?.clone()))
        };
        let circles = chain.iter().filter(|(state, _)| state.table == Table::Circle);
        circles.map(|(_, ways)| ways.iter().map(met).collect()).collect::<Result<_>>().map(PerSeat)
    }
}
