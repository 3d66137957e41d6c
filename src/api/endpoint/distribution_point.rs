//! GET /v1/distribution/point

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, ExactParam, HabitParams, Napkinless, Query, SizeParams, StrategyParams, params, unechoed,
};
use crate::api::response::{Exact, Problem, Ties};
use crate::engine::question::point::{Answer, PointQuestion, Wanted};
use crate::error::Error;

/// `level` may have this many digits, which is enough to send back any exact `cumulative`.
const LEVEL_DIGITS: u64 = 6000;

params! {
    pub struct Request {
        strategy: StrategyParams,
        size: SizeParams,
        point: PointParams,
        habits: HabitParams,
        exact: ExactParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct PointParams {
    /// The count to ask about. Send this or `level`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<u64>, minimum = 0, example = 1, write_only)]
    napkinless: Option<Napkinless>,
    /// A chance above 0: asks for the least count whose `cumulative` reaches it. Send this or `napkinless`. Without
    /// `exact`, a decimal of 15 to 17 significant digits is taken for a printed `cumulative`, and may be just over it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    level: Option<Chance<LEVEL_DIGITS>>,
}

#[derive(Serialize, ToSchema)]
pub struct DistributionPoint {
    /// The count that was sent, or that reaches the level.
    napkinless: u64,
    /// The chance that exactly `napkinless` diners are napkinless.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The chance of a count of `napkinless` or less.
    cumulative: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    cumulative_exact: Exact,
    /// The chance of a count of `napkinless` or more.
    at_least: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    at_least_exact: Exact,
    /// Whether the seats and the level were compared exactly. A level within rounding of a `cumulative` counts as
    /// reached if the table is too large for fractions, or if the level has the 15 to 17 digits of a printed float.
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
/// All three chances are within a relative 1e-9 down to 1e-300, and 0 below. An impossible count has chance 0. The
/// maximum sizes are those of /v1/distribution.
#[utoipa::path(get, path = "/v1/distribution/point", tag = "Counts", params(Request),
    responses((status = 200, body = DistributionPoint, example = json!({"diners": 8, "napkinless": 1,
        "probability": 0.515625, "cumulative": 0.53125, "at_least": 0.984375, "ties": "exact"}))))]
pub(super) async fn distribution_point(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<DistributionPoint>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<DistributionPoint>, Error> {
    let Request { strategy, size, point, habits, exact: ExactParam { exact } } = &mut request;
    let question = PointQuestion {
        strategy: strategy.strategy()?,
        dinner: size.dinner_with(habits)?,
        wanted: point.wanted()?,
        exact: *exact,
    };
    Ok(Task::new(request, question.admit()?.map(DistributionPoint::from)))
}

impl PointParams {
    fn wanted(&self) -> Result<Wanted, Error> {
        let (field, message) = match (self.napkinless, &self.level) {
            (Some(count), None) => return Ok(Wanted::Count(count.0)),
            (None, Some(level)) => return Ok(Wanted::Level(level.0.clone())),
            (Some(_), Some(_)) => ("level", "`napkinless` and `level` are two questions. Leave one of them out."),
            (None, None) => ("napkinless", "`napkinless` or `level` is required. Send napkinless=1, or level=0.95."),
        };
        Err(Error::invalid(field, message))
    }
}
