//! The memoised search over canonical positions.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::position::{Code, Codes, Horizon, Position, seats, take_traps};
use crate::engine::budget::Budget;
use crate::engine::dinner::Habits;
use crate::engine::number::{Number, Ring, Scalar};
use crate::engine::recurrence::Tally;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Odds, Split};

/// The memory bound. Accepted requests stay well below it.
const MOST_POSITIONS: usize = 1_500_000;

/// In floats, a seat ties with the best when it falls short by a relative 1e-13 or less.
const FLOAT_TIE: f64 = 1e-13;

/// What is known with one number of diners left.
struct Level<S> {
    horizon: Horizon,
    values: FxHashMap<Codes, S>,
}

/// Values are numerators in units of `scale`, in which exact ones are whole.
pub struct Search<N: Number> {
    odds: Odds<N>,
    whole_odds: Odds<N::Numerator>,
    denominator: N::Numerator,
    one: N::Numerator,
    scale: N,
    french: bool,
    levels: Vec<Level<N::Numerator>>,
    positions: usize,
    budget: Budget,
}

impl<N: Number> Search<N> {
    /// For positions with up to `diners` to come.
    pub fn new(habits: &Habits, diners: u64, budget: &Budget) -> Self {
        let odds = habits.odds::<N>();
        let (whole_odds, denominator, unit) = odds.numerators();
        let (one, scale, french) = (denominator.power(diners), unit.power(diners), habits.has_french());
        Self {
            odds,
            whole_odds,
            denominator,
            one,
            scale,
            french,
            levels: Vec::new(),
            positions: 0,
            budget: budget.clone(),
        }
    }

    /// The expected count still to come once `gap` has become `split`, that diner included.
    pub fn after(&mut self, position: &Position, gap: Gap, split: Split) -> Result<N> {
        let (traps, gaps) = position.after(gap, split);
        let value = self.value(gaps, traps, position.diners - 1)?;
        Ok(N::from_numerator(value).times(&self.scale).shifted(split.napkinless.into()))
    }

    /// The maximal expected count still to come from `gaps`, and each stand-in gap and place that reaches it.
    pub fn best(&mut self, position: &Position, gaps: impl Iterator<Item = Gap>) -> Result<(N, Vec<(Gap, u64)>)> {
        let mut values = BTreeMap::new();
        for (gap, places) in gaps.map(|gap| position.stand_in(gap, gap.length)) {
            if values.contains_key(&(gap, 1)) {
                continue;
            }
            for place in 1..=places {
                let mut value = N::zero();
                for (chance, split) in self.odds.clone().splits(gap, place) {
                    value.add_product(chance, &self.after(position, gap, split)?);
                }
                values.insert((gap, place), value);
            }
        }
        let best = values.values().cloned().fold(N::zero(), N::larger);
        let enough = if N::EXACT { best.clone() } else { best.times(&N::from_float(1.0 - FLOAT_TIE)) };
        Ok((best, values.into_iter().filter(|(_, value)| *value >= enough).map(|(choice, _)| choice).collect()))
    }

    fn horizon(&mut self, diners: u64) -> Horizon {
        while self.levels.len() as u64 <= diners {
            let horizon = Horizon::new(self.levels.len() as u64, self.french);
            self.levels.push(Level { horizon, values: FxHashMap::default() });
        }
        self.levels[diners as usize].horizon
    }

    /// V(S + trap, k) = 1 + V(S, k − 1), so traps are filled at once. Any play of the left side, less its move into
    /// the trap (or less its last move, if there is none), is a play of S with k − 1 diners that counts at most 1 less.
    fn value(&mut self, mut gaps: Codes, traps: u64, diners: u64) -> Result<N::Numerator> {
        let traps = (traps + take_traps(&mut gaps)).min(diners);
        let diners = (diners - traps).min(seats(&gaps));
        let horizon = self.horizon(diners);
        horizon.blur(&mut gaps);
        let mut value = N::Numerator::zero();
        if horizon.is_last {
            for gap in gaps {
                value = value.larger(self.known(Codes::from_slice(&[gap]), diners)?);
            }
        } else if diners >= seats(&gaps) {
            // Every live seat can be filled, so the gaps no longer compete.
            for gap in gaps {
                value = value.plus(&self.known(Codes::from_slice(&[gap]), Code(gap).gap().length)?);
            }
        } else {
            horizon.canonical(&mut gaps, diners);
            value = self.known(gaps, diners)?;
        }
        if traps > 0 {
            value.add_product(&Ring::whole(traps), &self.one);
        }
        Ok(value)
    }

    fn known(&mut self, gaps: Codes, diners: u64) -> Result<N::Numerator> {
        if let Some(value) = self.levels[diners as usize].values.get(&gaps) {
            return Ok(value.clone());
        }
        self.budget.check()?;
        self.positions += 1;
        if self.positions > MOST_POSITIONS {
            return Err(Refusal::TooLarge("diners", "The search outgrew its memory. Ask for fewer `diners`.".into()));
        }
        let value = self.best_move(&gaps, diners)?;
        self.levels[diners as usize].values.insert(gaps, value.clone());
        Ok(value)
    }

    fn best_move(&mut self, gaps: &Codes, diners: u64) -> Result<N::Numerator> {
        let next = self.horizon(diners - 1);
        let mut best = N::Numerator::zero();
        for index in (0..gaps.len()).filter(|index| *index == 0 || gaps[index - 1] != gaps[*index]) {
            let mut others = gaps.clone();
            let gap = Code(others.remove(index)).gap();
            next.blur(&mut others);
            for place in promising_places(gap, &next) {
                best = best.larger(self.weighted(&others, gap, place, diners - 1)?);
            }
        }
        Ok(best.over(&self.denominator))
    }

    /// The value of `place`, multiplied by `denominator`.
    fn weighted(&mut self, others: &Codes, gap: Gap, place: u64, diners_after: u64) -> Result<N::Numerator> {
        let mut sum = N::Numerator::zero();
        for outcome in 0.. {
            let Some((chance, split)) = self.whole_odds.splits(gap, place).nth(outcome) else { break };
            let (chance, mut gaps) = (chance.clone(), Codes::from_slice(others));
            gaps.push(Code::of(split.left).0);
            gaps.push(Code::of(split.right).0);
            let value = self.value(gaps, 0, diners_after)?;
            sum.add_product(&chance, &if split.napkinless { value.plus(&self.one) } else { value });
        }
        Ok(sum)
    }
}

/// A row with a napkin at one end is worth no less when it is longer: leave the extra seats at that end empty. So once
/// the piece on the other side is long, moving further toward the napkin only shortens this piece, and cannot gain.
fn promising_places(gap: Gap, next: &Horizon) -> RangeInclusive<u64> {
    let ends = gap.table.ends();
    let first = if ends.left { gap.length.saturating_sub(next.long_piece(ends.right)).max(1) } else { 1 };
    let last = if ends.right { gap.length.min(next.long_piece(ends.left) + 1) } else { gap.length };
    first..=last
}
