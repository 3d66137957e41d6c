//! Why the engine gives no answer. Its callers put the causes into words.

use std::ops::RangeInclusive;

pub type Result<T> = std::result::Result<T, Refusal>;

/// Strategies and tables are given by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A quantity makes no sense outside this range.
    OutOfRange(Quantity, RangeInclusive<u64>),
    /// A quantity is past a bound, which allows this much.
    TooLarge(Quantity, Bound, u64),
    /// The size and room of a sparse position, and the most of either that is searched.
    SearchTooLarge {
        size: u64,
        room: u64,
        most_size: u64,
        most_room: u64,
    },
    SearchOutOfMemory,
    /// A sparse distribution takes this many diners, or any number at this many seats plus gaps.
    TooLongToFollow {
        most_diners: u64,
        most_room: u64,
    },
    /// Every count reaches a level of 0.
    LevelZero,
    /// A level is nearer to 0 or 1 than floats reach, and fractions are out of reach too.
    LevelTooFine,
    /// `strategy` would take the dinner after these `changes`.
    NotOffered {
        strategy: &'static str,
        changes: Vec<Change>,
        optimal_takes_it: bool,
    },
    NoSparseDistribution,
    /// `strategy` has neither an expectation nor a distribution.
    OnlySimulated {
        strategy: &'static str,
    },
    NoLimit {
        strategy: &'static str,
        has_one_when_full: bool,
    },
    NoDensitySeries {
        strategy: &'static str,
    },
    NoFrenchLimit {
        strategy: &'static str,
    },
    NoFrenchDiners {
        strategy: &'static str,
    },
    TooFewSeats {
        strategy: &'static str,
        diners: u64,
        needed: u64,
    },
    TooFewDiners {
        seated: u64,
        n: u64,
    },
    /// A seat was chosen for a diner who does not come.
    EveryoneSeated,
    NoSuchSeat {
        n: u64,
    },
    SeatTaken(u64),
    SeatingLength {
        seats: u64,
        n: u64,
    },
    /// A seating for this many diners is no order of them.
    BadSeating(SeatingError, u64),
    /// The deadline passed, or nobody waits for the answer any more.
    Cancelled,
    /// A bug: the engine met this, which cannot happen.
    Internal(&'static str),
}

/// What there must be less of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Seats,
    Diners,
    /// Those that are valued one by one.
    ValuedSeats,
    Trials,
    /// Those of a series of limits.
    Steps,
    /// The seats from one table of a series to the next.
    Stride,
}

/// What a published limit counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The quantity itself, for this question.
    Plain,
    /// The diners for this question; under `exact`, with this many digits in p and f.
    Diners(Option<u64>),
    Points,
    /// Diners times digits, over all the exact values in a list.
    ListedDigits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Table(&'static str),
    NoFrench,
    FullTable,
    SparseTable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeatingError {
    Stranger { seat: u64 },
    Twice { diner: u32, seats: [u64; 2] },
    Missing { diner: usize },
}

impl Quantity {
    /// Refuses a `size` outside `range`.
    pub fn within(self, size: u64, range: RangeInclusive<u64>) -> Result<()> {
        if range.contains(&size) { Ok(()) } else { Err(Refusal::OutOfRange(self, range)) }
    }

    /// Refuses a `size` above `most`.
    pub fn at_most(self, size: u64, most: u64, bound: Bound) -> Result<()> {
        if size <= most { Ok(()) } else { Err(Refusal::TooLarge(self, bound, most)) }
    }
}
