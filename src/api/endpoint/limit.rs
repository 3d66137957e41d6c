//! GET /v1/limit

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, HabitParams, Params, Query, StrategyParams};
use crate::api::response::Problem;
use crate::engine::optimum::density::Part;
use crate::engine::question::limit::LimitQuestion;
use crate::engine::strategy::{self as engine, Basis};
use crate::error::Error;

type Request = Params<StrategyParams, HabitParams, DensityParam>;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct DensityParam {
    /// Diners per seat, from 0, the endless table, to 1. `optimal`, `thrifty` and `random` take any.
    #[serde(default = "Chance::one")]
    #[param(value_type = String, default = "1")]
    density: Chance,
}

#[derive(Serialize, ToSchema)]
pub struct PlannedLimit {
    #[serde(flatten)]
    limit: Limit,
    /// With `optimal` and `thrifty` above density 0: the one or two sweeps that reach the limit, the denser first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    plan: Vec<Sweep>,
}

/// A way to work along the table. Each step seats one diner, and then fills as much of the short gap behind as is worth
/// the diners.
#[derive(Serialize, ToSchema)]
struct Sweep {
    /// `left`, to lower seats, or `right`.
    toward: &'static str,
    /// The empty seats behind the next diner, when the near end of the open row has no napkin.
    leave_at_bare_end: u64,
    /// The same when it has one.
    leave_at_napkin: u64,
    /// The diners per seat that it uses.
    density: f64,
    /// The part of the table that it covers. What no sweep covers stays empty.
    share: f64,
}

#[derive(Serialize, ToSchema)]
pub struct Limit {
    /// The share of diners who are napkinless; null where it oscillates for ever between `low` and `high`, or where
    /// those bounds do not meet.
    #[schema(required)]
    proportion: Option<f64>,
    /// What the best sweeps reach. Where the proportion oscillates, its limit inferior within 1e-5.
    low: f64,
    /// What is certified for any play. Where the proportion oscillates, its limit superior within 1e-5.
    high: f64,
    /// The variance of the count per seat; null where it is not known.
    #[schema(required)]
    variance: Option<f64>,
    /// What the figures rest on: `proved`, or `computed` from finite tables or a certificate.
    basis: &'static str,
}

impl From<engine::Limit> for PlannedLimit {
    fn from(limit: engine::Limit) -> Self {
        let sweep = |Part { sweep, share }: &Part| Sweep {
            toward: sweep.toward.name(),
            leave_at_bare_end: sweep.leave[0],
            leave_at_napkin: sweep.leave[1],
            density: sweep.density(),
            share: *share,
        };
        Self { plan: limit.plan.iter().map(sweep).collect(), limit: limit.into() }
    }
}

impl From<engine::Limit> for Limit {
    fn from(engine::Limit { proportion, low, high, variance, basis, .. }: engine::Limit) -> Self {
        let basis = match basis {
            Basis::Proved => "proved",
            Basis::Computed => "computed",
        };
        Self { proportion, low, high, variance, basis }
    }
}

/// The napkinless proportion as the table grows
///
/// It is the same for all five tables.
#[utoipa::path(get, path = "/v1/limit", tag = "Limits", params(Request), responses((status = 200, body = PlannedLimit,
    example = json!({"proportion": 0.1875, "low": 0.1875, "high": 0.1875,
        "variance": 0.041015625, "basis": "proved"}))))]
pub(super) async fn limit(call: Call, Query(request): Query<Request>) -> Result<Cached<PlannedLimit>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<PlannedLimit>, Error> {
    let Params(strategy, habits, DensityParam { density }, ..) = &mut request;
    let question =
        LimitQuestion { strategy: strategy.strategy()?, habits: habits.habits(), density: density.0.clone() };
    Ok(Task::new(request, question.admit()?.map(PlannedLimit::from)))
}
