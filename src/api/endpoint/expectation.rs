//! GET /v1/expectation

use serde::Serialize;
use utoipa::ToSchema;

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{BoundsParam, DinnerParams, ExactParam, Query, StrategyParams, params};
use crate::api::response::{BoundsFields, Exact, Problem};
use crate::engine::question::expectation as engine;
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        dinner: DinnerParams,
        exact: ExactParam,
        bounds: BoundsParam,
    }
}

#[derive(Serialize, ToSchema)]
pub struct Expectation {
    /// The expected number of napkinless diners.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// `expected` divided by the number of diners.
    proportion: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    proportion_exact: Exact,
}

#[derive(Serialize, ToSchema)]
pub struct ExpectationWithBounds {
    #[serde(flatten)]
    expectation: Expectation,
    #[serde(flatten)]
    bounds: BoundsFields,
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
/// Under `optimal`, the answer is the most that a maitre d' can expect. Only `optimal` takes `bounds`. If the dinner is
/// then too large for the exact search, the answer has a `price`, and `expected` is the lower bound `low`.
#[utoipa::path(get, path = "/v1/expectation", tag = "Counts", params(Request),
    responses((status = 200, body = ExpectationWithBounds,
    example = json!({"diners": 8, "expected": 1.453125, "proportion": 0.181640625}))))]
pub(super) async fn expectation(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<ExpectationWithBounds>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<ExpectationWithBounds>, Error> {
    let Request { strategy, dinner, exact: ExactParam { exact }, bounds: BoundsParam { bounds } } = &mut request;
    let (strategy, dinner) = (strategy.strategy()?, dinner.dinner()?);
    let answer = |found: engine::Expectation, bounds| ExpectationWithBounds { expectation: found.into(), bounds };
    let question = if *bounds {
        let question = engine::admit_with_bounds(strategy, dinner, *exact)?;
        question.map(move |(found, bounds)| answer(found, BoundsFields::of(Some(&bounds))))
    } else {
        engine::admit(strategy, dinner, *exact)?.map(move |found| answer(found, BoundsFields::of(None)))
    };
    Ok(Task::new(request, question))
}
