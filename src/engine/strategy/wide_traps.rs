//! `wide-traps`: napkin shunning with traps of any width.

use super::host::{Hosts, by_gap_rule};
use super::optimal::{ALGORITHM_B, Optimal};
use super::{About, Solver, Strategy};
use crate::engine::budget::Budget;
use crate::engine::dinner::{Dinner, Habits};
use crate::engine::limit::{Densities, Limit};
use crate::engine::number::{Number, Probability};
use crate::engine::offer::{MOST_POINTS, Offer, Sizes};
use crate::engine::optimum::algorithm_b::Traps;
use crate::engine::pmf::Pmf;
use crate::engine::recurrence::{Rows, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Table};

pub struct WideTraps;

/// For a rule that names one place in each gap. Floats hold 32 bytes a seat.
pub const GAP_RULE: Offer = Offer::everywhere(
    Sizes { float: 2_000_000, instant: 100_000, exact: 1000, exact_digits: 8000 },
    Sizes { float: 3000, instant: 300, exact: 200, exact_digits: 4800 },
);

const ABOUT: About = About {
    name: "wide-traps",
    summary: "Seat a diner beside any napkin that could still be shunned; when there is none, set a trap of `width` \
              empty seats.",
    credit: "Madhavarapu and Petersen. Width 2 is their Algorithm B.",
    has_width: true,
    offers: &[Offer { width: Some(Habits::BEST_WIDTH), ..ALGORITHM_B }, GAP_RULE],
    densities: Densities::FULL,
    limit_steps: MOST_POINTS,
};

#[derive(Clone, Copy)]
struct Moments {
    mean: f64,
    variance: f64,
}

impl Tally for Moments {
    type Chance = f64;

    fn certain(count: u64) -> Self {
        Self { mean: count as f64, variance: 0.0 }
    }
    fn shifted(self, count: u64) -> Self {
        self.and(&Self::certain(count))
    }
    fn and(&self, other: &Self) -> Self {
        Self { mean: self.mean + other.mean, variance: self.variance + other.variance }
    }
    /// The law of total variance, one part at a time, as a sum of positive terms.
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a f64, Self)>) -> Self {
        let add = |(weight, all): (f64, Self), (chance, part): (&f64, Self)| {
            let (old, new) = (weight / (weight + chance), chance / (weight + chance));
            let variance = old * all.variance + new * part.variance + old * new * (all.mean - part.mean).powi(2);
            (weight + chance, Self { mean: old * all.mean + new * part.mean, variance })
        };
        parts.into_iter().fold((0.0, Self::certain(0)), add).1
    }
}

fn is_algorithm_b(habits: &Habits) -> bool {
    habits.width == Habits::BEST_WIDTH && !habits.has_french()
}

impl<N: Number> Solver<N> for WideTraps {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], budget: &Budget) -> Result<Vec<N>> {
        if is_algorithm_b(&dinner.habits) {
            return Optimal.expectations(dinner, sizes, budget);
        }
        let traps = Traps::new(&dinner.habits);
        Rows::expectations(dinner, sizes, budget, |gap| traps.place(gap))
    }

    fn distribution(&self, dinner: &Dinner, floor: f64, budget: &Budget) -> Result<Pmf<N>> {
        if is_algorithm_b(&dinner.habits) {
            return Optimal.distribution(dinner, floor, budget);
        }
        let odds = dinner.habits.odds();
        Ok(Traps::new(&dinner.habits).rows(&odds, &[dinner.gap()], budget)?.of(&odds, dinner.gap()))
    }
}

impl Strategy for WideTraps {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    /// A long table is a run of independent rounds. Each sets one trap, with count Y, and takes T = w + 1 seats, plus
    /// a geometric number of mean 1/r if it must shun a napkin first. By the renewal-reward theorem the proportion is
    /// μ = E[Y]/E[T], and the variance per seat is E[(Y − μT)²]/E[T].
    fn limit(&self, habits: &Habits, _density: &Probability, budget: &Budget) -> Result<Limit> {
        let (r, s) = habits.rarer_and_commoner::<f64>();
        if r == 0.0 {
            return Ok(Limit { variance: Some(0.0), ..Limit::at(0.0) });
        }
        let (traps, width) = (Traps::new(habits), habits.width as f64);
        let rows = Rows::<Moments>::under_rule(&habits.odds(), habits.width, budget, |gap| traps.place(gap))?;
        let open = if traps.mirrored { Table::Right } else { Table::Left };
        let [open, shut] = [open, Table::Inner].map(|table| *rows.row(Gap::new(table, habits.width)));
        let rounds_per_seat = r / (1.0 + width * r);
        let proportion = (r * open.mean + s * shut.mean) * rounds_per_seat;
        let spread = |Moments { mean, variance }, seats: f64| variance + (mean - proportion * seats).powi(2);
        let shunning = s * (proportion / r).powi(2);
        let round = r * spread(open, width + 1.0) + s * (spread(shut, width + 1.0 + 1.0 / r) + shunning);
        Ok(Limit { variance: Some(round * rounds_per_seat), ..Limit::at(proportion) })
    }

    fn hosts(&self, dinner: &Dinner, _budget: &Budget) -> Result<Hosts> {
        let traps = Traps::new(&dinner.habits);
        Ok(by_gap_rule(dinner, move |gap| traps.place(gap)))
    }
}
