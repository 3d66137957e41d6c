//! GET /v1/expectation

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::parameter::{DINERS, EXACT, FRENCH, N, P, STRATEGY, TABLE, WIDTH};
use crate::compute::Job;
use crate::engine::expectation::{Point, Question};
use crate::engine::refusal::Result;

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(expectation),
    parameters: &[&N, &P, &TABLE, &STRATEGY, &WIDTH, &FRENCH, &DINERS, &EXACT],
    example_body: None,
    prepare,
};

#[derive(Default, Serialize, ToSchema)]
pub struct Expectation {
    /// The expected number of napkinless diners.
    expected: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_exact: Option<String>,
    /// `expected` per diner.
    proportion: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    proportion_exact: Option<String>,
}

impl From<Point> for Expectation {
    fn from(Point { expected, proportion, .. }: Point) -> Self {
        Self {
            expected: expected.float,
            expected_exact: expected.exact,
            proportion: proportion.float,
            proportion_exact: proportion.exact,
        }
    }
}

/// The expected number of napkinless diners
///
/// Under `optimal` this is the most that a maitre d' can expect.
#[utoipa::path(get, path = "/v1/expectation", tag = "Counts", responses((status = 200, body = Expectation)))]
async fn expectation(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let (strategy, width) = input.strategy()?;
    let dinner = input.dinner(width)?;
    let question = Question { strategy, from: dinner.diners, step: 1, dinner, exact: input.flag(&EXACT)? };
    Ok(input
        .job(question.admit("n", "n")?.into(), move |budget| Ok(Expectation::from(question.answer(budget)?.remove(0)))))
}
