//! GET /v1/expectation

use serde::Serialize;
use utoipa::ToSchema;

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{DinnerParams, ExactParam, Params, Query, StrategyParams};
use crate::api::response::{Exact, Problem};
use crate::engine::question::expectation as engine;
use crate::error::Error;

type Request = Params<StrategyParams, DinnerParams, ExactParam>;

#[derive(Serialize, ToSchema)]
pub struct Expectation {
    /// The expected number of napkinless diners.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// `expected` per diner.
    proportion: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    proportion_exact: Exact,
}

impl From<engine::Expectation> for Expectation {
    fn from(engine::Expectation { expected, proportion, .. }: engine::Expectation) -> Self {
        Self {
            expected: expected.float,
            expected_exact: Exact(expected.exact),
            proportion: proportion.float,
            proportion_exact: Exact(proportion.exact),
        }
    }
}

/// The expected number of napkinless diners
///
/// Under `optimal` this is the most that a maitre d' can expect.
#[utoipa::path(get, path = "/v1/expectation", tag = "Counts", params(Request),
    responses((status = 200, body = Expectation,
    example = json!({"n": 8, "p": "1/2", "expected": 1.453125, "proportion": 0.181640625}))))]
pub(super) async fn expectation(call: Call, Query(request): Query<Request>) -> Result<Cached<Expectation>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<Expectation>, Error> {
    let Params(strategy, dinner, ExactParam { exact }, ..) = &mut request;
    let question = engine::admit(strategy.strategy()?, dinner.dinner()?, *exact)?;
    Ok(Task::new(request, question.map(Expectation::from)))
}
