//! `custom`: a caller's own rule.

use super::by_rule::ByRule;
use super::host::{Hosts, by_gap_rule};
use super::wide_traps::GAP_RULE;
use super::{About, AnySolver, Constructor, Densities, MAX_POINTS, Strategy};
use super::{Asymptotics, Limit};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Probability};
use crate::engine::refusal::Result;
use crate::engine::rule::{Places, Rule};
use crate::engine::table::{Dinner, Habits, OpenHabits};

struct Custom(Rule);

pub const ABOUT: About = About {
    name: "custom",
    summary: "Your own rule: `places` says where the next diner sits in each kind of gap, counted from an end. The gap \
              with the lowest-numbered empty seat is served first.",
    credit: "Yours. Without `places` it is Madhavarapu and Petersen's Algorithm B.",
    new: Constructor::WithPlaces(|places: &Places| Box::new(Custom(places.into()))),
    capabilities: &[GAP_RULE],
    densities: Densities::FULL,
    limit_steps: MAX_POINTS,
};

impl ByRule for Custom {
    fn rule(&self, _habits: &Habits, _context: &Context) -> Result<Rule> {
        Ok(self.0.clone())
    }

    fn max_order(&self) -> u64 {
        self.0.order()
    }
}

impl<N: Number> Asymptotics<N> for Custom {
    fn limit(&self, habits: &Habits, _density: &Probability, context: &Context) -> Result<Limit<N>> {
        Limit::of_rule(&self.0, habits, context)
    }
}

impl Strategy for Custom {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn by_rule(&self) -> Option<&dyn ByRule> {
        Some(self)
    }

    fn turning_point(&self, _habits: &OpenHabits) -> Option<Probability> {
        None
    }

    fn admit_limit(&self, habits: &Habits, _density: &Probability, exact: bool) -> Result<Cost> {
        self.0.admit_per_seat(habits, exact)
    }

    fn exact_variance_cost(&self, habits: &Habits) -> Cost {
        self.0.cost_in_fractions(habits)
    }

    fn hosts(&self, dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        let rule = self.0.clone();
        Ok(by_gap_rule(dinner, |placed, _| (false, placed.start), "follow the rule", move |gap| rule.place(gap)))
    }
}
