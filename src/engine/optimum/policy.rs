//! Which places of a gap are optimal on a full table, and which of them is used.

use super::algorithm_b;
use super::french::Judge;
use super::traps::Traps;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Probability, Ties};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Gap, Habits, Table};

pub enum Policy {
    /// Without French diners: the paper's theorem.
    Proved(Probability),
    /// When all are French, two neighbours contest a napkin or not whatever their order, so every place ties
    /// (the paper's section 6.1).
    Indifferent,
    Searched(Box<Judge>),
}

/// Where seats tie, comparing them takes as much work as is ever accepted at this length. It grows with the square of
/// the length, and by as much again for each so many digits of p and f.
const TIES_AT_FULL_COST: u64 = 4500;
const DIGITS_PER_COST: f64 = 5.0;

impl Policy {
    /// The work of [`Policy::new`] for gaps of up to `longest` seats.
    pub fn cost(habits: &Habits, longest: u64) -> Cost {
        let share = if habits.has_french() { Cost::share(longest, TIES_AT_FULL_COST) } else { Cost::NONE };
        share.times(share.0 * (1.0 + habits.digits() as f64 / DIGITS_PER_COST))
    }

    /// The most places that are best in any one gap of this kind, unless all of them may be.
    pub fn most_best_places(habits: &Habits, table: Table) -> Option<u64> {
        (table != Table::Circle && !habits.has_french() && !habits.p.rarer().is_zero()).then_some(3)
    }

    /// For these `gaps`, ascending.
    pub fn new(habits: &Habits, gaps: impl Iterator<Item = Gap>, exact: bool, context: &Context) -> Result<Self> {
        if !habits.has_french() {
            return Ok(Self::Proved(habits.p.clone()));
        }
        if habits.french == Probability::ONE {
            return Ok(Self::Indifferent);
        }
        let rows: Vec<Gap> = gaps.filter(|gap| gap.table != Table::Circle).collect();
        Ok(Self::Searched(Judge::new(habits, &rows, exact, context)?.into()))
    }

    /// Ascending.
    pub fn best_places(&self, gap: Gap) -> Vec<u64> {
        match (self, self.judge(gap)) {
            (Self::Proved(p), _) => algorithm_b::best_places(gap, p),
            (_, Some(judge)) => judge.best_places(gap),
            (_, None) => (1..=gap.length).collect(),
        }
    }

    /// `usual`, the place of Algorithm B, if it is optimal; else the leftmost place that is.
    pub fn place(&self, gap: Gap, usual: u64) -> Result<u64> {
        match self.judge(gap).filter(|judge| !judge.is_best(gap, usual)) {
            Some(judge) => judge.first_best(gap).ok_or(Refusal::Internal("a row has no best place")),
            None => Ok(usual),
        }
    }

    pub fn ties(&self, gap: Gap) -> Ties {
        self.judge(gap).map_or(Ties::Exact, |judge| judge.ties(gap))
    }

    /// The judge, where one is needed. All seats of a circle are alike.
    fn judge(&self, gap: Gap) -> Option<&Judge> {
        match self {
            Self::Searched(judge) if gap.table != Table::Circle => Some(judge),
            _ => None,
        }
    }
}

/// The place used in each gap of up to `longest` seats, ready for quick look-up.
pub fn rule(habits: &Habits, longest: u64, context: &Context) -> Result<impl Fn(Gap) -> u64 + Send + Sync + use<>> {
    let traps = Traps::best(habits);
    let rows = || Gap::rows_up_to(if habits.has_french() { longest } else { 0 });
    let policy = Policy::new(habits, rows(), false, context)?;
    let places = rows().map(|row| context.check().and_then(|()| policy.place(row, traps.place(row))));
    let places: Vec<u64> = places.collect::<Result<_>>()?;
    Ok(move |gap: Gap| match places.get(gap.index()) {
        Some(place) if gap.table != Table::Circle => *place,
        _ => traps.place(gap),
    })
}
