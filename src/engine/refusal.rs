//! Why the engine gives no answer. Its callers put the causes into words.

use std::ops::RangeInclusive;

pub type Result<T> = std::result::Result<T, Refusal>;

/// A reason for giving no answer. Strategies and tables are given by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A quantity makes no sense outside this range.
    OutOfRange(Quantity, RangeInclusive<u64>),
    /// A quantity exceeds its maximum size, which is this number.
    TooLarge(Quantity, Measure, u64),
    /// The question has these faults. Each was found after the remedies of those before it were applied.
    Several {
        first: Box<Refusal>,
        further: Vec<Refusal>,
        /// Set if the question would be accepted unchanged under `optimal`.
        instead: Option<Instead>,
    },
    /// The search is too large. At an empty circle it takes `max_diners`, or any number of diners at `max_seats`.
    SearchTooLarge {
        max_diners: u64,
        max_seats: u64,
        is_empty_circle: bool,
    },
    SearchOutOfMemory,
    /// The question has this refusal, but would be accepted if bounds were enough.
    OnlyWithBounds(Box<Refusal>),
    /// The state is too large even for bounds, which take `max_seats` empty seats, or `max_diners` at any table.
    BoundsTooLarge {
        max_seats: u64,
        max_diners: u64,
    },
    /// The state is too large to search, and its bounds are only floats, and only for the expectation.
    NoExactBounds,
    NoDistributionWithBounds,
    /// The bounds are those of optimal play, and say nothing of `strategy`.
    NoBounds {
        strategy: &'static str,
    },
    /// A sparse distribution takes `max_diners`, or any number if empty seats plus gaps are at most `max_room`.
    TooLongToFollow {
        max_diners: u64,
        max_room: u64,
    },
    /// A game is to be graded, but the `diner` of this number has a `quality` whose chance is 0.
    ImpossibleDiner {
        diner: usize,
        quality: Quality,
    },
    /// The replay would be accepted, but its grade has this refusal.
    NoGrade(Box<Refusal>),
    /// Every count reaches a level of 0.
    LevelZero,
    /// A level is nearer to 0 or 1 than floats reach, and fractions are out of reach too.
    LevelTooFine,
    /// `strategy` would take the dinner after these `changes`.
    NotOffered {
        strategy: &'static str,
        changes: Vec<Change>,
    },
    NoSparseDistribution,
    NoSparseJoint,
    /// `strategy` needs seats to spare, and a series has none.
    NoSeries {
        strategy: &'static str,
    },
    /// `strategy` has neither an expectation nor a distribution.
    OnlySimulated {
        strategy: &'static str,
    },
    /// `strategy` has a limit at one density only, and the question is for another, or is a series `over_density`.
    NoLimit {
        strategy: &'static str,
        has_one_when_full: bool,
        over_density: bool,
    },
    NoFrenchLimit {
        strategy: &'static str,
        over_french: bool,
    },
    /// The limit of `strategy` is not a fraction.
    NoExactLimit {
        strategy: &'static str,
    },
    /// The strategy of this name does not have the feature, at any dinner.
    Lacks(&'static str, Feature),
    /// With French diners, the seats of `optimal` change too often with p and f for a few pieces to describe them.
    NoOptimalFormula {
        over_french: bool,
    },
    /// With French diners, the limit of `optimal` changes formula at roots of a quadratic in p: not always fractions.
    NoOptimalLimitFormula,
    /// With French diners, the seats of `optimal` change too often with p for a few generating functions to cover them.
    NoOptimalGeneratingFormula,
    /// The parameter `setting` gives a rule of this `order`, which is above the `most` that the question takes.
    OrderTooHigh {
        order: u64,
        most: u64,
        setting: &'static str,
    },
    /// A formula for this rule takes at `most` this many digits in the chance that is not its variable.
    LongFixedChance {
        most: u64,
        over_french: bool,
    },
    /// A closed form of this rule takes at `most` this many digits in p, f and any x. `longest` is the field at fault.
    TooManyDigits {
        most: u64,
        has_x: bool,
        longest: &'static str,
    },
    /// An exact limit would need sweeps that are too long, or under `non-adaptive` blocks that are too long.
    SweepsTooLong,
    BlocksTooLong,
    /// The exact limits of a series are too much work together.
    ExactSeriesTooLong,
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
    /// A seating does not give each of this many diners exactly one seat.
    BadSeating(SeatingError, u64),
    /// The deadline passed, or nobody waits for the answer any more.
    Cancelled,
    /// A bug: the text describes something that should be impossible.
    Internal(&'static str),
}

/// A kind of answer that only some strategies have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    JointDistribution,
    GeneratingFunction,
    Formula,
    LimitFormula,
}

/// Something about a diner that p or f can rule out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    PrefersLeft,
    PrefersRight,
    French,
    NotFrench,
}

/// A suggestion to ask about `optimal` instead, `without` the setting of the strategy that was asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instead {
    pub without: Option<&'static str>,
}

/// The quantity that a refusal finds too large or out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Seats,
    Diners,
    /// The seats that the advice values one by one.
    ValuedSeats,
    /// The seats of a table that the answer describes one by one, in a layout or in explanations.
    DescribedSeats,
    /// The seats that a series lists as best.
    BestSeats,
    Trials,
    /// The steps of a series of limits.
    Steps,
    /// The seats from one table of a series to the next.
    Stride,
}

/// What a published maximum size counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The quantity itself, for this question.
    Plain,
    /// The diners for this question; under `exact`, with this many digits in p and f.
    Diners(Option<u64>),
    /// The empty seats only.
    Empty,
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
    pub fn within(self, size: u64, range: RangeInclusive<u64>) -> Result<()> {
        if range.contains(&size) { Ok(()) } else { Err(Refusal::OutOfRange(self, range)) }
    }

    pub fn at_most(self, size: u64, most: u64, measure: Measure) -> Result<()> {
        if size <= most { Ok(()) } else { Err(Refusal::TooLarge(self, measure, most)) }
    }
}

impl Refusal {
    /// Whether one of the causes of this refusal is that `quantity` is too large.
    pub fn has_too_many(&self, quantity: Quantity) -> bool {
        match self {
            Self::Several { first, further, .. } => {
                further.iter().chain([&**first]).any(|it| it.has_too_many(quantity))
            }
            _ => matches!(self, Self::TooLarge(too_much, ..) if *too_much == quantity),
        }
    }
}
