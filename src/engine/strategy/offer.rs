//! What a strategy supports, and its limits: the data that is both published and enforced.

use crate::engine::table::{MOST_SEATS, Table};

/// The most seats of any table. Whole numbers up to here are exact as floats.
pub const ENDLESS: u64 = 1_000_000_000_000_000;

/// The most points in a series, and the most seats that are valued one by one.
pub const MOST_POINTS: u64 = 100_000;

/// A strategy's description, and what it supports.
pub struct About {
    pub name: &'static str,
    pub summary: &'static str,
    pub credit: &'static str,
    pub has_width: bool,
    pub offers: &'static [Offer],
    pub densities: Densities,
    /// The most steps in a series of limits.
    pub limit_steps: u64,
}

impl About {
    /// Whether it has no expectation and no distribution, but only hosts and a limit.
    pub fn is_only_simulated(&self) -> bool {
        self.offers.iter().all(|offer| offer.expectation.float == 0)
    }
}

/// The diners per seat at which a strategy's limit is known: 1, between 0 and 1, and 0.
#[derive(Clone, Copy, Debug)]
pub struct Densities {
    pub full: bool,
    /// The most steps in a series of limits at such densities; 0 if there is no such limit.
    pub partial_steps: u64,
    pub endless: bool,
}

impl Densities {
    pub const FULL: Self = Self { full: true, partial_steps: 0, endless: false };
    /// Each of these limits searches the sweeps: for a millisecond on average, and four next to density 0.
    pub const SWEPT: Self = Self { full: true, partial_steps: 1000, endless: true };

    pub fn names(self) -> Vec<&'static str> {
        let all = [(self.endless, "0"), (self.partial_steps > 0, "between 0 and 1"), (self.full, "1")];
        all.into_iter().filter_map(|(offered, name)| offered.then_some(name)).collect()
    }
}

/// The most diners for one question.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub float: u64,
    /// Up to here an answer in floats takes milliseconds.
    pub instant: u64,
    pub exact: u64,
    /// Under `exact`, the most that diners times the digits of `p` and `french` may be.
    pub exact_digits: u64,
}

impl Sizes {
    /// For a question that is not answered at any size.
    pub const NONE: Self = Self { float: 0, instant: 0, exact: 0, exact_digits: 0 };
}

/// One case that a strategy supports. Where several fit a dinner, the first applies.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub tables: &'static [Table],
    /// Whether `french` may be above 0.
    pub french: bool,
    /// Whether this is for fewer diners than seats, or for a full table.
    pub sparse: bool,
    /// The one trap width that this is for, if not for all.
    pub width: Option<u64>,
    pub expectation: Sizes,
    pub distribution: Option<Sizes>,
    /// The most seats that are held one by one: in advice, a replay or a simulation.
    pub seats: u64,
}

impl Offer {
    /// Every table, full, with French diners or without.
    pub const fn everywhere(expectation: Sizes, distribution: Sizes) -> Self {
        let seats = if expectation.float < MOST_SEATS { expectation.float } else { MOST_SEATS };
        let distribution = Some(distribution);
        Self { tables: &Table::ALL, french: true, sparse: false, width: None, expectation, distribution, seats }
    }

    /// A full circle without French diners.
    pub const fn circle(expectation: Sizes, distribution: Sizes) -> Self {
        Self { tables: &[Table::Circle], french: false, ..Self::everywhere(expectation, distribution) }
    }

    /// A circle with fewer diners than seats, none of them French.
    pub const fn sparse_circle(expectation: Sizes) -> Self {
        Self { sparse: true, distribution: None, seats: MOST_SEATS, ..Self::circle(expectation, expectation) }
    }
}
