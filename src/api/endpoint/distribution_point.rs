//! GET /v1/distribution/point

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, Count, Napkinless, Query, StrategyName, TableName, Width, count_or_all, dinner, habits, unechoed, width,
};
use crate::api::response::{Exact, Problem, Ties};
use crate::engine::question::point::{Answer, Question, Wanted};

/// Enough for any exact `cumulative`.
const LEVEL_DIGITS: u64 = 6000;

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
    /// The number of seats. The limits are those of /v1/distribution.
    #[param(example = 8)]
    n: Count,
    /// How many diners come in all, from 1 to the seats. If left out or `all`, all seats fill.
    #[serde(default, deserialize_with = "count_or_all")]
    diners: Option<Count>,
    /// The count to ask about. Send this or `level`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<u64>, minimum = 0, example = 1, write_only)]
    napkinless: Option<Napkinless>,
    /// A chance above 0: asks for the least count whose `cumulative` reaches it. Send this or `napkinless`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    level: Option<Chance<LEVEL_DIGITS>>,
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

#[derive(Serialize, ToSchema)]
pub struct DistributionPoint {
    /// The count that was sent, or that reaches the level.
    napkinless: u64,
    /// The chance of just that many.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The chance of that many or fewer.
    cumulative: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    cumulative_exact: Exact,
    /// The chance of that many or more.
    at_least: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    at_least_exact: Exact,
    /// How surely the seats were chosen, and the level compared. A level that floats cannot tell from a `cumulative`
    /// is taken as reached, where fractions are out of reach.
    ties: Ties,
}

impl From<Answer> for DistributionPoint {
    fn from(Answer { napkinless, point, ties }: Answer) -> Self {
        Self {
            napkinless,
            probability: point.probability.float,
            probability_exact: Exact(point.probability.exact),
            cumulative: point.cumulative.float,
            cumulative_exact: Exact(point.cumulative.exact),
            at_least: point.at_least.float,
            at_least_exact: Exact(point.at_least.exact),
            ties: ties.into(),
        }
    }
}

/// One count and its tails, or the count for a level
///
/// All three chances are within a relative 1e-9 down to 1e-300, and 0 below. An impossible count has chance 0.
#[utoipa::path(get, path = "/v1/distribution/point", tag = "Counts", params(Request),
    responses((status = 200, body = DistributionPoint, example = json!({"n": 8, "napkinless": 1,
        "probability": 0.515625, "cumulative": 0.53125, "at_least": 0.984375, "ties": "exact"}))))]
pub(super) async fn distribution_point(
    call: Call,
    Query(mut request): Query<Request>,
) -> Result<Cached<DistributionPoint>, Problem> {
    let habits = habits(&request.p, &request.french, width(request.strategy, &mut request.width)?);
    let dinner = dinner(request.table, request.n.0, &mut request.diners, habits)?;
    let question = Question { strategy: request.strategy.0, dinner, wanted: wanted(&request)?, exact: request.exact };
    call.answer(Task::new(request, question.admit()?, move |context| Ok(question.answer(context)?.into()))).await
}

fn wanted(request: &Request) -> Result<Wanted, Problem> {
    let (field, detail) = match (request.napkinless, &request.level) {
        (Some(count), None) => return Ok(Wanted::Count(count.0)),
        (None, Some(level)) if !level.0.is_zero() => return Ok(Wanted::Level(level.0.clone())),
        (None, Some(_)) => {
            ("level", "`level` is 0, which every count reaches. Send a chance above 0, as in level=0.95.")
        }
        (Some(_), Some(_)) => ("level", "`napkinless` and `level` are two questions. Leave one of them out."),
        (None, None) => ("napkinless", "`napkinless` or `level` is required. Send napkinless=1, or level=0.95."),
    };
    Err(Problem::invalid(field, detail))
}
