//! GET /v1/limit/series

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::csv::Listing;
use super::input::Input;
use super::limit::{DENSITY, Limit};
use super::parameter::{FORMAT, FRENCH, POSITIVE, Parameter, STRATEGY, WIDTH};
use crate::compute::Job;
use crate::engine::dinner::Habits;
use crate::engine::limit::Question;
use crate::engine::number::Probability;
use crate::engine::refusal::Result;

const STEPS: Parameter = Parameter::new("steps", POSITIVE, "4", "The equal steps from p = 0 to p = 1.").or("100");

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(limit_series),
    parameters: &[&STRATEGY, &WIDTH, &STEPS, &FRENCH, &DENSITY, &FORMAT],
    example_body: None,
    prepare,
};

#[derive(Serialize, ToSchema)]
struct LimitSeries {
    /// From p = 0 to p = 1.
    points: Vec<LimitPoint>,
}

#[derive(Default, Serialize, ToSchema)]
struct LimitPoint {
    /// In canonical form, as everywhere else.
    p: String,
    /// `p` as a number, for charts and spreadsheets.
    p_decimal: f64,
    #[serde(flatten)]
    limit: Limit,
}

impl Listing for LimitSeries {
    type Entry = LimitPoint;

    fn entries(&self) -> &[LimitPoint] {
        &self.points
    }
}

/// The limit at many values of p
///
/// Each point is what /v1/limit gives at that p.
#[utoipa::path(get, path = "/v1/limit/series", tag = "Limits", responses((status = 200, body = LimitSeries)))]
async fn limit_series(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let ((strategy, width), steps) = (input.strategy()?, input.count(&STEPS)?);
    let habits = Habits { p: Probability::ZERO, french: input.chance(&FRENCH)?, width };
    let question = Question { strategy, habits, density: input.chance(&DENSITY)? };
    input.list_job(question.admit(steps)?.into(), move |budget| {
        let points = question.series(steps, budget)?.into_iter();
        let points = points.map(|(p, limit)| LimitPoint { p: p.to_string(), p_decimal: p.to(), limit: limit.into() });
        Ok(LimitSeries { points: points.collect() })
    })
}
