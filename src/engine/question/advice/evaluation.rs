//! What each move from a state is worth, whether the table will be full or not.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf, Tally, Ties};
use crate::engine::optimum::bounds::{BoundedAdviser, UpperBound};
use crate::engine::optimum::sparse::{Adviser, Follower, Position};
use crate::engine::optimum::{Approach, FullTable, Policy};
use crate::engine::question::rounding::check_at_most;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::rule::Width;
use crate::engine::strategy::host::urgency;
use crate::engine::table::{Dinner, Gap, Odds, PlacedGap, Split, Table, gap_counts};

/// Why a seat is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    FirstDiner,
    ShunNapkin,
    /// The seat is beside a leftover napkin, but cannot shun it: the diner is sure to take it.
    TakeLeftover,
    SetTrap,
    /// The seat sets a one-seat trap, which with French diners can beat the two-seat trap of Algorithm B.
    SetNarrowTrap,
    FillGap,
    Search,
    /// The state is too large to search, so the shortest gap is served first. The seat is only nearly optimal.
    ShortestFirst,
    Chosen,
}

enum Method<N: Number> {
    /// The table will be full. The map caches, for a gap, the total value of all the other gaps.
    Full(Box<FullTable<N>>, Policy, FxHashMap<Gap, N>),
    /// The table is searched. The set holds the optimal moves, as places in the shortened gaps that the search uses.
    Sparse(Adviser, Position, BTreeSet<(Gap, u64)>),
    /// The state is too large to search, so every value is a lower bound.
    Bounded(Box<BoundedAdviser>),
}

impl<N: Number> Method<N> {
    fn after(&mut self, gap: Gap, split: Split) -> Result<N> {
        match self {
            Self::Full(table, _, others) => {
                Ok(others.entry(gap).or_insert_with(|| table.total_without(Some(gap))).plus(&table.after(split)))
            }
            Self::Sparse(adviser, position, _) => adviser.after(position, gap, split),
            Self::Bounded(adviser) => adviser.after(gap, split).map(N::from_float),
        }
    }
}

/// The values of one state and of its moves. A value is the expected count among the diners still to come.
pub struct Evaluation<'a, N: Number> {
    pub best: N,
    /// Whether ties between the best places were decided exactly.
    pub ties: Ties,
    dinner: &'a Dinner,
    odds: Odds<N>,
    method: Method<N>,
    best_places: FxHashMap<Gap, Vec<u64>>,
}

impl<'a, N: Number> Evaluation<'a, N> {
    /// Evaluates the state with these `gaps`. With `bounds`, the state may be too large to search.
    pub fn new(dinner: &'a Dinner, gaps: &[PlacedGap], to_come: u64, bounds: bool, context: &Context) -> Result<Self> {
        let habits = &dinner.habits;
        match Approach::at(dinner, gaps, to_come, N::EXACT, bounds) {
            Approach::AddUp => {
                let policy = Policy::new(habits, context)?;
                let table = FullTable::new(&policy.rule(), habits, &gap_counts(gaps), context)?;
                Ok(Self::added_up(dinner, table.into(), policy, habits.odds()))
            }
            Approach::Search(position) => Self::searched(dinner, Adviser::new(habits, &position, context), position),
            Approach::Bounded => Ok(Self::bounded(dinner, BoundedAdviser::new(dinner, gaps, to_come, context)?)),
        }
    }

    /// Evaluates the next state, in which `gap` has become `split`. The `gaps` and `to_come` describe that state.
    pub fn next(self, gap: Gap, split: Split, gaps: &[PlacedGap], to_come: u64, context: &Context) -> Result<Self> {
        let Self { dinner, odds, method, .. } = self;
        match method {
            Method::Full(mut table, policy, _) => {
                table.divide(gap, split);
                Ok(Self::added_up(dinner, table, policy, odds))
            }
            Method::Sparse(adviser, ..) => {
                let position = Position::new(&gap_counts(gaps), to_come, dinner.habits.has_french());
                Self::searched(dinner, adviser.moved_to(&position, &dinner.habits, context), position)
            }
            Method::Bounded(adviser) => {
                // Free the old adviser first, so that two are never in memory at once.
                drop(adviser);
                Self::new(dinner, gaps, to_come, true, context)
            }
        }
    }

    fn bounded(dinner: &'a Dinner, adviser: BoundedAdviser) -> Self {
        let (best, method) = (N::from_float(adviser.low), Method::Bounded(adviser.into()));
        let odds = dinner.habits.odds();
        Self { best, ties: Ties::Approximate, dinner, odds, method, best_places: FxHashMap::default() }
    }

    /// The upper bound for the diners `to_come` at this state's `gaps`, or None if the optimum itself is known.
    pub fn upper_bound(&self, gaps: &[PlacedGap], to_come: u64, context: &Context) -> Result<Option<UpperBound>> {
        let Method::Bounded(_) = self.method else { return Ok(None) };
        UpperBound::new(&self.dinner.habits, &gap_counts(gaps), to_come, context).map(Some)
    }

    fn added_up(dinner: &'a Dinner, table: Box<FullTable<N>>, policy: Policy, odds: Odds<N>) -> Self {
        let best = table.total_without(None);
        let method = Method::Full(table, policy, FxHashMap::default());
        Self { best, ties: Ties::Exact, dinner, odds, method, best_places: FxHashMap::default() }
    }

    fn searched(dinner: &'a Dinner, mut adviser: Adviser, position: Position) -> Result<Self> {
        let (best, choices, ties) = adviser.best_moves(&position)?;
        let method = Method::Sparse(adviser, position, choices);
        Ok(Self { best, ties, dinner, odds: dinner.habits.odds(), method, best_places: FxHashMap::default() })
    }

    /// The optimal seats in the `gaps`, ascending. A state that is too large to search has only the advised seat.
    pub fn best_seats(&mut self, gaps: &[PlacedGap]) -> Vec<u64> {
        if let Method::Bounded(adviser) = &self.method {
            return vec![adviser.seat];
        }
        let n = self.dinner.n();
        let mut seats = Vec::new();
        for placed in gaps {
            seats.extend(self.best_places(placed.gap).iter().map(|place| placed.seat(*place, n)));
        }
        seats.sort_unstable();
        seats
    }

    /// The places in `gap` that are known to be optimal, ascending.
    fn best_places(&mut self, gap: Gap) -> &[u64] {
        self.best_places.entry(gap).or_insert_with(|| match &self.method {
            Method::Full(_, policy, _) => policy.best_places(gap),
            Method::Sparse(_, position, choices) => position.places(gap, choices).collect(),
            Method::Bounded(_) => Vec::new(),
        })
    }

    /// The expected count once `gap` has become `split`, that diner included.
    pub fn after(&mut self, gap: Gap, split: Split) -> Result<N> {
        self.method.after(gap, split)
    }

    /// The expected count when the next diner takes the advised seat. Only if `best` is a bound can this exceed it.
    pub fn advised_value(&mut self) -> Result<N> {
        match &mut self.method {
            Method::Bounded(adviser) => adviser.advised_value().map(N::from_float),
            _ => Ok(self.best.clone()),
        }
    }

    /// The expected count when the next diner sits at `place`. Rounding never sets it above a known optimum.
    pub fn value(&mut self, gap: Gap, place: u64) -> Result<N> {
        if let Method::Bounded(adviser) = &mut self.method {
            return adviser.value(gap, place).map(N::from_float);
        }
        if self.best_places(gap).binary_search(&place).is_ok() {
            return Ok(self.best.clone());
        }
        let mut value = N::zero();
        for (chance, split) in self.odds.splits(gap, place) {
            value.add_product(chance, &self.method.after(gap, split)?);
        }
        check_at_most(&value, &self.best, "a seat is worth more than the optimum")?;
        Ok(if value > self.best { self.best.clone() } else { value })
    }

    /// The distribution if any next diner takes `seat` and the rest follow the advice. None unless there is a search.
    pub fn followed(&mut self, gaps: &[PlacedGap], seat: Option<u64>, context: &Context) -> Option<Result<Pmf<N>>> {
        let Method::Sparse(adviser, position, _) = &mut self.method else { return None };
        let mut follower = Follower::new(adviser, self.dinner, context);
        Some(seat.map_or(Ok(Pmf::certain(0)), |seat| follower.seating(gaps, seat, position.diners)))
    }

    /// The one seat that is advised, and why.
    pub fn advice(&mut self, gaps: &[PlacedGap]) -> Result<(u64, Reason)> {
        const NO_SEAT: Refusal = Refusal::Internal("no seat is advised for a diner");
        let Method::Full(_, policy, _) = &self.method else {
            let rule = if matches!(self.method, Method::Bounded(_)) { Reason::ShortestFirst } else { Reason::Search };
            return self.best_seats(gaps).first().map(|seat| (*seat, rule)).ok_or(NO_SEAT);
        };
        let n = self.dinner.n();
        let placed = *gaps.iter().min_by_key(|placed| urgency(**placed, n)).ok_or(NO_SEAT)?;
        let (place, rule) = match placed.gap.table {
            Table::Circle => (1, Reason::FirstDiner),
            Table::Inner => match policy.rule().place(placed.gap) {
                place if placed.gap.length <= Width::BEST.seats() => (place, Reason::FillGap),
                place if place == Width::BEST.at(self.dinner.habits.commoner_side()).in_gap_of(placed.gap.length) => {
                    (place, Reason::SetTrap)
                }
                place => (place, Reason::SetNarrowTrap),
            },
            _ => {
                let place = placed.place(urgency(placed, n).1, n).ok_or(NO_SEAT)?;
                (place, if self.may_shun(placed.gap, place) { Reason::ShunNapkin } else { Reason::TakeLeftover })
            }
        };
        Ok((placed.seat(place, n), rule))
    }

    /// Whether a diner at `place` may leave a napkin at the end of `gap`, where nobody else can reach it.
    fn may_shun(&self, gap: Gap, place: u64) -> bool {
        let is_leftover = |piece: Gap| piece.length == 0 && piece.table == Table::Outer;
        self.odds.splits(gap, place).any(|(_, split)| is_leftover(split.left) || is_leftover(split.right))
    }
}
