//! Why the engine gives no answer. Its callers put the causes into words.

use std::ops::RangeInclusive;

pub type Result<T> = std::result::Result<T, Refusal>;

/// Strategies and tables are given by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A quantity makes no sense outside this range.
    OutOfRange(Quantity, RangeInclusive<u64>),
    /// A quantity is past a bound, which allows this much.
    TooLarge(Quantity, Measure, u64),
    /// All that stands in the way of a question, each found once those before it are mended.
    Several {
        first: Box<Refusal>,
        further: Vec<Refusal>,
        /// If the question is accepted as it is, but for its strategy.
        instead: Option<Instead>,
    },
    /// An empty circle is searched for this many diners, or for any number at this many seats.
    SearchTooLarge {
        max_diners: u64,
        max_seats: u64,
        is_empty_circle: bool,
    },
    SearchOutOfMemory,
    /// The question has this refusal, but would be accepted if bounds were enough.
    OnlyWithBounds(Box<Refusal>),
    /// Bounds take this many empty seats, or this many diners at a table of any size.
    BoundsTooLarge {
        max_seats: u64,
        max_diners: u64,
    },
    /// Past the search, the bounds are floats and nothing more.
    NoExactBounds,
    NoDistributionWithBounds,
    /// The bounds are those of optimal play, and say nothing of `strategy`.
    NoBounds {
        strategy: &'static str,
    },
    /// A sparse distribution takes this many diners, or any number at this many seats plus gaps.
    TooLongToFollow {
        max_diners: u64,
        max_room: u64,
    },
    /// A game is to be graded, but the `diner` of this number has a `quality` whose chance is 0.
    ImpossibleDiner {
        diner: usize,
        quality: Quality,
    },
    /// A replay is accepted, but for this refusal of its grade.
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
    NoLimit {
        strategy: &'static str,
        has_one_when_full: bool,
    },
    NoDensitySeries {
        strategy: &'static str,
        has_one_when_full: bool,
    },
    NoFrenchLimit {
        strategy: &'static str,
    },
    NoFrenchSeries {
        strategy: &'static str,
    },
    /// Its limit is no fraction.
    NoExactLimit {
        strategy: &'static str,
    },
    /// The strategy of this name does not have the feature, at any dinner.
    Lacks(&'static str, Feature),
    /// With French diners, the seats of `optimal` change too often with p and f for a few pieces to describe them.
    NoOptimalFormula {
        over_french: bool,
    },
    /// With French diners, the pieces of `optimal` in p meet at roots of a quadratic, which need not be fractions.
    NoOptimalLimitFormula,
    /// With French diners, the generating functions of `optimal` have no few pieces in p either.
    NoOptimalGeneratingFormula,
    /// The parameter `setting` gives a rule of this `order`, which is above the `most` that the question takes.
    OrderTooHigh {
        order: u64,
        most: u64,
        setting: &'static str,
    },
    /// A formula for this rule takes so many digits in the chance that is not its variable.
    LongFixedChance {
        most: u64,
        over_french: bool,
    },
    /// A closed form of this rule takes so many digits in p, f and perhaps x. The parameter at fault is `longest`.
    TooManyDigits {
        most: u64,
        has_x: bool,
        longest: &'static str,
    },
    /// In fractions, a limit needs sweeps, or blocks of a fixed order, that are too long.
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
    /// A seating for this many diners is no order of them.
    BadSeating(SeatingError, u64),
    /// The deadline passed, or nobody waits for the answer any more.
    Cancelled,
    /// A bug: the engine met this, which cannot happen.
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

/// Asking about `optimal`, without the setting of the strategy that was asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instead {
    pub without: Option<&'static str>,
}

/// What there must be less of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Seats,
    Diners,
    /// Those that are valued one by one.
    ValuedSeats,
    /// The seats of a table that the answer describes one by one, in a layout or in explanations.
    DescribedSeats,
    /// Those that are listed as best.
    BestSeats,
    Trials,
    /// Those of a series of limits.
    Steps,
    /// The seats from one table of a series to the next.
    Stride,
}

/// What a published limit counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The quantity itself, for this question.
    Plain,
    /// The diners for this question; under `exact`, with this many digits in p and f.
    Diners(Option<u64>),
    /// Of the seats, only those that are empty.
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
    /// Refuses a `size` outside `range`.
    pub fn within(self, size: u64, range: RangeInclusive<u64>) -> Result<()> {
        if range.contains(&size) { Ok(()) } else { Err(Refusal::OutOfRange(self, range)) }
    }

    /// Refuses a `size` above `most`.
    pub fn at_most(self, size: u64, most: u64, measure: Measure) -> Result<()> {
        if size <= most { Ok(()) } else { Err(Refusal::TooLarge(self, measure, most)) }
    }
}

impl Refusal {
    /// Whether too much of `quantity` is among its causes.
    pub fn limits(&self, quantity: Quantity) -> bool {
        match self {
            Self::Several { first, further, .. } => further.iter().chain([&**first]).any(|it| it.limits(quantity)),
            _ => matches!(self, Self::TooLarge(too_much, ..) if *too_much == quantity),
        }
    }
}
