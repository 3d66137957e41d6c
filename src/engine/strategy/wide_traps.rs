//! `wide-traps`: napkin shunning with traps of any width.

use super::host::{Hosts, by_gap_rule};
use super::optimal::{ALGORITHM_B, Optimal};
use super::reason::SET_TRAP;
use super::{About, AnySolver, Constructor, Densities, Limit, MOST_POINTS, Offer, Sizes, Solver, Strategy};
use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf, Probability};
use crate::engine::optimum::large::LongGap;
use crate::engine::optimum::traps::{self, Traps, Width};
use crate::engine::refusal::Result;
use crate::engine::table::{Dinner, Habits, Rows};

struct WideTraps(Width);

/// For a rule that names one place in each gap. Floats hold 32 bytes a seat.
pub const GAP_RULE: Offer = Offer::everywhere(
    Sizes { float: 2_000_000, instant: 100_000, exact: 1000, exact_digits: 8000 },
    Sizes { float: 3000, instant: 300, exact: 200, exact_digits: 4800 },
);

pub const ABOUT: About = About {
    name: "wide-traps",
    summary: "Seat a diner beside any napkin that could still be shunned; when there is none, set a trap of the \
              chosen width.",
    credit: "Madhavarapu and Petersen. Width 2 is their Algorithm B.",
    new: Constructor::WithWidth(|width| Box::new(WideTraps(width))),
    offers: &[Offer { width: Some(Width::BEST), ..ALGORITHM_B }, GAP_RULE],
    densities: Densities::FULL,
    limit_steps: MOST_POINTS,
};

impl WideTraps {
    fn is_algorithm_b(&self, habits: &Habits) -> bool {
        self.0 == Width::BEST && !habits.has_french()
    }
}

impl<N: Number> Solver<N> for WideTraps {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        if self.is_algorithm_b(&dinner.habits) {
            return Optimal.expectations(dinner, sizes, context);
        }
        let traps = Traps::new(self.0, &dinner.habits);
        Rows::expectations(dinner, sizes, context, |gap| traps.place(gap))
    }

    fn distribution(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Pmf<N>> {
        if self.is_algorithm_b(&dinner.habits) {
            return Optimal.distribution(dinner, floor, context);
        }
        let odds = dinner.habits.odds();
        Ok(Traps::new(self.0, &dinner.habits).rows(&odds, &[dinner.gap()], context)?.of(&odds, dinner.gap()))
    }

    fn long_gap(&self, dinner: &Dinner) -> Option<LongGap> {
        Solver::<N>::long_gap(&Optimal, dinner).filter(|_| self.is_algorithm_b(&dinner.habits))
    }
}

impl Strategy for WideTraps {
    fn about(&self) -> &'static About {
        if self.0 == Width::BEST { &ABOUT } else { &About { offers: &[GAP_RULE], ..ABOUT } }
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn limit(&self, habits: &Habits, _density: &Probability, context: &Context) -> Result<Limit> {
        traps::per_seat(self.0, habits, context).map(Limit::from)
    }

    fn hosts(&self, dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        let traps = Traps::new(self.0, &dinner.habits);
        Ok(by_gap_rule(dinner, SET_TRAP, move |gap| traps.place(gap)))
    }
}
