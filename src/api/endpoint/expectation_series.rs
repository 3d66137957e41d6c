//! GET /v1/expectation/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::expectation::Expectation;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, Count, FormatName, Query, StrategyName, TableName, Width, habits, series, unechoed, width,
};
use crate::api::response::{Listing, Problem};
use crate::engine::question::expectation::Question;
use crate::engine::table::Dinner;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// How the maitre d' chooses seats.
    #[serde(default)]
    strategy: StrategyName,
    /// The empty seats in a trap. Only with `wide-traps`, where it is 2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<Width>,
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
pub struct ExpectationSeries {
    /// One for each table, from the smallest.
    points: Vec<ExpectationPoint>,
}

#[derive(Default, Serialize, ToSchema)]
pub struct ExpectationPoint {
    /// The number of seats.
    n: u64,
    #[serde(flatten)]
    expectation: Expectation,
}

/// The expectation at many table sizes
///
/// Every table is filled.
#[utoipa::path(get, path = "/v1/expectation/series", tag = "Counts", params(Request), responses((status = 200, content(
    (ExpectationSeries = "application/json", example = json!({"to": 8, "points": [
        {"n": 1, "expected": 0.0, "proportion": 0.0}, {"n": 2, "expected": 0.0, "proportion": 0.0}]})),
    (String = "text/csv", example = "n,expected,proportion\r\n1,0.0,0.0\r\n2,0.0,0.0\r\n"),
))))]
pub(super) async fn expectation_series(
    call: Call,
    Query(mut request): Query<Request>,
) -> Result<Cached<ExpectationSeries>, Problem> {
    let habits = habits(&request.p, &request.french, width(request.strategy, &mut request.width)?);
    let smallest = Dinner { table: request.table.0, n: request.from.0, diners: request.from.0, habits };
    let smallest = Question::single(request.strategy.0, smallest, request.exact);
    let (question, cost) = series(smallest, request.to, request.step, Question::admit)?;
    let task = Task::list(request.format.0, request, cost, move |context| {
        let points = question.answer(context)?.into_iter();
        let points = points.map(|point| ExpectationPoint { n: point.diners, expectation: point.into() });
        Ok(ExpectationSeries { points: points.collect() })
    });
    call.answer(task).await
}

impl Listing for ExpectationSeries {
    type Entry = ExpectationPoint;

    fn entries(&mut self) -> &mut Vec<ExpectationPoint> {
        &mut self.points
    }
}
