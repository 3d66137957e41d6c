//! Small types that occur in several answers.

use serde::Serialize;
use utoipa::ToSchema;

use crate::engine::number::{self as engine, Figure};
use crate::engine::question;

/// With `exact`, a field `x_exact` holds the number `x` as a fraction in lowest terms.
#[derive(Serialize, ToSchema)]
#[schema(value_type = String)]
pub struct Exact(pub Option<Box<str>>);

impl Exact {
    pub fn is_absent(&self) -> bool {
        self.0.is_none()
    }

    /// Splits a number that may be missing into its float and its `_exact` field.
    pub fn beside(figure: Option<&Figure>) -> (Option<f64>, Self) {
        (figure.map(|it| it.float), Self(figure.and_then(|it| it.exact.clone())))
    }

    /// Returns an empty value that is present just when this one is. It gives an empty list the right CSV header.
    pub fn blank(&self) -> Self {
        Self(self.0.as_ref().map(|_| "".into()))
    }
}

#[derive(Serialize, ToSchema)]
pub struct EchoedSeed {
    /// The seed that was used: a whole number that may pass an int64. JavaScript and R round it above 2^53.
    // The schema says `number`, because generated clients hold an `integer` that is no int64 in 32 bits.
    #[schema(value_type = f64, format = "uint64", minimum = 0)]
    seed: u64,
    /// The seed as a string. Send it back as `seed_text` to repeat the dinner.
    seed_text: String,
}

impl From<u64> for EchoedSeed {
    fn from(seed: u64) -> Self {
        Self { seed, seed_text: seed.to_string() }
    }
}

#[derive(Serialize, ToSchema)]
#[schema(as = Bounds)]
pub struct BoundsFields {
    /// With `bounds`: following the advice gives at least this expectation, up to rounding. It equals `expected`, or in
    /// a graded game `par`. So if the request chose a `seat`, it is for play that begins with that seat.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    low: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    low_exact: Exact,
    /// With `bounds`: an upper bound, rounded up, on the expectation of any play. It equals `low` where the optimum is
    /// known. Where the answer has a `price`, it bounds all play from the state, whichever `seat` was chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    high: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    high_exact: Exact,
    /// With `bounds`: the price λ that the proof of `high` in docs/variants.md charges for each diner. It is present
    /// only if the dinner is too large for the exact search, so that the advice may not be optimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    price: Option<f64>,
}

impl BoundsFields {
    pub fn of(bounds: Option<&question::ExpectationBounds>) -> Self {
        let (low, low_exact) = Exact::beside(bounds.map(|it| &it.low));
        let (high, high_exact) = Exact::beside(bounds.map(|it| &it.high));
        Self { low, low_exact, high, high_exact, price: bounds.and_then(|it| it.price) }
    }
}

#[derive(Serialize, ToSchema)]
pub struct SeatValue {
    /// An empty seat.
    seat: u64,
    /// The expected final count when this seat is used now, and play is optimal afterwards. Where the answer has a
    /// `price`, it is the mean lower bound over this seat's outcomes, which for the advised seat can be above `low`.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
}

impl SeatValue {
    pub fn list(seats: Vec<(u64, Figure)>) -> Vec<Self> {
        let value = |(seat, Figure { float, exact })| Self { seat, expected: float, expected_exact: Exact(exact) };
        seats.into_iter().map(value).collect()
    }
}

/// `exact` when every choice of seat or order behind the answer was decided exactly. `approximate` when the question
/// was too large for that, and seats that rounding could not tell apart were taken as tied. It is also `approximate`
/// where the answer has a `price`, since the seat may then not be optimal.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Ties {
    Exact,
    Approximate,
}

impl From<engine::Ties> for Ties {
    fn from(ties: engine::Ties) -> Self {
        match ties {
            engine::Ties::Exact => Self::Exact,
            engine::Ties::Approximate => Self::Approximate,
        }
    }
}
