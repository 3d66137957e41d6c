//! `wide-traps`: napkin shunning with traps of any width.

use super::by_rule::{ByRule, JOINT};
use super::host::{Hosts, by_gap_rule, urgency};
use super::optimal::ALGORITHM_B;
use super::reason::SET_TRAP;
use super::{About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, Sizes, Strategy};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Probability};
use crate::engine::refusal::Result;
use crate::engine::rule::{Frustration, Rule, Width};
use crate::engine::table::{Dinner, Habits, Side};

struct WideTraps(Width);

/// The widest traps at which floats keep the variance. It is a difference of moments up to about width² times as large.
const MAX_SURE_WIDTH: u64 = 50;

/// The capability of a strategy that names one place in each gap. An expectation in floats holds 32 bytes a seat.
pub const GAP_RULE: Capability = Capability {
    joint: Some(JOINT),
    ..Capability::everywhere(
        Sizes { float: 2_000_000, instant: 100_000, exact: 1000, exact_digits: 8000 },
        Sizes { float: 3000, instant: 300, exact: 200, exact_digits: 4800 },
    )
};

pub const ABOUT: About = About {
    name: "wide-traps",
    summary: "Seat a diner beside any napkin that could still be shunned; when there is none, set a trap of the \
              chosen width.",
    credit: "Madhavarapu and Petersen. Width 2 is their Algorithm B.",
    new: Constructor::WithWidth(|width| Box::new(WideTraps(width))),
    capabilities: &[Capability { width: Some(Width::BEST), ..ALGORITHM_B }, GAP_RULE],
    densities: Densities::FULL,
    limit_steps: MAX_POINTS,
};

impl ByRule for WideTraps {
    fn rule(&self, habits: &Habits, _context: &Context) -> Result<Rule> {
        Ok(Rule::traps(self.0, habits))
    }

    fn max_order(&self) -> u64 {
        Rule::traps_at(Side::Right, self.0).order()
    }
}

impl<N: Number> Asymptotics<N> for WideTraps {
    fn limit(&self, habits: &Habits, _density: &Probability, context: &Context) -> Result<Limit<N>> {
        Limit::of_rule(&self.rule(habits, context)?, habits, context)
    }

    fn frustration(&self, habits: &Habits, context: &Context) -> Result<Option<Frustration<N>>> {
        self.rule(habits, context)?.frustration(habits, context).map(Some)
    }
}

impl Strategy for WideTraps {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn width(&self) -> Option<Width> {
        Some(self.0)
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn by_rule(&self) -> Option<&dyn ByRule> {
        Some(self)
    }

    fn admit_limit(&self, habits: &Habits, _density: &Probability, exact: bool) -> Result<Cost> {
        Rule::traps(self.0, habits).admit_per_seat(habits, exact)
    }

    fn exact_variance_cost(&self, habits: &Habits) -> Cost {
        if self.0.seats() > MAX_SURE_WIDTH { Rule::traps(self.0, habits).cost_in_fractions(habits) } else { Cost::NONE }
    }

    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts> {
        let rule = self.rule(&dinner.habits, context)?;
        Ok(by_gap_rule(dinner, urgency, SET_TRAP, move |gap| rule.place(gap)))
    }
}
