//! The mean and the variance per seat on a long table.
//!
//! As diners cut pieces off a long row, its kind and its length modulo the period form a Markov chain. The rounds
//! between two visits to one state are independent. If a round counts Y and takes T seats, then by the renewal-reward
//! theorem the proportion is μ = E[Y]/E[T], and the variance per seat is E[(Y − μT)²]/E[T]. The moments of a round come
//! from removing all other states one by one, which subtracts no chances (Grassmann, Taksar and Heyman).

use std::collections::BTreeMap;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Moments, Number, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Table};

const NAPKINLESS: usize = 0;
const SEATS: usize = 1;

type Round<N> = Moments<N, 2>;

/// The ways on from one state: for each next state, the chance, and what is counted on the way.
type Ways<N> = BTreeMap<Gap, (N, Round<N>)>;

pub struct PerSeat<N> {
    pub mean: N,
    pub variance: N,
}

impl<N: Number> From<&Round<N>> for PerSeat<N> {
    fn from(Round { means, covariances }: &Round<N>) -> Self {
        let mean = means[NAPKINLESS].over(&means[SEATS]);
        let with_excess = |count: usize| covariances[count][NAPKINLESS].minus(&mean.times(&covariances[count][SEATS]));
        let variance = with_excess(NAPKINLESS).minus(&mean.times(&with_excess(SEATS))).over(&means[SEATS]);
        Self { mean, variance }
    }
}

fn add_way<N: Number>(ways: &mut Ways<N>, to: Gap, chance: N, count: Round<N>) {
    let way = match ways.remove(&to) {
        Some((known, other)) => (known.plus(&chance), other.or(&known, &count, &chance)),
        None => (chance, count),
    };
    ways.insert(to, way);
}

fn chance_of_leaving<N: Number>(state: Gap, ways: &Ways<N>) -> N {
    N::total(ways.iter().filter(|(next, _)| **next != state).map(|(_, (chance, _))| chance))
}

/// Removes a state that can be left, if there is one. The likeliest to be left goes first, so that the last is
/// visited often, and its rounds are short.
fn remove_a_state<N: Number>(chain: &mut BTreeMap<Gap, Ways<N>>) -> Option<()> {
    let leavings = chain.iter().map(|(state, ways)| (*state, chance_of_leaving(*state, ways)));
    let (state, out) = leavings.filter(|(_, out)| !out.is_zero()).reduce(|a, b| if b.1 > a.1 { b } else { a })?;
    let mut onward = chain.remove(&state)?;
    let stay = onward.remove(&state).map_or_else(|| Round::certain(0), |(again, round)| round.repeated(&again, &out));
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
    fn chain<N: Number>(&self, habits: &Habits, context: &Context) -> Result<BTreeMap<Gap, Ways<N>>> {
        let odds = habits.odds::<N>();
        let pieces = self.rows_up_to::<Round<N>>(&odds, self.reach() - 1, context)?;
        let (first, period) = (self.settled().next_multiple_of(self.period()), self.period());
        let mut chain = BTreeMap::new();
        let mut open: Vec<Gap> = (first..first + period).map(|length| Gap::new(Table::Circle, length)).collect();
        while let Some(state) = open.pop() {
            chain.entry(state).or_insert_with(|| {
                let mut ways = Ways::new();
                for cut in self.cuts(&odds, &pieces, state) {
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

    pub fn per_seat<N: Number>(&self, habits: &Habits, context: &Context) -> Result<PerSeat<N>> {
        let mut chain = self.chain(habits, context)?;
        while remove_a_state(&mut chain).is_some() {}
        let round = chain.values().flat_map(Ways::values).next();
        round.map(|(_, round)| round.into()).ok_or(Refusal::Internal("a long row has no round"))
    }
}
