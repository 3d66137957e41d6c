//! GET /v1/best-seat/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, Count, FormatName, Query, TableName, habits, series, unechoed};
use crate::api::response::{Exact, Listing, Problem, Ties};
use crate::engine::question::{best_seats, expectation};
use crate::engine::strategy::OPTIMAL;
use crate::engine::table::Dinner;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    table: TableName,
    /// The seats at the smallest table.
    #[serde(default = "Count::of::<1>")]
    #[param(default = 1)]
    from: Count,
    /// No table has more seats than this.
    #[param(example = 8)]
    to: Count,
    /// The seats from one table to the next.
    #[serde(default = "Count::of::<1>")]
    #[param(default = 1)]
    step: Count,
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
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(ignore)]
    format: FormatName,
}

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

impl Listing for BestSeatSeries {
    type Entry = BestSeatPoint;

    fn entries(&mut self) -> &mut Vec<BestSeatPoint> {
        &mut self.points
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
    let Request { table, from, to, step, exact, .. } = request;
    let habits = habits(&request.p, &request.french, None);
    let smallest = Dinner { table: table.0, n: from.0, diners: from.0, habits };
    let (tables, cost) = series(expectation::Question::single(OPTIMAL, smallest, exact), to, step, best_seats::admit)?;
    let task = Task::list(request.format.0, request, cost, move |context| {
        let (seats, ties) = best_seats::answer(&tables, context)?;
        let point = |(expectation::Point { diners, expected, .. }, seat)| BestSeatPoint {
            n: diners,
            seat,
            expected: expected.float,
            expected_exact: Exact(expected.exact),
        };
        Ok(BestSeatSeries { ties: ties.into(), points: seats.into_iter().map(point).collect() })
    });
    call.answer(task).await
}
