//! The advice at one state that is past the search, and the value of any seat there.

use std::collections::BTreeMap;

use super::shortest_first::{ShortestFirst, Solution};
use crate::engine::context::Context;
use crate::engine::optimum::sparse::{self, Position, Search};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Gap, Habits, PlacedGap, Split, gap_counts};

pub struct BoundedAdviser {
    /// What the diners still to come are expected to add, at least, if they all follow the advice.
    pub low: f64,
    /// The seat that is advised. Where several gaps are alike or any seat will do, it is the lowest.
    pub seat: u64,
    gaps: BTreeMap<Gap, u64>,
    to_come: u64,
    habits: Habits,
    shortest_first: ShortestFirst,
    /// For the outcomes that the search accepts, once there has been one.
    search: Option<Search<f64>>,
    /// The lower bound of each outcome that has been valued, by its gaps.
    outcomes: BTreeMap<BTreeMap<Gap, u64>, f64>,
    context: Context,
}

impl BoundedAdviser {
    /// At least one diner is `to_come`.
    pub fn new(dinner: &Dinner, gaps: &[PlacedGap], to_come: u64, context: &Context) -> Result<Self> {
        let (n, counts) = (dinner.n(), gap_counts(gaps));
        let mut shortest_first = ShortestFirst::new(&dinner.habits, context);
        let Solution { value, first_move } = shortest_first.solve(&counts, to_come)?;
        let seats = gaps.iter().filter_map(|placed| match first_move {
            Some((gap, place)) => (placed.gap == gap).then(|| placed.seat(place, n)),
            None => Some(placed.place(1, n).map_or(placed.start, |_| 1)),
        });
        Ok(Self {
            low: value,
            seat: seats.min().ok_or(Refusal::Internal("no gap is left for a diner"))?,
            gaps: counts,
            to_come,
            habits: dinner.habits.clone(),
            shortest_first,
            search: None,
            outcomes: BTreeMap::new(),
            context: context.clone(),
        })
    }

    /// The lower bound once `gap` has become `split`, that diner included.
    pub fn after(&mut self, gap: Gap, split: Split) -> Result<f64> {
        let mut gaps = self.gaps.clone();
        if let Some(copies @ 2..) = gaps.remove(&gap) {
            gaps.insert(gap, copies - 1);
        }
        for piece in [split.left, split.right].into_iter().filter(|piece| piece.length > 0) {
            *gaps.entry(piece).or_default() += 1;
        }
        let low = self.outcomes.get(&gaps).copied().map_or_else(|| self.low_at(&gaps), Ok)?;
        self.outcomes.insert(gaps, low);
        Ok(low + f64::from(split.napkinless))
    }

    /// What the advice will say of the `gaps` that the next diner leaves: the optimum, if the search accepts them.
    fn low_at(&mut self, gaps: &BTreeMap<Gap, u64>) -> Result<f64> {
        let position = Position::new(gaps, self.to_come - 1, self.habits.has_french());
        if sparse::admit(&position, &self.habits, false).is_err() {
            return Ok(self.shortest_first.solve(gaps, self.to_come - 1)?.value);
        }
        self.search.take_if(|search| !search.has_room());
        self.search.get_or_insert_with(|| Search::new(&self.habits, &position, &self.context)).best(&position)
    }
}
