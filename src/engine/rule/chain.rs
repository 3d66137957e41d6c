//! The Markov chain of a long row: as diners cut pieces off it, its kind and its length modulo the period change.
//!
//! A *round* lasts from one visit to a state to the next. Its moments come from removing all other states one by one,
//! which subtracts no chances (Grassmann, Taksar and Heyman). A caller's rule may have several *fates*: closed classes,
//! or sets of states that are never left. One state of each fate then remains.

use std::collections::BTreeMap;

use super::Rule;
use crate::engine::context::Context;
use crate::engine::number::{Divisible, Moments, SEATS, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Table};

/// The transitions from one state: for each next state, the chance, and the moments of what is counted on the way.
type Ways<N, const COUNTS: usize> = BTreeMap<Gap, (N, Moments<N, COUNTS>)>;

type Chain<N, const COUNTS: usize> = BTreeMap<Gap, Ways<N, COUNTS>>;

fn add_way<N: Divisible, const COUNTS: usize>(
    ways: &mut Ways<N, COUNTS>,
    to: Gap,
    chance: N,
    count: Moments<N, COUNTS>,
) {
    let way = match ways.remove(&to) {
        Some((known, other)) => (known.plus(&chance), other.or(&known, &count, &chance)),
        None => (chance, count),
    };
    ways.insert(to, (way.0.reduced(), way.1.reduced()));
}

fn chances_of_leaving<'a, N, const COUNTS: usize>(
    (state, ways): (&'a Gap, &'a Ways<N, COUNTS>),
) -> impl Iterator<Item = &'a N> {
    ways.iter().filter(move |(next, _)| *next != state).map(|(_, (chance, _))| chance)
}

/// The row to remove next, with the chance of leaving it, or None once no row can be left.
///
/// Floats take the row that is likeliest to be left, so that the last one is visited often and has short rounds. Exact
/// numbers lose nothing in any order, so they take the row whose removal makes the fewest new ways (Markowitz).
fn next_to_remove<N: Divisible, const COUNTS: usize>(chain: &Chain<N, COUNTS>) -> Option<(Gap, N)> {
    let new_ways = |row: (&Gap, &Ways<N, COUNTS>)| {
        chances_of_leaving(row).count() * chain.values().filter(|ways| ways.contains_key(row.0)).count()
    };
    let rank = |row| match chances_of_leaving(row).map(N::rounded).sum::<Option<f64>>() {
        Some(0.0) => None,
        out => Some((row, out.unwrap_or_else(|| -(new_ways(row) as f64)))),
    };
    let rows = chain.iter().filter(|(state, _)| state.table != Table::Circle);
    let (row, _) = rows.filter_map(rank).reduce(|a, b| if b.1 > a.1 { b } else { a })?;
    Some((*row.0, N::total(chances_of_leaving(row))))
}

/// Replaces each way to `state` by ways to the states that follow it. `out` is the chance of leaving it.
fn remove<N: Divisible, const COUNTS: usize>(
    chain: &mut Chain<N, COUNTS>,
    state: Gap,
    out: &N,
    context: &Context,
) -> Result<()> {
    let mut onward = chain.remove(&state).unwrap_or_default();
    let stay = onward
        .remove(&state)
        .map_or_else(|| Moments::certain(0), |(again, round)| round.repeated(&again, out).reduced());
    onward.values_mut().for_each(|(then, _)| *then = then.over(out));
    for (from, ways) in chain {
        let Some((chance, before)) = ways.remove(&state) else { continue };
        // The chain never returns to a circle, so only a circle's chances matter, and not what is counted on its ways.
        let before = (from.table != Table::Circle).then(|| before.and(&stay));
        for (next, (then, after)) in &onward {
            context.check()?;
            let count = before.as_ref().map_or_else(|| Moments::certain(0), |before| before.and(after));
            add_way(ways, *next, chance.times(then), count);
        }
    }
    Ok(())
}

impl Rule {
    /// The states that a long circle leads to, each named by its shortest row that has settled.
    fn chain<N: Divisible, const COUNTS: usize>(&self, odds: &Odds<N>, context: &Context) -> Result<Chain<N, COUNTS>> {
        let pieces = self.rows_up_to::<Moments<N, COUNTS>>(odds, self.reach() - 1, context)?;
        let (first, period) = (self.settled().next_multiple_of(self.period()), self.period());
        let mut chain = BTreeMap::new();
        let mut open: Vec<Gap> = (first..first + period).map(|length| Gap::new(Table::Circle, length)).collect();
        while let Some(state) = open.pop() {
            chain.entry(state).or_insert_with(|| {
                let mut ways = Ways::new();
                for cut in self.cuts(odds, &pieces, state) {
                    let next = Gap::new(cut.rest.table, first + cut.rest.length % period);
                    let count = cut.count.raised(SEATS, state.length - cut.rest.length);
                    add_way(&mut ways, next, cut.chance.clone(), count);
                    open.push(next);
                }
                ways
            });
        }
        Ok(chain)
    }

    /// The chain, reduced to the circles and one state of each fate. Such a state's only way is a round back to itself.
    pub(super) fn rounds<N: Divisible, const COUNTS: usize>(
        &self,
        odds: &Odds<N>,
        context: &Context,
    ) -> Result<Chain<N, COUNTS>> {
        let mut chain = self.chain(odds, context)?;
        while let Some((state, out)) = next_to_remove(&chain) {
            remove(&mut chain, state, &out, context)?;
        }
        Ok(chain)
    }
}
