//! The memoised search for V(S, k), the best expected count from gaps S and k diners. Coarser games prune it.

use std::cmp::{Ordering, Reverse};
use std::collections::binary_heap::PeekMut;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use super::admission::SearchSizes;
use super::horizon::{ALL_SEEING, EXACT, Horizon};
use super::position::Position;
use crate::engine::context::Context;
use crate::engine::number::{Divisible, Number, Ring, Scalar};
use crate::engine::optimum::code::{Code, Codes, seats, take_traps};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Odds, PlacedGap, Split};

/// The maximum number of positions in the memo, which bounds the memory. Accepted requests stay well below it.
const MAX_POSITIONS: usize = 1_500_000;

/// In floats, a move is ruled out when it falls short by more than this share. The share is over twice the rounding
/// error of the longest game: 27 diners, each of whom adds a few machine epsilons.
const FLOAT_TIE: f64 = 1e-13;

/// The games from the coarsest to the true one: see [`Horizon::coarse`]. Each costs more, and bounds more tightly.
const DETAILS: [u64; 5] = [4, 8, 16, 32, EXACT];

/// With fewer seats per diner than this, the coarse bounds are too loose to help.
const ROOMY: u64 = 2;

/// The initial capacity of a list of moves. Few positions have more.
const USUAL_MOVES: usize = 64;

/// The search and its memo. A value is held as a multiple of `scale`, which makes exact values integers.
pub struct Search<N: Number> {
    /// The chances of a diner's outcomes, multiplied by `denominator`.
    odds: Odds<N::Numerator>,
    denominator: N::Numerator,
    one: N::Numerator,
    scale: N,
    /// The inverse of `denominator`.
    unit: N,
    /// [`FLOAT_TIE`], or 0 in fractions.
    slack: N::Numerator,
    /// The horizon for each number of diners left. The last holds for all larger numbers.
    horizons: [Horizon; ALL_SEEING as usize + 1],
    /// The memo: one map for each number of diners left and, within that, for each game in [`DETAILS`].
    values: Vec<FxHashMap<Codes, N::Numerator>>,
    plays_coarse_games: bool,
    positions: usize,
    context: Context,
}

/// A move's value in one game, the number of that game, and the number of the move.
#[derive(PartialEq)]
struct Candidate<S>((S, usize, Reverse<usize>));

impl<S: Scalar> Eq for Candidate<S> {}

impl<S: Scalar> Ord for Candidate<S> {
    /// No value is NaN.
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl<S: Scalar> PartialOrd for Candidate<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The best value of any of the `moves`. `value(move, detail)` is true at the last of `details`, an upper bound before.
///
/// Only the move with the highest bound is ever refined. Once that bound is a final value, no other move can beat it.
fn best_first<M, S: Scalar>(moves: &[M], details: &[u64], mut value: impl FnMut(&M, u64) -> Result<S>) -> Result<S> {
    let coarsest = |(index, it)| Ok(Candidate((value(it, details[0])?, 0, Reverse(index))));
    let mut bounds = BinaryHeap::from(moves.iter().enumerate().map(coarsest).collect::<Result<Vec<_>>>()?);
    while let Some(mut top) = bounds.peek_mut() {
        let (_, game, Reverse(index)) = top.0;
        let Some(detail) = details.get(game + 1) else {
            return Ok(PeekMut::pop(top).0.0);
        };
        top.0 = (value(&moves[index], *detail)?, game + 1, Reverse(index));
    }
    Ok(S::zero())
}

impl<N: Number> Search<N> {
    /// Starts a search for `root` and the positions that follow from it.
    pub fn new(habits: &Habits, root: &Position, context: &Context) -> Self {
        // Past the maximum size the coarse games, which have endless room, cost more than they save.
        let plays_coarse_games = root.size() <= SearchSizes::of(habits, N::EXACT).size;
        let (odds, denominator, unit) = habits.odds::<N>().numerators();
        let one = denominator.power(root.searched_diners());
        let scale = unit.power(root.searched_diners());
        let horizons = std::array::from_fn(|left| Horizon::new(left as u64, habits.has_french()));
        Self {
            odds,
            denominator,
            one,
            scale,
            unit,
            slack: N::over_common(&[N::from_float(if N::EXACT { 0.0 } else { FLOAT_TIE })]).0.remove(0),
            horizons,
            values: Vec::new(),
            plays_coarse_games,
            positions: 0,
            context: context.clone(),
        }
    }

    /// Whether the memo has room for another accepted search.
    pub(super) fn has_room(&self) -> bool {
        self.positions < MAX_POSITIONS / 3
    }

    /// The expected count still to come once `gap` has become `split`, that diner included.
    pub fn after(&mut self, position: &Position, gap: Gap, split: Split) -> Result<N> {
        let (traps, others) = position.without(gap);
        let value = self.value_after(&others, split, traps, position.diners - 1, EXACT)?;
        Ok(N::from_numerator(value).times(&self.scale))
    }

    /// The maximal expected count still to come.
    pub fn best(&mut self, position: &Position) -> Result<N> {
        self.best_weighted(position).map(|best| self.unweighted(best))
    }

    /// Returns [`Search::best`], and each of the position's moves that reaches it, or in floats may reach it.
    pub fn best_moves(&mut self, position: &Position) -> Result<(N, BTreeSet<(Gap, u64)>)> {
        let best = self.best_weighted(position)?;
        let mut found = BTreeSet::new();
        for choice in position.moves() {
            if self.reaches(position, choice, &best)? {
                found.insert(choice);
            }
        }
        Ok((self.unweighted(best), found))
    }

    /// The lowest-numbered seat whose move is among [`Search::best_moves`], and whether anyone can still go without.
    /// Stopping at that seat saves most of the work of `best_moves`, which goes into proving the later ties.
    pub fn lowest_seat(&mut self, position: &Position, gaps: &[PlacedGap], n: u64) -> Result<(u64, bool)> {
        let best = self.best_weighted(position)?;
        for (seat, choice) in position.seats(gaps, n) {
            if self.reaches(position, choice, &best)? {
                return Ok((seat, !best.is_zero()));
            }
        }
        Err(Refusal::Internal("no seat reaches the best value"))
    }

    /// Whether a move at the root is worth `best`. The coarse games are tried first, as they may rule it out cheaply.
    fn reaches(&mut self, position: &Position, choice: (Gap, u64), best: &N::Numerator) -> Result<bool> {
        let enough = best.minus(&best.times(&self.slack));
        for detail in self.details(&position.gaps, position.diners, EXACT) {
            if self.weighted_at_root(position, choice, detail)? < enough {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn unweighted(&self, weighted: N::Numerator) -> N {
        N::from_numerator(weighted).times(&self.unit).times(&self.scale)
    }

    /// The value of the best move at the root `position`, multiplied by `denominator`.
    fn best_weighted(&mut self, position: &Position) -> Result<N::Numerator> {
        let details = self.details(&position.gaps, position.diners, EXACT);
        best_first(&position.moves(), &details, |choice, detail| self.weighted_at_root(position, *choice, detail))
    }

    fn weighted_at_root(&mut self, position: &Position, choice: (Gap, u64), detail: u64) -> Result<N::Numerator> {
        let (traps, others) = position.without(choice.0);
        self.weighted(&others, choice, traps, position.diners - 1, detail)
    }

    fn horizon(&self, diners: u64) -> Horizon {
        self.horizons[(diners as usize).min(self.horizons.len() - 1)]
    }

    /// The games in which to value the moves of a position that is itself valued at `detail`.
    fn details(&self, gaps: &[u16], diners: u64, detail: u64) -> Vec<u64> {
        let next = self.horizon(diners.saturating_sub(1));
        let is_roomy = detail != EXACT || (self.plays_coarse_games && seats(gaps) >= ROOMY * diners);
        let helps = |coarser: &u64| is_roomy && *coarser < detail && next.coarse(*coarser).detail != EXACT;
        DETAILS.into_iter().filter(helps).chain([detail]).collect()
    }

    /// The value of a move, multiplied by `denominator`.
    fn weighted(
        &mut self,
        others: &Codes,
        (gap, place): (Gap, u64),
        traps: u64,
        diners: u64,
        detail: u64,
    ) -> Result<N::Numerator> {
        let mut sum = N::Numerator::zero();
        for outcome in 0.. {
            let Some((chance, split)) = self.odds.splits(gap, place).nth(outcome) else { break };
            sum.add_product(&chance.clone(), &self.value_after(others, split, traps, diners, detail)?);
        }
        Ok(sum)
    }

    /// The count from `split` on, with the gaps `others` and `traps` traps beside it, and `diners` still to come.
    ///
    /// V(S + trap, k) = 1 + V(S, k − 1), so traps are filled at once. Any play of S + trap, less its move into the trap
    /// (or less its last move, if there is none), is a play of S with k − 1 diners that counts at most 1 less.
    fn value_after(
        &mut self,
        others: &Codes,
        split: Split,
        traps: u64,
        diners: u64,
        detail: u64,
    ) -> Result<N::Numerator> {
        let mut gaps = Codes::from_slice(others);
        gaps.push(Code::of(split.left).0);
        gaps.push(Code::of(split.right).0);
        let traps = (traps + take_traps(&mut gaps)).min(diners);
        let mut value = self.value(gaps, diners - traps, detail)?;
        if traps > 0 || split.napkinless {
            value.add_product(&Ring::whole(traps + u64::from(split.napkinless)), &self.one);
        }
        Ok(value)
    }

    /// V(`gaps`, `diners`), where no gap is a trap.
    fn value(&mut self, mut gaps: Codes, diners: u64, detail: u64) -> Result<N::Numerator> {
        let horizon = self.horizon(diners).coarse(detail);
        horizon.blur(&mut gaps);
        let mut value = N::Numerator::zero();
        if horizon.is_last {
            // At most one more diner can go without, so only the best gap matters.
            for gap in gaps {
                value = value.larger(self.known(Codes::from_slice(&[gap]), diners, EXACT)?);
            }
        } else if diners >= seats(&gaps) {
            // Every live seat can be filled, so the gaps no longer compete. None is long or wild.
            for gap in gaps {
                value = value.plus(&self.known(Codes::from_slice(&[gap]), Code(gap).gap().length, EXACT)?);
            }
        } else {
            horizon.canonical(&mut gaps, diners);
            value = self.known(gaps, diners, horizon.detail)?;
        }
        Ok(value)
    }

    /// V of a canonical position, from the memo or by search.
    fn known(&mut self, gaps: Codes, diners: u64, detail: u64) -> Result<N::Numerator> {
        let table = diners as usize * DETAILS.len() + DETAILS.partition_point(|coarser| *coarser < detail);
        if let Some(value) = self.values.get(table).and_then(|values| values.get(&gaps)) {
            return Ok(value.clone());
        }
        self.context.check()?;
        self.positions += 1;
        if self.positions > MAX_POSITIONS {
            return Err(Refusal::SearchOutOfMemory);
        }
        let value = self.search(&gaps, diners, detail)?;
        self.values.resize_with(self.values.len().max(table + 1), FxHashMap::default);
        self.values[table].insert(gaps, value.clone());
        Ok(value)
    }

    /// One step of the recurrence: the best move in any one of the distinct `gaps`.
    fn search(&mut self, gaps: &Codes, diners: u64, detail: u64) -> Result<N::Numerator> {
        let horizon = self.horizon(diners).coarse(detail);
        let next = self.horizon(diners - 1);
        let mut others = Vec::with_capacity(gaps.len());
        let mut moves = Vec::with_capacity(USUAL_MOVES);
        for index in (0..gaps.len()).filter(|index| *index == 0 || gaps[index - 1] != gaps[*index]) {
            let mut rest = gaps.clone();
            horizon.moves(Code(rest.remove(index)).gap(), &next, |gap, place| moves.push((others.len(), (gap, place))));
            others.push(rest);
        }
        let best = best_first(&moves, &self.details(gaps, diners, detail), |(rest, choice), detail| {
            self.weighted(&others[*rest], *choice, 0, diners - 1, detail)
        });
        Ok(best?.over(&self.denominator))
    }
}
