//! GET /v1/best-seat/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{ExactParam, FormatParam, Query, SeriesParams, params};
use crate::api::response::{Exact, Listing, Problem, Ties};
use crate::engine::question::best_seats::{self, BestSeatsAt};
use crate::engine::question::expectation::Expectation;
use crate::error::Error;

params! {
    pub struct Request {
        series: SeriesParams,
        exact: ExactParam,
        options: Options,
        format: FormatParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Adds `best_seats`, the list of all optimal seats, to each point. /v1/strategies gives the maximum size.
    #[serde(default)]
    all_best: bool,
}

#[derive(Serialize, ToSchema)]
pub struct BestSeatSeries {
    /// Always `exact`, since every table is filled.
    ties: Ties,
    /// One point for each table, from the smallest.
    points: Vec<BestSeatPoint>,
}

#[derive(Serialize, ToSchema)]
pub struct BestSeatPoint {
    /// The number of seats.
    n: u64,
    /// The seat that is advised for the first diner.
    seat: u64,
    /// The expected number of napkinless diners under optimal play.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// With `all_best`: every optimal seat, ascending. In CSV there are spaces between them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    best_seats: Option<Vec<u64>>,
}

impl From<Vec<BestSeatsAt>> for BestSeatSeries {
    fn from(tables: Vec<BestSeatsAt>) -> Self {
        let point = |BestSeatsAt { expectation: Expectation { diners, expected, .. }, seat, all_best }| BestSeatPoint {
            n: diners,
            seat,
            expected: expected.float,
            expected_exact: Exact(expected.exact),
            best_seats: all_best,
        };
        Self { ties: Ties::Exact, points: tables.into_iter().map(point).collect() }
    }
}

impl Listing for BestSeatSeries {
    type Entry = BestSeatPoint;

    fn entries(&self) -> &[BestSeatPoint] {
        &self.points
    }
}

/// The best seat at many table sizes
///
/// Every table is filled, and each point is what /v1/best-seat gives. At a circle all seats are alike: try `inner`.
#[utoipa::path(get, path = "/v1/best-seat/series", tag = "Play", params(Request), responses((status = 200, content(
    (BestSeatSeries = "application/json", example = json!({"ties": "exact", "points": [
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
    let Request { series, exact: ExactParam { exact }, options: Options { all_best }, format: FormatParam { format } } =
        &request;
    let question = series.admit(|series| best_seats::admit(series, *exact, *all_best))?;
    Ok(Task::list(format.0, request, question.map(BestSeatSeries::from)))
}
