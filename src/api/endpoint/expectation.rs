//! GET /v1/expectation

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, Count, Query, StrategyName, TableName, Width, count_or_all, dinner, habits, width};
use crate::api::response::{Exact, Problem};
use crate::compute::Load;
use crate::engine::question::expectation::{Point, Question};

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
    /// The number of seats. /v1/strategies gives the limits.
    #[param(example = 8)]
    n: Count,
    /// How many diners come in all, from 1 to the seats. If left out or `all`, all seats fill.
    #[serde(default, deserialize_with = "count_or_all")]
    diners: Option<Count>,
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
}

#[derive(Default, Serialize, ToSchema)]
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

impl From<Point> for Expectation {
    fn from(Point { expected, proportion, .. }: Point) -> Self {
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
pub(super) async fn expectation(
    call: Call,
    Query(mut request): Query<Request>,
) -> Result<Cached<Expectation>, Problem> {
    let habits = habits(&request.p, &request.french, width(request.strategy, &mut request.width)?);
    let dinner = dinner(request.table, request.n.0, &mut request.diners, habits)?;
    let question = Question::single(request.strategy.0, dinner, request.exact);
    let load = Load::of(question.admit()?, question.is_tiny());
    call.answer(Task::new(request, load, move |context| Ok(question.answer(context)?.remove(0).into()))).await
}
