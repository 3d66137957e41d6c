//! GET /v1/best-seat/series

use serde::Serialize;
use utoipa::ToSchema;

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{ExactParam, FormatParam, Params, Query, SeriesParams};
use crate::api::response::{Exact, Listing, Problem, Ties};
use crate::engine::question::best_seats::{self, BestSeats};
use crate::engine::question::expectation::Expectation;
use crate::error::Error;

type Request = Params<SeriesParams, ExactParam, FormatParam>;

#[derive(Serialize, ToSchema)]
pub struct BestSeatSeries {
    /// How surely the seats were compared, at all of the tables.
    ties: Ties,
    /// One for each table, from the smallest.
    points: Vec<BestSeatPoint>,
}

#[derive(Default, Serialize, ToSchema)]
pub struct BestSeatPoint {
    /// The number of seats.
    n: u64,
    /// The seat that is advised for the first diner.
    seat: u64,
    /// The expected number of napkinless diners under optimal play.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
}

impl From<BestSeats> for BestSeatSeries {
    fn from(BestSeats { seats, ties }: BestSeats) -> Self {
        let point = |(Expectation { diners, expected, .. }, seat)| BestSeatPoint {
            n: diners,
            seat,
            expected: expected.float,
            expected_exact: Exact(expected.exact),
        };
        Self { ties: ties.into(), points: seats.into_iter().map(point).collect() }
    }
}

impl Listing for BestSeatSeries {
    type Entry = BestSeatPoint;

    fn list(&mut self) -> (&'static str, &mut Vec<BestSeatPoint>) {
        ("points", &mut self.points)
    }
}

/// The best seat at many table sizes
///
/// Every table is filled, and each point is what /v1/best-seat gives. At a circle all seats are alike: try `inner`.
#[utoipa::path(get, path = "/v1/best-seat/series", tag = "Play", params(Request), responses((status = 200, content(
    (BestSeatSeries = "application/json", example = json!({"to": 8, "ties": "exact", "points": [
        {"n": 1, "seat": 1, "expected": 0.0}, {"n": 2, "seat": 1, "expected": 0.0}]})),
    (String = "text/csv", example = "n,seat,expected\r\n1,1,0.0\r\n2,1,0.0\r\n"),
))))]
pub(super) async fn best_seat_series(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<BestSeatSeries>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(request: Request) -> Result<Task<BestSeatSeries>, Error> {
    let Params(series, ExactParam { exact }, FormatParam { format }, ..) = &request;
    let question = series.admit(|series| best_seats::admit(series, *exact))?;
    Ok(Task::list(format.0, request, question.map(BestSeatSeries::from)))
}
