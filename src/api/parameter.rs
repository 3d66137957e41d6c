//! What a parameter is, and those that several endpoints take. The reader and the OpenAPI document both use these.

use std::ops::RangeInclusive;

use crate::engine::dinner::Habits;
use crate::engine::number::Probability;
use crate::engine::strategy;
use crate::engine::table::Table;

pub enum Kind {
    Count(RangeInclusive<u64>),
    /// With the most digits above and below the line.
    Chance {
        digits: u64,
    },
    Flag,
    Choice(fn() -> Vec<&'static str>),
    /// A string of marks, or an array of them.
    Marks,
    Numbers,
}

pub const POSITIVE: Kind = Kind::Count(1..=u64::MAX);
pub const CHANCE: Kind = Kind::Chance { digits: Probability::MOST_DIGITS };

pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    /// The examples of an endpoint's parameters make a valid request together.
    pub example: &'static str,
    pub description: &'static str,
    pub default: Option<&'static str>,
    pub required: bool,
    /// Whether the answer repeats it. Those that share their name with a part of the answer are not echoed.
    pub echoed: bool,
}

impl Parameter {
    pub const fn new(name: &'static str, kind: Kind, example: &'static str, description: &'static str) -> Self {
        Self { name, kind, example, description, default: None, required: false, echoed: true }
    }

    pub const fn flag(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::Flag, "true", description).or("false")
    }

    pub const fn or(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    pub const fn unechoed(self) -> Self {
        Self { echoed: false, ..self }
    }
}

pub const TABLE: Parameter = Parameter::new(
    "table",
    Kind::Choice(|| Table::ALL.map(Table::name).into()),
    "circle",
    "A round table, or a straight row with a napkin at its `left` end only, at its `right` end only, at neither \
     (`inner`) or at both (`outer`).",
)
.or("circle");

pub const N: Parameter =
    Parameter::new("n", POSITIVE, "8", "The number of seats. /v1/strategies gives the limits.").required();

pub const P: Parameter = Parameter::new(
    "p",
    CHANCE,
    "3/10",
    "The chance that a diner prefers the left napkin, from 0 to 1. It is read exactly: 0.3, 3/10 and 30% are the same.",
)
.or("1/2");

pub const STRATEGY: Parameter = Parameter::new(
    "strategy",
    Kind::Choice(|| strategy::ALL.iter().map(|strategy| strategy.about().name).collect()),
    "wide-traps",
    "How the maitre d' chooses seats. /v1/strategies describes each one.",
)
.or("optimal");

pub const WIDTH: Parameter = Parameter::new(
    "width",
    Kind::Count(1..=Habits::MOST_WIDTH),
    "2",
    "The empty seats in a trap. Only with `wide-traps`, where it is 2 if left out.",
);

pub const FRENCH: Parameter = Parameter::new(
    "french",
    CHANCE,
    "0",
    "The chance that a diner is French, and takes the preferred napkin or none. It is read like `p`.",
)
.or("0");

pub const DINERS: Parameter = Parameter::new(
    "diners",
    POSITIVE,
    "8",
    "How many diners come in all, from 1 to the seats. If left out, all seats fill.",
);

pub const EXACT: Parameter =
    Parameter::flag("exact", "Gives each computed number `x` a sibling `x_exact`, a fraction in lowest terms.");

pub const ALL_SEATS: Parameter = Parameter::flag("all_seats", "Adds `seats`, the value of each empty seat.");

pub const SEED: Parameter = Parameter::new(
    "seed",
    Kind::Count(0..=u64::MAX),
    "7",
    "Fixes every random draw: the same seed gives the same answer. Below 2^64 − 1.",
)
.or("0");

pub const FORMATS: [&str; 2] = ["json", "csv"];

pub const FORMAT: Parameter = Parameter::new(
    "format",
    Kind::Choice(|| FORMATS.into()),
    "json",
    "`csv` gives a header row, and one row an entry.",
)
.or("json")
.unechoed();
