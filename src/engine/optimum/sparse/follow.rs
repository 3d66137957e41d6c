//! The distribution of the count when every diner takes the lowest-numbered optimal seat.
//!
//! Optimal seats tie often, and differ in their distributions. So the gaps are kept in their order round the table.

use rustc_hash::FxHashMap;

use super::adviser::Adviser;
use super::position::Position;
use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Dinner, Gap, Odds, PlacedGap, gap_counts};

/// All that the play from here depends on: the gaps' stand-ins (see [`Position::stand_in`]) in the order of their first
/// seats, the gap that wraps past the highest seat, and the diners to come.
type Situation = (Vec<Gap>, Option<PlacedGap>, u64);

pub struct Follower<'a, N: Number> {
    adviser: &'a mut Adviser,
    dinner: &'a Dinner,
    context: &'a Context,
    odds: Odds<N>,
    known: FxHashMap<Situation, Pmf<N>>,
}

impl<'a, N: Number> Follower<'a, N> {
    pub fn new(adviser: &'a mut Adviser, dinner: &'a Dinner, context: &'a Context) -> Self {
        Self { adviser, dinner, context, odds: dinner.habits.odds(), known: FxHashMap::default() }
    }

    /// The distribution of the count among the diners `to_come`, if the next takes `seat`. `gaps` ascend by `start`.
    pub fn seating(&mut self, gaps: &[PlacedGap], seat: u64, to_come: u64) -> Result<Pmf<N>> {
        let n = self.dinner.n();
        let odds = self.odds.clone();
        let mut outcomes = Vec::new();
        for (placed, place) in gaps.iter().filter_map(|placed| Some((placed, placed.place(seat, n)?))) {
            for (chance, split) in odds.splits(placed.gap, place) {
                let mut next: Vec<PlacedGap> = gaps.iter().filter(|other| *other != placed).copied().collect();
                next.extend(placed.pieces(place, split, n));
                next.sort_by_key(|placed| placed.start);
                outcomes.push((chance, self.count(next, to_come - 1)?.shifted(split.napkinless.into())));
            }
        }
        Ok(Pmf::mix(outcomes))
    }

    /// The distribution of the count among the diners `to_come`.
    pub fn count(&mut self, mut gaps: Vec<PlacedGap>, to_come: u64) -> Result<Pmf<N>> {
        if to_come == 0 {
            return Ok(Pmf::certain(0));
        }
        self.context.check()?;
        let n = self.dinner.n();
        let position = Position::new(&gap_counts(&gaps), to_come, self.dinner.habits.has_french());
        let stand_ins = gaps.iter().map(|placed| position.stand_in(placed.gap, 1).0).collect();
        let situation = (stand_ins, gaps.last().copied().filter(|last| wraps(last, n)), to_come);
        if let Some(known) = self.known.get(&situation) {
            return Ok(known.clone());
        }
        let count = match self.adviser.lowest_seat(&position, &gaps, n)? {
            (seat, true) => {
                drop_later_copies(&mut gaps, &position, n);
                self.seating(&gaps, seat, to_come)?.resting_on(self.adviser.ties())
            }
            (_, false) => Pmf::certain(0),
        };
        self.known.insert(situation, count.clone());
        Ok(count)
    }
}

fn wraps(placed: &PlacedGap, n: u64) -> bool {
    placed.start + placed.gap.length - 1 > n
}

/// Each diner touches one gap. So of the gaps that are alike to the search, only the first few are ever used.
fn drop_later_copies(gaps: &mut Vec<PlacedGap>, position: &Position, n: u64) {
    let mut copies = FxHashMap::<Gap, u64>::default();
    gaps.retain(|placed| {
        let seen = copies.entry(position.stand_in(placed.gap, 1).0).or_default();
        *seen += 1;
        *seen <= position.diners || wraps(placed, n)
    });
}
