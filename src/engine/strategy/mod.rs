//! The strategies. Each is one file, and one entry in [`ALL`].

mod clairvoyant;
pub mod host;
mod limit;
mod napkin_shunning;
pub(super) mod non_adaptive;
mod offer;
mod optimal;
mod random;
mod reason;
mod thrifty;
mod trap_and_reset;
mod trap_setting;
mod wide_traps;

use super::context::Context;
use super::cost::Cost;
use super::number::{Fraction, Number, Pmf, Probability};
use super::optimum::large::LongGap;
use super::refusal::Result;
use super::table::{Dinner, Habits};
use host::Hosts;
pub use limit::{Basis, Limit};
pub use offer::{About, Densities, ENDLESS, MOST_POINTS, Offer, Sizes};
pub use reason::FIRST_DINER;

pub static OPTIMAL: &dyn Strategy = &optimal::Optimal;

/// The first is the default.
pub static ALL: &[&dyn Strategy] = &[
    OPTIMAL,
    &wide_traps::WideTraps,
    &napkin_shunning::NapkinShunning,
    &trap_setting::TrapSetting,
    &random::Random,
    &non_adaptive::NonAdaptive,
    &clairvoyant::Clairvoyant,
    &trap_and_reset::TrapAndReset,
    &thrifty::Thrifty,
];

/// The computed answers, in any kind of number. Only dinners that fit one of the offers arrive here.
pub trait Solver<N: Number> {
    /// The expectation for each of the ascending `sizes`, of which `dinner.diners` is the last. A size counts diners;
    /// a full table has as many seats.
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>>;

    /// The distribution. Tails below `floor` may be left out.
    fn distribution(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Pmf<N>>;

    /// The table, if one count of its distribution can be had without the others.
    fn long_gap(&self, _dinner: &Dinner) -> Option<LongGap> {
        None
    }
}

pub trait Strategy: Solver<f64> + Solver<Fraction> + Sync {
    fn about(&self) -> &'static About;

    /// The proportion as the table grows, at a density that [`About::densities`] allows.
    fn limit(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit>;

    /// Those who seat real diners by this strategy.
    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts>;

    /// A condition on the dinner that an [`Offer`] cannot state, and the work that it foretells.
    fn admit(&self, _dinner: &Dinner, _exact: bool) -> Result<Cost> {
        Ok(Cost::NONE)
    }

    /// The same for a distribution.
    fn admit_distribution(&self, dinner: &Dinner, exact: bool) -> Result<Cost> {
        self.admit(dinner, exact)
    }

    /// The same for getting the hosts ready.
    fn admit_hosts(&self, dinner: &Dinner) -> Result<Cost> {
        self.admit(dinner, false)
    }

    /// Whether an expectation in floats takes microseconds at any size.
    fn has_closed_form(&self, _dinner: &Dinner) -> bool {
        false
    }

    /// The fewest seats at which `dinner` goes just as it does at its own table.
    fn seats_needed(&self, dinner: &Dinner) -> u64 {
        dinner.n
    }

    /// The most diners who fit a sparse table of `seats`.
    fn most_diners(&self, seats: u64) -> u64 {
        seats - 1
    }

    /// The work of seating one diner, where most strategies take 1.
    fn effort(&self, _dinner: &Dinner) -> u64 {
        1
    }
}
