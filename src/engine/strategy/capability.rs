//! What a strategy supports, and its maximum sizes: the data that is both published and enforced.

use super::Strategy;
use crate::engine::refusal::Feature;
use crate::engine::rule::{Places, Width};
use crate::engine::table::{MAX_STORED_SEATS, Table};

/// The most seats of any table. Whole numbers up to here are exact as floats.
pub const MAX_TABLE_SEATS: u64 = 1_000_000_000_000_000;

/// The most points in a series, and the most seats that are valued one by one.
pub const MAX_POINTS: u64 = 100_000;

pub struct About {
    pub name: &'static str,
    pub summary: &'static str,
    pub credit: &'static str,
    pub new: Constructor,
    pub capabilities: &'static [Capability],
    pub densities: Densities,
    /// The most steps in a series of limits.
    pub limit_steps: u64,
}

impl About {
    pub fn is_optimal(&self) -> bool {
        self.name == super::optimal::ABOUT.name
    }

    pub fn has(&self, feature: Feature) -> bool {
        let strategy = self.new.usual();
        match feature {
            Feature::JointDistribution => self.capabilities.iter().any(|capability| capability.joint.is_some()),
            Feature::GeneratingFunction | Feature::LimitFormula => strategy.by_rule().is_some(),
            Feature::Formula => strategy.by_rule().is_some() || strategy.by_gap().is_some(),
        }
    }
}

/// How a strategy is made from the settings that it takes.
#[derive(Clone, Copy)]
pub enum Constructor {
    Plain(fn() -> Box<dyn Strategy>),
    WithWidth(fn(Width) -> Box<dyn Strategy>),
    WithPlaces(fn(&Places) -> Box<dyn Strategy>),
}

impl Constructor {
    /// The name of the parameter that the strategy takes, if any.
    pub fn setting(self) -> Option<&'static str> {
        match self {
            Self::Plain(_) => None,
            Self::WithWidth(_) => Some("width"),
            Self::WithPlaces(_) => Some("places"),
        }
    }

    /// Makes the strategy with its default settings, which are those of Algorithm B.
    pub fn usual(self) -> Box<dyn Strategy> {
        match self {
            Self::Plain(new) => new(),
            Self::WithWidth(new) => new(Width::BEST),
            Self::WithPlaces(new) => new(&Places::default()),
        }
    }
}

/// The densities at which a strategy's limit is known: 1 (`full`), between 0 and 1, and 0 (`endless`).
#[derive(Clone, Copy, Debug)]
pub struct Densities {
    pub full: bool,
    /// The most steps in a series of limits at densities between 0 and 1, or None if there is no limit there.
    pub partial_steps: Option<u64>,
    pub endless: bool,
}

impl Densities {
    pub const FULL: Self = Self { full: true, partial_steps: None, endless: false };
    /// Every density, by a search for the best sweeps. A limit takes 1 ms on average, and 4 ms next to density 0.
    pub const SWEPT: Self = Self { full: true, partial_steps: Some(1000), endless: true };

    pub fn names(self) -> Vec<&'static str> {
        let all = [(self.endless, "0"), (self.partial_steps.is_some(), "between 0 and 1"), (self.full, "1")];
        all.into_iter().filter_map(|(offered, name)| offered.then_some(name)).collect()
    }
}

/// The most diners for one question.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub float: u64,
    /// The most diners for which an answer in floats takes only milliseconds.
    pub instant: u64,
    pub exact: u64,
    /// Under `exact`, the most that diners times the digits of `p` and `french` may be.
    pub exact_digits: u64,
}

/// One case that a strategy supports. Where several fit a dinner, the first applies.
#[derive(Clone, Copy, Debug)]
pub struct Capability {
    pub tables: &'static [Table],
    /// Whether `french` may be above 0.
    pub french: bool,
    /// True for fewer diners than seats, and false for a full table.
    pub sparse: bool,
    /// The one trap width that this is for, if not for all.
    pub width: Option<Width>,
    /// Whether traps have one or two seats. Then the expectation has a closed form, and contour integrals give the
    /// distributions of large tables.
    pub has_narrow_traps: bool,
    pub expectation: Option<Sizes>,
    pub distribution: Option<Sizes>,
    /// The maximum sizes for the joint distribution of the napkinless and the frustrated.
    pub joint: Option<Sizes>,
    /// The most seats that are held one by one: in advice, a replay or a simulation.
    pub seats: u64,
    /// The most diners in a replay or a simulation, if that is fewer than `seats`.
    pub seated_diners: Option<u64>,
}

impl Capability {
    /// A full circle without French diners, and nothing computed.
    pub const SIMULATED_CIRCLE: Self = Self {
        tables: &[Table::Circle],
        french: false,
        sparse: false,
        width: None,
        has_narrow_traps: false,
        expectation: None,
        distribution: None,
        joint: None,
        seats: MAX_STORED_SEATS,
        seated_diners: None,
    };

    /// Every table, full, with French diners or without.
    pub const fn everywhere(expectation: Sizes, distribution: Sizes) -> Self {
        let seats = if expectation.float < MAX_STORED_SEATS { expectation.float } else { MAX_STORED_SEATS };
        Self {
            tables: &Table::ALL,
            french: true,
            expectation: Some(expectation),
            distribution: Some(distribution),
            seats,
            ..Self::SIMULATED_CIRCLE
        }
    }

    /// A full circle without French diners.
    pub const fn circle(expectation: Sizes, distribution: Sizes) -> Self {
        Self { tables: &[Table::Circle], french: false, ..Self::everywhere(expectation, distribution) }
    }

    /// A circle with fewer diners than seats, none of them French.
    pub const fn sparse_circle(expectation: Sizes) -> Self {
        Self {
            sparse: true,
            seated_diners: Some(MAX_STORED_SEATS - 1),
            expectation: Some(expectation),
            ..Self::SIMULATED_CIRCLE
        }
    }
}
