//! GET /v1/best-seat

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, Count, Query, TableName, count_or_all, dinner, habits};
use crate::api::response::{Exact, Problem, SeatValue, Ties};
use crate::engine::question::advice::{AdviceOptions, Question};

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    table: TableName,
    /// The number of seats. /v1/strategies gives the limits.
    #[param(example = 8)]
    n: Count,
    /// How many diners come in all, from 1 to the seats. If left out or `all`, all seats fill.
    #[serde(default, deserialize_with = "count_or_all")]
    diners: Option<Count>,
    /// The chance that a diner prefers the left napkin, as a number or text: 0.3, 3/10, 30% or ⅓.
    #[serde(default = "Chance::half")]
    #[param(value_type = String, default = "1/2")]
    p: Chance,
    /// The chance that a diner is French, and takes the preferred napkin or none.
    #[serde(default = "Chance::zero")]
    #[param(value_type = String, default = "0")]
    french: Chance,
    /// Gives each computed number `x` a sibling `x_exact`, a fraction in lowest terms.
    #[serde(default)]
    exact: bool,
    /// Adds `seats`, the value of each empty seat.
    #[serde(default)]
    all_seats: bool,
}

#[derive(Serialize, ToSchema)]
pub struct BestSeat {
    /// The seat that is advised for the first diner.
    seat: u64,
    /// Every optimal seat, ascending.
    best_seats: Vec<u64>,
    /// How surely the seats were compared.
    ties: Ties,
    /// The expected number of napkinless diners under optimal play.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// With `all_seats`: every seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    seats: Option<Vec<SeatValue>>,
}

/// Where to seat the first diner
///
/// Seats are compared exactly wherever that is in reach, with or without `exact`; `ties` says whether it was.
#[utoipa::path(get, path = "/v1/best-seat", tag = "Play", params(Request), responses((status = 200, body = BestSeat,
    example = json!({"n": 8, "seat": 1, "best_seats": [1, 2, 3, 4, 5, 6, 7, 8],
        "ties": "exact", "expected": 1.453125}))))]
pub(super) async fn best_seat(call: Call, Query(mut request): Query<Request>) -> Result<Cached<BestSeat>, Problem> {
    let habits = habits(&request.p, &request.french, None);
    let dinner = dinner(request.table, request.n.0, &mut request.diners, habits)?;
    let options = AdviceOptions { exact: request.exact, all_seats: request.all_seats, ..AdviceOptions::default() };
    let question = Question { state: None, dinner, options };
    let task = Task::new(request, question.admit()?, move |context| {
        let advice = question.answer(context)?;
        Ok(BestSeat {
            // An empty table always has a next seat.
            seat: advice.seat.map_or(1, |(seat, _)| seat),
            best_seats: advice.best_seats,
            ties: advice.ties.into(),
            expected: advice.expected.float,
            expected_exact: Exact(advice.expected.exact),
            seats: advice.seats.map(SeatValue::list),
        })
    });
    call.answer(task).await
}
