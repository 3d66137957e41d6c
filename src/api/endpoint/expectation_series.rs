//! GET /v1/expectation/series

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::expectation::Expectation;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{ExactParam, FormatParam, Query, SeriesParams, StrategyParams, params};
use crate::api::response::{Listing, Problem};
use crate::engine::question::expectation as engine;
use crate::engine::strategy::Strategy;
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        series: SeriesParams,
        exact: ExactParam,
        format: FormatParam,
    }
}

#[derive(Serialize, ToSchema)]
pub struct ExpectationSeries {
    /// One point for each table, from the smallest.
    points: Vec<ExpectationPoint>,
}

#[derive(Serialize, ToSchema)]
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
    (ExpectationSeries = "application/json", example = json!({"points": [
        {"n": 1, "expected": 0.0, "proportion": 0.0}, {"n": 2, "expected": 0.0, "proportion": 0.0}]})),
    (String = "text/csv", example = "n,expected,proportion\r\n1,0.0,0.0\r\n2,0.0,0.0\r\n"),
))))]
pub(super) async fn expectation_series(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<ExpectationSeries>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<ExpectationSeries>, Error> {
    let Request { strategy, series, exact: ExactParam { exact }, format: FormatParam { format } } = &mut request;
    let strategy: Arc<dyn Strategy> = strategy.strategy()?.into();
    let question = series.admit(|series| engine::admit_series(strategy.clone(), series, *exact))?;
    let point = |it: engine::Expectation| ExpectationPoint { n: it.diners, expectation: it.into() };
    let question = question.map(move |all| ExpectationSeries { points: all.into_iter().map(point).collect() });
    Ok(Task::list(format.0, request, question))
}

impl Listing for ExpectationSeries {
    type Entry = ExpectationPoint;

    fn entries(&self) -> &[ExpectationPoint] {
        &self.points
    }
}
