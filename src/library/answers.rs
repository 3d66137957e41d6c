//! The types of the answers. Later releases may add fields to them.

use std::collections::BTreeMap;
use std::fmt;

use super::State;
use crate::engine::number::{Figure, Ties};
use crate::engine::question::{self, advice, distribution, goal, simulation};
use crate::engine::strategy::{self, Basis};

/// A computed number.
///
/// A value is displayed as its fraction if it has one, else as its float. A precision, as in `{:.3}`, gives the float.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(pub(super) Figure);

impl Value {
    /// The value as a float, within a relative 1e-9 of the true value.
    pub fn float(&self) -> f64 {
        self.0.float
    }

    /// The true value in lowest terms, such as `93/64` or `2`. It needs [`with_exact`](crate::Dinner::with_exact).
    pub fn fraction(&self) -> Option<&str> {
        self.0.exact.as_deref()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fraction() {
            Some(fraction) if formatter.precision().is_none() => formatter.pad(fraction),
            _ => self.float().fmt(formatter),
        }
    }
}

/// Where to seat the first diner. Seats are numbered from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BestSeat {
    /// The seat that is advised.
    pub seat: u64,
    /// Every optimal seat, ascending.
    pub best_seats: Vec<u64>,
    /// False where seats that rounding could not tell apart were taken as tied.
    pub ties_are_exact: bool,
    /// The expected number of napkinless diners.
    pub expected: Value,
}

/// Where to seat the next diner. Seats are numbered from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// The seat that is advised; None when everyone is seated.
    pub seat: Option<u64>,
    /// Every optimal seat, ascending.
    pub best_seats: Vec<u64>,
    /// False where seats that rounding could not tell apart were taken as tied.
    pub ties_are_exact: bool,
    /// The expected number of napkinless diners at the end, those so far included.
    pub expected: Value,
    /// The possible outcomes for the diner in `seat`.
    pub outcomes: Vec<Outcome>,
}

/// One thing that the next diner may do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The state after this outcome.
    pub state: State,
    /// The chance of this outcome.
    pub probability: Value,
    /// The expected number of napkinless diners at the end, from `state`.
    pub expected: Value,
}

/// The distribution of the number of napkinless diners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// The mean number of napkinless diners.
    pub mean: Value,
    /// The variance of the number of napkinless diners.
    pub variance: Value,
    /// Every count that can happen, ascending. Without fractions, counts with a chance below 1e-15 are left out. So an
    /// index into this list is not a count: use [`mass`](Self::mass) to look one up.
    pub pmf: Vec<Mass>,
    /// False where seats that rounding could not tell apart were taken as tied.
    pub ties_are_exact: bool,
}

/// One count of a [`Distribution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mass {
    /// A number of napkinless diners.
    pub napkinless: u64,
    /// The chance that exactly `napkinless` diners are napkinless.
    pub probability: Value,
    /// The chance of a count of `napkinless` or less.
    pub cumulative: Value,
}

/// Proved bounds on the optimal expectation. They are equal where the optimum is known.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// Following [`advice_with_bounds`](crate::Dinner::advice_with_bounds) gives at least this expectation, up to
    /// rounding.
    pub low: Value,
    /// No play has a higher expectation than this.
    pub high: Value,
}

/// The best chance of ending with at least some number of napkinless diners. Seats are numbered from 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// The best chance of reaching the goal.
    pub probability: Value,
    /// The chance of reaching the goal when every diner gets the seat of [`advice`](crate::Dinner::advice) instead.
    pub advice_probability: Value,
    /// The lowest-numbered of `best_seats`; None when everyone is seated.
    pub seat: Option<u64>,
    /// Every seat for the next diner that keeps the best chance, ascending.
    pub best_seats: Vec<u64>,
}

/// The limit of the share of diners who are napkinless, as the table grows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The limiting share. None where it oscillates for ever between `low` and `high`, or is only known to lie there.
    pub proportion: Option<Value>,
    /// The lower end of the range in which the share ends up. Where [`NapkinShunning`](crate::Strategy::NapkinShunning)
    /// oscillates, both ends are accurate only to 1e-5.
    pub low: Value,
    /// The upper end of the range in which the share ends up.
    pub high: Value,
    /// The variance of the number of napkinless diners, per seat. None where it is not known or does not settle.
    pub variance: Option<Value>,
    /// True if these figures come from a proved formula, and false if they are computed from finite tables or from a
    /// numerical certificate.
    pub is_proved: bool,
}

/// The number of napkinless diners at many dinners with random diners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The mean number of napkinless diners over the trials.
    pub mean: f64,
    /// The standard error of `mean`; 0 for a single trial.
    pub standard_error: f64,
    /// A map from each number of napkinless diners that occurred to the number of dinners that ended with it.
    pub histogram: BTreeMap<u64, u64>,
}

impl BestSeat {
    pub(super) fn new(advice::BestSeat { seat, advice }: advice::BestSeat) -> Self {
        let ties_are_exact = advice.ties == Ties::Exact;
        Self { seat, best_seats: advice.best_seats, ties_are_exact, expected: Value(advice.expected) }
    }
}

impl Advice {
    pub(super) fn new(found: advice::Advice) -> Self {
        let outcome = |advice::Outcome { seat, mark, probability, expected }| Outcome {
            state: State(found.state.marks_with(seat, mark).collect()),
            probability: Value(probability),
            expected: Value(expected),
        };
        Self {
            seat: found.seat.map(|(seat, _)| seat),
            best_seats: found.best_seats,
            ties_are_exact: found.ties == Ties::Exact,
            expected: Value(found.expected),
            outcomes: found.outcomes.into_iter().map(outcome).collect(),
        }
    }
}

impl Distribution {
    /// The chances for this number of `napkinless` diners, or None if [`pmf`](Self::pmf) does not list it: it cannot
    /// happen, or, without fractions, its chance is below 1e-15.
    ///
    /// ```
    /// let distribution = maitre::Dinner::new(maitre::Table::Circle, 100)?.distribution()?;
    /// let nineteen = distribution.mass(19).unwrap();
    /// assert_eq!(format!("{:.3} {:.3}", nineteen.probability, nineteen.cumulative), "0.196 0.652");
    /// assert_eq!(distribution.mass(2), None);
    /// # Ok::<(), maitre::Error>(())
    /// ```
    pub fn mass(&self, napkinless: u64) -> Option<&Mass> {
        self.pmf.get(self.pmf.binary_search_by_key(&napkinless, |mass| mass.napkinless).ok()?)
    }

    pub(super) fn new(found: distribution::Distribution) -> Self {
        let mass = |distribution::Entry { napkinless, probability, cumulative }| Mass {
            napkinless,
            probability: Value(probability),
            cumulative: Value(cumulative),
        };
        Self {
            mean: Value(found.mean),
            variance: Value(found.variance),
            pmf: found.entries.into_iter().map(mass).collect(),
            ties_are_exact: found.ties == Ties::Exact,
        }
    }
}

impl Bounds {
    pub(super) fn new(found: question::ExpectationBounds) -> Self {
        Self { low: Value(found.low), high: Value(found.high) }
    }
}

impl Goal {
    pub(super) fn new(found: goal::Goal) -> Self {
        Self {
            probability: Value(found.probability),
            advice_probability: Value(found.by_advice),
            seat: found.best_seats.first().copied(),
            best_seats: found.best_seats,
        }
    }
}

impl Limit {
    pub(super) fn new(found: strategy::Limit<Figure>) -> Self {
        Self {
            proportion: found.proportion.map(Value),
            low: Value(found.low),
            high: Value(found.high),
            variance: found.variance.map(Value),
            is_proved: found.basis == Basis::Proved,
        }
    }
}

impl Simulation {
    pub(super) fn new(simulation::Counts { napkinless, .. }: simulation::Counts) -> Self {
        Self { mean: napkinless.mean(), standard_error: napkinless.standard_error(), histogram: napkinless.0 }
    }
}
