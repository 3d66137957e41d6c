//! Which places of a gap are optimal on a full table, and which of them is used.
//!
//! The source is the theorem of the paper's section 4, or with French diners the theorem of docs/variants.md.

use std::cmp::Ordering;

use super::leads::{FIRST_ROW, Leads};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::Probability;
use crate::engine::refusal::Result;
use crate::engine::rule::{Pattern, Place, Rule, Width};
use crate::engine::table::{Gap, Habits, Side, Table};

/// Even for f near the threshold between trap widths, the best width settles within this many seats a digit of p and f.
const EARLY_ROWS_PER_DIGIT: u64 = 7;

/// An exact answer has the maximum cost when (rows before the width settles) × (digits of p and f) is this large.
const EARLY_DIGITS_AT_FULL_COST: u64 = 40_000;

/// With up to this many digits in p and f, the traps are found in microseconds.
const FEW_DIGITS: u64 = 8;

pub struct Policy {
    habits: Habits,
    /// None where no trap is better than another: when all diners reach the same way, or all are French.
    leads: Option<Leads>,
}

fn is_indifferent(habits: &Habits) -> bool {
    habits.p.rarer().is_zero() || habits.french == Probability::ONE
}

impl Policy {
    pub fn new(habits: &Habits, context: &Context) -> Result<Self> {
        let leads = (!is_indifferent(habits)).then(|| Leads::new(habits, context)).transpose()?;
        Ok(Self { habits: habits.clone(), leads })
    }

    /// The work that French diners add to valuing gaps of up to `longest` seats.
    pub fn cost(habits: &Habits, longest: u64, exact: bool) -> Cost {
        let early = if exact && habits.has_french() { longest.min(EARLY_ROWS_PER_DIGIT * habits.digits()) } else { 0 };
        Cost::share(early * habits.digits(), EARLY_DIGITS_AT_FULL_COST)
    }

    /// Whether [`Policy::new`] takes only microseconds.
    pub fn is_instant(habits: &Habits) -> bool {
        !habits.has_french() || habits.digits() <= FEW_DIGITS
    }

    /// The maximum number of optimal places in one gap of this kind, or `None` if all its places may be optimal.
    pub fn max_best_places(habits: &Habits, table: Table) -> Option<u64> {
        (table != Table::Circle && !is_indifferent(habits) && !habits.has_two_ninths()).then_some(3)
    }

    /// The optimal places of `gap`, in ascending order.
    pub fn best_places(&self, gap: Gap) -> Vec<u64> {
        let Habits { p, french } = &self.habits;
        let last = gap.length;
        let all = 1..=last;
        match (gap.table, &self.leads) {
            // When all are French, the order of two neighbours does not affect who contests a napkin (paper, 6.1).
            _ if gap.table == Table::Circle || last == 1 || *french == Probability::ONE => all.collect(),
            (Table::Left, _) if last == 2 && *p != Probability::ONE => vec![1],
            (Table::Right, _) if last == 2 && !p.is_zero() => vec![2],
            // When everyone reaches the same way, no other seat changes the count.
            (_, None) => all.collect(),
            (Table::Left, _) => vec![1],
            (Table::Right, _) => vec![last],
            (Table::Inner, Some(leads)) if last >= FIRST_ROW => self.best_traps(leads.at(last), last),
            (Table::Inner, _) if last == 3 && !french.is_zero() => vec![2],
            (Table::Inner, _) => all.collect(),
            _ => vec![1, last],
        }
    }

    /// The optimal places in an `inner` row of `length` seats, given the `lead` of a one-seat trap over a two-seat one.
    fn best_traps(&self, lead: Ordering, length: u64) -> Vec<u64> {
        let is_fair = self.habits.p == Probability::half();
        if self.habits.has_two_ninths() {
            return (2..length).collect();
        }
        let end = self.habits.commoner_side();
        let ends = [end].into_iter().chain(is_fair.then_some(end.other()));
        let widths = [lead.is_ge().then_some(Width::ONE), lead.is_le().then_some(Width::BEST)].into_iter().flatten();
        let mut places: Vec<u64> =
            ends.flat_map(|end| widths.clone().map(move |width| width.at(end).in_gap_of(length))).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The advised rule: the paper's Algorithm B where that is optimal, else the leftmost optimal trap of one seat.
    pub fn rule(&self) -> Rule {
        let Some(leads) = self.leads.as_ref().filter(|_| self.habits.has_french()) else {
            return Rule::traps(Width::BEST, &self.habits);
        };
        let end = self.habits.commoner_side();
        let narrow_end = if self.habits.p == Probability::half() { Side::Left } else { end };
        let trap = |length| if leads.at(length).is_gt() { Width::ONE.at(narrow_end) } else { Width::BEST.at(end) };
        let fill = Place::at_end(end.other());
        let early = [fill, fill, Place::FromLeft(2)].into_iter().chain((FIRST_ROW..=leads.last_early_row()).map(trap));
        match leads.steady {
            Ordering::Greater => Rule::traps_after(early, narrow_end, Pattern::Steady(Width::ONE)),
            _ if leads.has_period_three() => Rule::traps_after(early, end, Pattern::Threshold),
            _ => Rule::traps_after(early, end, Pattern::Steady(Width::BEST)),
        }
    }
}
