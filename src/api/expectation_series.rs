//! GET /v1/expectation/series

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::csv::Listing;
use super::expectation::Expectation;
use super::input::Input;
use super::parameter::{EXACT, FORMAT, FRENCH, P, POSITIVE, Parameter, STRATEGY, TABLE, WIDTH};
use crate::compute::Job;
use crate::engine::dinner::Dinner;
use crate::engine::expectation::Question;
use crate::engine::offer::ENDLESS;
use crate::engine::refusal::{Result, at_most};

const FROM: Parameter = Parameter::new("from", POSITIVE, "3", "The seats at the smallest table.").or("1");
const TO: Parameter = Parameter::new("to", POSITIVE, "6", "No table has more seats than this.").required();
const STEP: Parameter = Parameter::new("step", POSITIVE, "1", "The seats from one table to the next.").or("1");

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(expectation_series),
    parameters: &[&TO, &FROM, &STEP, &P, &TABLE, &STRATEGY, &WIDTH, &FRENCH, &EXACT, &FORMAT],
    example_body: None,
    prepare,
};

#[derive(Serialize, ToSchema)]
struct ExpectationSeries {
    /// One for each table, from the smallest.
    points: Vec<ExpectationPoint>,
}

#[derive(Default, Serialize, ToSchema)]
struct ExpectationPoint {
    /// The number of seats.
    n: u64,
    #[serde(flatten)]
    expectation: Expectation,
}

/// The expectation at many table sizes
///
/// Every table is filled.
#[utoipa::path(get, path = "/v1/expectation/series", tag = "Counts", responses((status = 200, body = ExpectationSeries)))]
async fn expectation_series(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let ((strategy, width), table) = (input.strategy()?, input.table()?);
    let from = input.count(&FROM)?;
    at_most("from", from, ENDLESS, "seats")?;
    let (to, step) = (input.count_within(&TO, from..=u64::MAX)?, input.count(&STEP)?);
    let n = to - (to - from) % step;
    let dinner = Dinner { table, n, diners: n, habits: input.habits(width)? };
    let question = Question { strategy, dinner, from, step, exact: input.flag(&EXACT)? };
    let cost = question.admit("from", "to")?;
    at_most("to", to, ENDLESS, "seats")?;
    at_most("step", step, ENDLESS, "seats")?;
    input.list_job(cost.into(), move |budget| {
        let points = question.answer(budget)?.into_iter();
        let points = points.map(|point| ExpectationPoint { n: point.diners, expectation: point.into() });
        Ok(ExpectationSeries { points: points.collect() })
    })
}

impl Listing for ExpectationSeries {
    type Entry = ExpectationPoint;

    fn entries(&self) -> &[ExpectationPoint] {
        &self.points
    }
}
