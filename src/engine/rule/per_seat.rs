//! The mean and the variance per seat on a long table.
//!
//! As diners cut pieces off a long row, its kind and its length modulo the period form a Markov chain. The rounds
//! between two visits to one state are independent. If a round counts Y and takes T seats, then by the renewal-reward
//! theorem the proportion is μ = E[Y]/E[T], and the variance per seat is E[(Y − μT)²]/E[T]. The moments of a round come
//! from removing all other states one by one, which subtracts no chances (Grassmann, Taksar and Heyman).
//!
//! A caller's rule may have several *fates*: sets of states that are never left. Then one state of each remains.

use std::collections::BTreeMap;

use super::{MAX_DIGITS, Rule};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{FRUSTRATED, Moments, NAPKINLESS, Number, SEATS, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Odds, Table};

/// Where rounds are very long, the variance is a small difference of their moments. Past this ratio floats lose it.
const MAX_CANCELLING: f64 = 1e4;

/// The ways on from one state: for each next state, the chance, and what is counted on the way.
type Ways<N, const COUNTS: usize> = BTreeMap<Gap, (N, Moments<N, COUNTS>)>;

type Chain<N, const COUNTS: usize> = BTreeMap<Gap, Ways<N, COUNTS>>;

/// The work for a chain with a period of 1 in floats, and for the largest in fractions.
const COST_IN_FLOATS: f64 = 3e-6;
const COST_IN_FRACTIONS: f64 = 0.5;

/// The chance of each fate, and its moments.
type Fates<N> = Vec<(N, PerSeat<N>)>;

pub struct PerSeat<N> {
    pub mean: N,
    /// None where floats would lose it.
    pub variance: Option<N>,
}

/// The frustrated diners per seat: their mean, their variance, and their covariance with the napkinless.
pub struct Frustration<N> {
    pub mean: N,
    pub variance: N,
    pub covariance: N,
}

/// μ, for the count of this number.
fn share<N: Number, const COUNTS: usize>(round: &Moments<N, COUNTS>, count: usize) -> N {
    round.means[count].over(&round.means[SEATS]).reduced()
}

/// E[(Y − μT)(Y′ − μ′T)], for two counts.
fn spread<N: Number, const COUNTS: usize>(round: &Moments<N, COUNTS>, one: usize, other: usize) -> N {
    let [ours, theirs] = [one, other].map(|count| share(round, count));
    let with_excess = |row: &[N; COUNTS]| row[other].minus(&theirs.times(&row[SEATS]));
    with_excess(&round.covariances[one]).minus(&ours.times(&with_excess(&round.covariances[SEATS])))
}

impl<N: Number> From<&Moments<N, 2>> for PerSeat<N> {
    fn from(round: &Moments<N, 2>) -> Self {
        let spread = spread(round, NAPKINLESS, NAPKINLESS);
        let is_sure = N::EXACT
            || (round.covariances[NAPKINLESS][NAPKINLESS].float()..f64::INFINITY)
                .contains(&(MAX_CANCELLING * spread.float()));
        Self { mean: share(round, NAPKINLESS), variance: is_sure.then(|| spread.over(&round.means[SEATS]).reduced()) }
    }
}

fn add_way<N: Number, const COUNTS: usize>(ways: &mut Ways<N, COUNTS>, to: Gap, chance: N, count: Moments<N, COUNTS>) {
    let way = match ways.remove(&to) {
        Some((known, other)) => (known.plus(&chance), other.or(&known, &count, &chance)),
        None => (chance, count),
    };
    ways.insert(to, (way.0.reduced(), way.1.reduced()));
}

fn chance_of_leaving<N: Number, const COUNTS: usize>(state: Gap, ways: &Ways<N, COUNTS>) -> N {
    N::total(ways.iter().filter(|(next, _)| **next != state).map(|(_, (chance, _))| chance))
}

/// Removes a row that can be left, if there is one. The likeliest to be left goes first, so that the last is
/// visited often, and its rounds are short.
fn remove_a_state<N: Number, const COUNTS: usize>(chain: &mut Chain<N, COUNTS>) -> Option<()> {
    let rows = chain.iter().filter(|(state, _)| state.table != Table::Circle);
    let leavings = rows.map(|(state, ways)| (*state, chance_of_leaving(*state, ways)));
    let (state, out) = leavings.filter(|(_, out)| !out.is_zero()).reduce(|a, b| if b.1 > a.1 { b } else { a })?;
    let mut onward = chain.remove(&state)?;
    let stay = onward
        .remove(&state)
        .map_or_else(|| Moments::certain(0), |(again, round)| round.repeated(&again, &out).reduced());
    for ways in chain.values_mut() {
        let Some((chance, before)) = ways.remove(&state) else { continue };
        let before = before.and(&stay);
        for (next, (then, after)) in &onward {
            add_way(ways, *next, chance.times(&then.over(&out)), before.and(after));
        }
    }
    Some(())
}

impl Rule {
    /// The states that a long circle leads to, each named by its shortest row that has settled.
    fn chain<N: Number, const COUNTS: usize>(&self, odds: &Odds<N>, context: &Context) -> Result<Chain<N, COUNTS>> {
        let pieces = self.rows_up_to::<Moments<N, COUNTS>>(odds, self.reach() - 1, context)?;
        let (first, period) = (self.settled().next_multiple_of(self.period()), self.period());
        let mut chain = BTreeMap::new();
        let mut open: Vec<Gap> = (first..first + period).map(|length| Gap::new(Table::Circle, length)).collect();
        while let Some(state) = open.pop() {
            chain.entry(state).or_insert_with(|| {
                let mut ways = Ways::new();
                for cut in self.cuts(odds, &pieces, state) {
                    let next = Gap::new(cut.rest.table, first + cut.rest.length % period);
                    add_way(
                        &mut ways,
                        next,
                        cut.chance.clone(),
                        cut.count.raised(SEATS, state.length - cut.rest.length),
                    );
                    open.push(next);
                }
                ways
            });
        }
        Ok(chain)
    }

    /// The circles, and one state of each fate.
    fn rounds<N: Number, const COUNTS: usize>(&self, odds: &Odds<N>, context: &Context) -> Result<Chain<N, COUNTS>> {
        let mut chain = self.chain(odds, context)?;
        while remove_a_state(&mut chain).is_some() {
            context.check()?;
        }
        Ok(chain)
    }

    /// For a rule with one fate, as are those that set traps.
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
        let states = (self.period() * self.period()) as f64;
        if !exact {
            return Ok(Cost(COST_IN_FLOATS * states));
        }
        if self.order() * habits.digits() > MAX_DIGITS {
            return Err(Refusal::TooManyDigits { most: MAX_DIGITS / self.order(), has_x: false, longest: "exact" });
        }
        let length = Cost::share(self.order() * habits.digits(), MAX_DIGITS).0;
        Ok(Cost(COST_IN_FRACTIONS * states / 36.0 * (0.05 + length)))
    }

    /// For each number of seats of a long circle modulo the period.
    pub fn per_seat<N: Number>(&self, habits: &Habits, context: &Context) -> Result<Vec<Fates<N>>> {
        let chain = self.rounds(&habits.odds(), context)?;
        let fate = |(state, (chance, _)): (&Gap, &(N, _))| {
            let round = chain.get(state).and_then(|ways| ways.get(state));
            Ok((chance.clone(), (&round.ok_or(Refusal::Internal("a long row has no round"))?.1).into()))
        };
        let circles = chain.iter().filter(|(state, _)| state.table == Table::Circle);
        circles.map(|(_, ways)| ways.iter().map(fate).collect()).collect()
    }
}
