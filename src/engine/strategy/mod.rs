//! The strategies. Each is one file, and one entry in [`ALL`].

mod by_rule;
mod capability;
mod clairvoyant;
mod custom;
pub mod host;
mod limit;
mod napkin_shunning;
mod nearly_optimal;
pub(super) mod non_adaptive;
mod optimal;
mod random;
mod reason;
mod thrifty;
mod trap_and_reset;
mod trap_setting;
mod wide_traps;

use super::context::Context;
use super::cost::Cost;
use super::number::{Fraction, Joint, Number, Pmf, Probability};
use super::refusal::{Refusal, Result};
use super::rule::{Width, large::LongGap};
use super::table::{Dinner, Gap, Habits, OpenHabits, Side, Variable};
use by_rule::ByRule;
pub use capability::{About, Capability, Constructor, Densities, MAX_POINTS, MAX_TABLE_SEATS, Sizes};
use host::Hosts;
pub use limit::{Asymptotics, Basis, Limit, Planned};
pub use nearly_optimal::NearlyOptimalHost;
pub use optimal::Optimal;
pub use reason::FIRST_DINER;

/// All the strategies. The first is the default.
pub static ALL: &[&About] = &[
    &optimal::ABOUT,
    &wide_traps::ABOUT,
    &napkin_shunning::ABOUT,
    &trap_setting::ABOUT,
    &random::ABOUT,
    &non_adaptive::ABOUT,
    &clairvoyant::ABOUT,
    &trap_and_reset::ABOUT,
    &thrifty::ABOUT,
    &custom::ABOUT,
];

/// A strategy with its settings, such as the width of its traps. It gets only dinners that fit one of its capabilities.
pub trait Strategy: Asymptotics<f64> + Asymptotics<Fraction> + Send + Sync {
    fn about(&self) -> &'static About;

    /// The width of the traps, if the caller chose it.
    fn width(&self) -> Option<Width> {
        None
    }

    /// The solver for its expectations and distributions, or None if the strategy is only simulated.
    fn solver(&self) -> Option<&dyn AnySolver>;

    /// The rule that the strategy follows at a full table, if it has one.
    fn by_rule(&self) -> Option<&dyn ByRule> {
        None
    }

    /// The place of the next diner in a gap, given the side that more diners prefer. It serves a strategy whose places
    /// depend on nothing else, but are too far from the ends of a gap for a rule.
    fn by_gap(&self) -> Option<fn(Side, Gap) -> u64> {
        None
    }

    /// The value of a formula's variable, strictly between 0 and 1, at which the places in long gaps change. Most
    /// strategies are mirrored at p = 1/2, and take no notice of f.
    fn turning_point(&self, habits: &OpenHabits) -> Option<Probability> {
        (habits.over == Variable::P).then(Probability::half)
    }

    /// Refuses a limit that the strategy cannot compute, or returns what it costs beyond the usual.
    fn admit_limit(&self, _habits: &Habits, _density: &Probability, _exact: bool) -> Result<Cost> {
        Ok(Cost::NONE)
    }

    /// What one limit costs in fractions, if floats can leave its variance in doubt.
    fn exact_variance_cost(&self, _habits: &Habits) -> Cost {
        Cost::NONE
    }

    /// Makes the hosts, who seat real diners by this strategy.
    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts>;

    /// Checks any condition on the dinner that a [`Capability`] cannot state, and returns the extra cost of the `work`.
    fn admit(&self, _dinner: &Dinner, _work: Work) -> Result<Cost> {
        Ok(Cost::NONE)
    }

    fn trial(&self, dinner: &Dinner) -> Trial {
        Trial { seats: dinner.n(), effort: 1 }
    }
}

/// The computed answers, in one kind of number.
pub trait Solver<N: Number> {
    /// The expectation for each of the ascending `sizes`. A size is a number of diners, and the last is that of
    /// `dinner`. A full table has as many seats as diners.
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>>;

    /// The distribution. Tails below `floor` may be left out.
    fn distribution(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Pmf<N>>;

    /// The joint distribution of the napkinless and the frustrated, where a capability offers it.
    fn joint(&self, _dinner: &Dinner, _context: &Context) -> Result<Joint<N>> {
        Err(Refusal::Internal("a joint distribution is offered, and has no method"))
    }

    /// The table as a [`LongGap`], if the chance of one count, down to `floor`, can be computed without the others.
    fn long_gap(&self, _dinner: &Dinner, _floor: f64, _context: &Context) -> Result<Option<LongGap>> {
        Ok(None)
    }
}

pub trait AnySolver: Solver<f64> + Solver<Fraction> {}

impl<S: Solver<f64> + Solver<Fraction>> AnySolver for S {}

/// What a strategy is asked to do at a dinner.
#[derive(Clone, Copy)]
pub enum Work {
    Expectation { exact: bool },
    Distribution { exact: bool },
    Hosts,
}

/// What one simulated dinner needs.
pub struct Trial {
    /// The fewest seats at which the dinner goes just as it does at its own table.
    pub seats: u64,
    /// The work of seating one diner, where most strategies take 1.
    pub effort: u64,
}
