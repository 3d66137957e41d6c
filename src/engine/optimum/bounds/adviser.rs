//! The advice and the seats' values at a state too large to search. F is the lower bound from `shortest_first`.

use std::collections::BTreeMap;

use super::shortest_first::{ShortestFirst, Solution};
use crate::engine::context::Context;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Gap, Odds, PlacedGap, Split, Table, gap_counts};

/// Two values of seats within this relative distance are taken to be the same sum, added up in another order.
const TIE: f64 = 1e-14;

pub struct BoundedAdviser {
    /// F of the state: a lower bound on the expected count among the diners to come, if they all follow the advice.
    pub low: f64,
    /// The advised seat. Where several gaps are alike or any seat will do, the lowest seat is advised.
    pub seat: u64,
    /// The gap that holds the advised seat, and its place there.
    advised: (Gap, u64),
    gaps: BTreeMap<Gap, u64>,
    to_come: u64,
    odds: Odds<f64>,
    shortest_first: ShortestFirst,
    /// F of each outcome that has been valued, by its gaps.
    outcomes: BTreeMap<BTreeMap<Gap, u64>, f64>,
}

impl BoundedAdviser {
    /// Solves the state with these `gaps`. At least one diner must be `to_come`.
    pub fn new(dinner: &Dinner, gaps: &[PlacedGap], to_come: u64, context: &Context) -> Result<Self> {
        let (n, counts) = (dinner.n(), gap_counts(gaps));
        let empty_seats = gaps.iter().map(|placed| placed.gap.length).sum();
        let mut shortest_first = ShortestFirst::new(&dinner.habits, empty_seats, to_come, context);
        // An empty circle has no ends. All its seats are alike, so F there is the value of seat 1.
        let is_empty_circle = gaps.iter().any(|placed| placed.gap.table == Table::Circle);
        let Solution { value: low, first_move } =
            if is_empty_circle { Solution::default() } else { shortest_first.solve(&counts, to_come)? };
        let seats = gaps.iter().filter_map(|placed| {
            let (gap, place) = first_move.unwrap_or((placed.gap, placed.place(1, n).unwrap_or(1)));
            (placed.gap == gap).then(|| (placed.seat(place, n), (gap, place)))
        });
        let (seat, advised) = seats.min().ok_or(Refusal::Internal("no gap is left for a diner"))?;
        let (odds, outcomes) = (dinner.habits.odds(), BTreeMap::new());
        let mut adviser = Self { low, seat, advised, gaps: counts, to_come, odds, shortest_first, outcomes };
        if is_empty_circle {
            adviser.low = adviser.advised_value()?;
        }
        Ok(adviser)
    }

    /// The advised seat's value: the mean of [`Self::after`] over its outcomes. It is `low`, or a little more.
    pub fn advised_value(&mut self) -> Result<f64> {
        self.mean(self.advised)
    }

    /// The value of the seat at `place` in `gap`. Rounding alone never sets it apart from that of the advised seat.
    pub fn value(&mut self, gap: Gap, place: u64) -> Result<f64> {
        let (advised, value) = (self.advised_value()?, self.mean((gap, place))?);
        Ok(if (value - advised).abs() <= TIE * advised { advised } else { value })
    }

    fn mean(&mut self, (gap, place): (Gap, u64)) -> Result<f64> {
        self.odds.clone().splits(gap, place).map(|(chance, split)| Ok(chance * self.after(gap, split)?)).sum()
    }

    /// F once `gap` has become `split`, plus 1 if that diner has no napkin.
    pub fn after(&mut self, gap: Gap, split: Split) -> Result<f64> {
        let mut gaps = self.gaps.clone();
        if let Some(copies @ 2..) = gaps.remove(&gap) {
            gaps.insert(gap, copies - 1);
        }
        for piece in [split.left, split.right].into_iter().filter(|piece| piece.length > 0) {
            *gaps.entry(piece).or_default() += 1;
        }
        let low = match self.outcomes.get(&gaps) {
            Some(low) => *low,
            None => self.shortest_first.solve(&gaps, self.to_come - 1)?.value,
        };
        self.outcomes.insert(gaps, low);
        Ok(low + f64::from(split.napkinless))
    }
}
