//! GET /v1/best-seat

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{BoundsParam, DinnerParams, ExactParam, Query, params};
use crate::api::response::{BoundsFields, Exact, Problem, SeatValue, Ties};
use crate::engine::question::advice::{self as engine, AdviceOptions};
use crate::error::Error;

params! {
    pub struct Request {
        dinner: DinnerParams,
        exact: ExactParam,
        bounds: BoundsParam,
        options: Options,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Adds `seats`, which has the expected final count if the next diner gets each empty seat.
    #[serde(default)]
    all_seats: bool,
}

#[derive(Serialize, ToSchema)]
pub struct BestSeat {
    /// The seat that is advised for the first diner.
    seat: u64,
    /// Every optimal seat, ascending. Where the answer has a `price`, it is just `seat`, which may not be optimal.
    best_seats: Vec<u64>,
    /// Whether the seats were compared exactly.
    ties: Ties,
    /// The expected number of napkinless diners under optimal play. Where the answer has a `price`, it is the lower
    /// bound `low`.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    #[serde(flatten)]
    bounds: BoundsFields,
    /// With `all_seats`: every seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    seats: Option<Vec<SeatValue>>,
}

impl From<engine::BestSeat> for BestSeat {
    fn from(engine::BestSeat { seat, advice }: engine::BestSeat) -> Self {
        Self {
            seat,
            best_seats: advice.best_seats,
            ties: advice.ties.into(),
            expected: advice.expected.float,
            expected_exact: Exact(advice.expected.exact),
            bounds: BoundsFields::of(advice.bounds.as_ref()),
            seats: advice.seats.map(SeatValue::list),
        }
    }
}

/// Where to seat the first diner
///
/// Seats are compared exactly, with or without `exact`, unless a sparse table is too large for that. `ties` says
/// whether they were.
#[utoipa::path(get, path = "/v1/best-seat", tag = "Play", params(Request), responses((status = 200, body = BestSeat,
    example = json!({"diners": 8, "seat": 1, "best_seats": [1, 2, 3, 4, 5, 6, 7, 8],
        "ties": "exact", "expected": 1.453125}))))]
pub(super) async fn best_seat(call: Call, Query(request): Query<Request>) -> Result<Cached<BestSeat>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<BestSeat>, Error> {
    let Request { dinner, exact: ExactParam { exact }, bounds: BoundsParam { bounds }, options: Options { all_seats } } =
        &mut request;
    let options = AdviceOptions { exact: *exact, all_seats: *all_seats, bounds: *bounds, ..AdviceOptions::default() };
    let question = engine::admit_best_seat(dinner.dinner()?, options)?;
    Ok(Task::new(request, question.map(BestSeat::from)))
}
