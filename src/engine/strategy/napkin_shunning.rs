//! `napkin-shunning`: shun napkins, and split `inner` gaps in the middle.

use std::ops::RangeInclusive;

use super::host::{Hosts, by_gap_rule, urgency};
use super::wide_traps::GAP_RULE;
use super::{About, AnySolver, Asymptotics, Basis, Constructor, Densities, Limit, Solver, Strategy};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Joint, Number, Pmf, Probability, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Gap, Habits, Odds, Rows, Side, Table};

struct NapkinShunning;

pub const ABOUT: About = About {
    name: "napkin-shunning",
    summary: "Seat a diner beside any napkin that could still be shunned; when there is none, in the middle of a gap.",
    credit: "Acton, Petersen, Shirman and Toal. The tie-breaks are a reconstruction.",
    new: Constructor::Plain(|| Box::new(NapkinShunning)),
    capabilities: &[GAP_RULE],
    densities: Densities::FULL,
    limit_steps: MAX_LIMIT_STEPS,
};

/// The most steps in a series of limits. Each limit runs a recurrence, and this many take about two seconds.
const MAX_LIMIT_STEPS: u64 = 20_000;

/// The lengths from which `low` and `high` are read: just over one period of the oscillation, which is a doubling.
const BAND_LENGTHS: RangeInclusive<u64> = 1024..=2304;

fn place(commoner_side: Side, gap: Gap) -> u64 {
    match gap.table {
        Table::Inner if commoner_side == Side::Left => gap.length.div_ceil(2),
        Table::Inner => gap.length / 2 + 1,
        Table::Right => gap.length,
        _ => 1,
    }
}

fn rule(habits: &Habits) -> impl Fn(Gap) -> u64 + use<> {
    let side = habits.commoner_side();
    move |gap| place(side, gap)
}

/// Whether the proportion converges, because the expectation of each kind of row is linear from two seats on. The
/// `left` row of two seats then makes the slope pq(1 + pf)/(1 + p), and the `right` one pq(1 + qf)/(1 + q). These agree
/// if pq = 0, f = 1 or p = 1/2. At p = 1/2 the `inner` row of two seats needs 3f² − 5f + 2 = 0: f = 1 or 2/3.
fn is_steady(habits: &Habits) -> bool {
    habits.p.rarer().is_zero() || habits.french == Probability::ONE || habits.has_two_ninths()
}

fn tally<T: Tally>(odds: &Odds<T::Chance>, dinner: &Dinner, context: &Context) -> Result<T> {
    Ok(Rows::under_rule(odds, dinner.n(), context, rule(&dinner.habits))?.of(odds, dinner.gap()))
}

impl<N: Number> Solver<N> for NapkinShunning {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        Rows::expectations(dinner, sizes, context, rule(&dinner.habits))
    }

    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        tally(&dinner.habits.odds(), dinner, context)
    }

    fn joint(&self, dinner: &Dinner, context: &Context) -> Result<Joint<N>> {
        tally(&Odds::by_mood(&dinner.habits), dinner, context)
    }
}

impl<N: Number> Asymptotics<N> for NapkinShunning {
    /// An `inner` gap of k seats becomes two, after one diner to split it and on average p/q + q/p to shun a napkin. So
    /// with c = 1 + p/q + q/p, it is k + c that halves. If E(k) is the gap's expected count, E(k)/(k + c) is then
    /// periodic in log k, with no error of order 1/k.
    fn limit(&self, habits: &Habits, _density: &Probability, context: &Context) -> Result<Limit<N>> {
        if is_steady(habits) {
            let (p, q) = habits.sides::<N>();
            let proportion = p.times(&q).times(&N::one().plus(&p.times(&habits.french.to()))).over(&N::one().plus(&p));
            return Ok(Limit { basis: Basis::Computed, ..Limit::at(proportion) });
        }
        let (p, q) = habits.sides::<f64>();
        let rows = Rows::<f64>::under_rule(&habits.odds(), *BAND_LENGTHS.end(), context, rule(habits))?;
        let shift = 1.0 + p / q + q / p;
        let ratios = BAND_LENGTHS.map(|k| rows.row(Gap::new(Table::Inner, k)) / (k as f64 + shift));
        let (low, high) = ratios.fold((f64::MAX, 0.0), |(low, high), ratio| (ratio.min(low), ratio.max(high)));
        Ok(Limit::between(N::from_float(low), N::from_float(high)))
    }
}

impl Strategy for NapkinShunning {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn by_gap(&self) -> Option<fn(Side, Gap) -> u64> {
        Some(place)
    }

    fn admit_limit(&self, habits: &Habits, _density: &Probability, exact: bool) -> Result<Cost> {
        if exact && !is_steady(habits) { Err(Refusal::NoExactLimit { strategy: ABOUT.name }) } else { Ok(Cost::NONE) }
    }

    fn hosts(&self, dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        Ok(by_gap_rule(dinner, urgency, "split it in the middle", rule(&dinner.habits)))
    }
}
