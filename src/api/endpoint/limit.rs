//! GET /v1/limit

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, ExactParam, HabitParams, Query, StrategyParams, params};
use crate::api::response::{Exact, Problem};
use crate::engine::number::{Figure, Fraction};
use crate::engine::optimum::density;
use crate::engine::question::limit::{LimitQuestion, WithFrustration};
use crate::engine::strategy::{self as engine, Basis, Planned};
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        habits: HabitParams,
        density: DensityParam,
        exact: ExactParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct DensityParam {
    /// The number of diners per seat, from 0 to 1. At 0 the seats outnumber the diners without bound. `optimal`,
    /// `thrifty` and `random` take any density, `trap-and-reset` only 0, and the others only 1.
    #[serde(default = "Chance::one")]
    #[param(value_type = String, default = "1")]
    density: Chance,
}

#[derive(Serialize, ToSchema)]
pub struct PlannedLimit {
    #[serde(flatten)]
    limit: Limit,
    /// The share of diners who take the napkin that they did not prefer. It is given at density 1 for `optimal`,
    /// `wide-traps` and `random`, and is null elsewhere. It counts the seats that /v1/play uses.
    #[schema(required)]
    frustrated: Option<f64>,
    /// With `exact`: `frustrated` as a fraction, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    frustrated_exact: Option<Exact>,
    /// The variance of the number of frustrated diners, divided by the number of seats; null where `frustrated` is.
    #[schema(required)]
    frustrated_variance: Option<f64>,
    /// With `exact`: `frustrated_variance` as a fraction, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    frustrated_variance_exact: Option<Exact>,
    /// The covariance of the numbers of napkinless and frustrated diners, per seat; null where `frustrated` is.
    #[schema(required)]
    covariance: Option<f64>,
    /// With `exact`: `covariance` as a fraction, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    covariance_exact: Option<Exact>,
    /// With `optimal` and `thrifty` above density 0: the one or two sweeps that reach the limit, the denser first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    plan: Vec<Sweep>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    certificate: Option<Certificate>,
}

/// The proof that no play exceeds `high`, which is `price` + `gain`/`density`. It comes with a `plan`, under `exact`.
/// Let V be the most that a row of m seats can yield in expected napkinless diners, minus λ for each diner seated. Then
/// V ≤ gm + aₗ + bᵣ for all m ≥ K, where l and r are 1 if the left and the right end have a napkin, and else 0. That
/// follows from the three conditions of docs/density.md, which also has a program that checks them.
#[derive(Serialize, ToSchema)]
struct Certificate {
    /// K: the bound on V holds for every row of this many seats or more.
    k: u64,
    /// λ, the price that is charged for each diner seated, as a fraction.
    price: String,
    /// g, the most that a long row gains per seat when each diner costs `price`, as a fraction.
    gain: String,
    /// a₀ and a₁: the term of the bound on V for a row's left end, when it has no napkin and when it has one.
    left: Vec<String>,
    /// b₀ and b₁: the term of the bound on V for a row's right end, when it has no napkin and when it has one.
    right: Vec<String>,
}

/// A way to work along the table from one end, which docs/density.md explains. Each step seats one diner a few seats
/// ahead, and then fills only those seats behind that gain enough to be worth a diner.
#[derive(Serialize, ToSchema)]
struct Sweep {
    /// The direction of the sweep: `left`, toward lower seat numbers, or `right`.
    toward: &'static str,
    /// The number of empty seats that a step leaves behind its diner, when the unswept row begins without a napkin.
    leave_at_bare_end: u64,
    /// The number of empty seats that a step leaves behind its diner, when the unswept row begins with a napkin.
    leave_at_napkin: u64,
    /// The number of diners per seat in the part of the table that this sweep covers.
    density: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    density_exact: Exact,
    /// The fraction of the table that this sweep covers. What no sweep covers stays empty.
    share: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    share_exact: Exact,
}

#[derive(Serialize, ToSchema)]
pub struct Limit {
    /// The share of diners who are napkinless; null where it oscillates for ever between `low` and `high`, or where
    /// those bounds do not meet. Floats meet if they agree to a relative 1e-9.
    #[schema(required)]
    proportion: Option<f64>,
    /// With `exact`: `proportion` as a fraction, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    proportion_exact: Option<Exact>,
    /// A lower bound on the proportion. Under `optimal` and `thrifty` a known play reaches it. Where the
    /// proportion oscillates, it is the limit inferior, which for `napkin-shunning` is accurate to 1e-5.
    low: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    low_exact: Exact,
    /// An upper bound on the proportion. Under `optimal` and `thrifty` no play exceeds it. Where the proportion
    /// oscillates, it is the limit superior, which for `napkin-shunning` is accurate to 1e-5.
    high: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    high_exact: Exact,
    /// The variance of the count, divided by the number of seats; null where it is not known.
    #[schema(required)]
    variance: Option<f64>,
    /// With `exact`: `variance` as a fraction, or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    variance_exact: Option<Exact>,
    /// What the figures rest on: `proved`, or `computed` from finite tables or a certificate.
    basis: &'static str,
}

/// Splits a number that may be null into its float and its `_exact` field. That field is present whenever the `limit`
/// is exact, so that every row of a series has the same columns.
fn nullable(figure: Option<&Figure>, limit: &engine::Limit<Figure>) -> (Option<f64>, Option<Exact>) {
    let (float, exact) = Exact::beside(figure);
    (float, limit.low.exact.is_some().then_some(exact))
}

impl PlannedLimit {
    fn new((mut limit, frustration): WithFrustration) -> Self {
        let known = frustration.as_ref();
        let (frustrated, frustrated_exact) = nullable(known.map(|it| &it.mean), &limit);
        let (frustrated_variance, frustrated_variance_exact) = nullable(known.map(|it| &it.variance), &limit);
        let (covariance, covariance_exact) = nullable(known.map(|it| &it.covariance), &limit);
        let sweep = |Planned { toward, leave, density, share }: Planned<Figure>| Sweep {
            toward: toward.name(),
            leave_at_bare_end: leave[0],
            leave_at_napkin: leave[1],
            density: density.float,
            density_exact: Exact(density.exact),
            share: share.float,
            share_exact: Exact(share.exact),
        };
        let plan = limit.plan.drain(..).map(sweep).collect();
        Self {
            frustrated,
            frustrated_exact,
            frustrated_variance,
            frustrated_variance_exact,
            covariance,
            covariance_exact,
            plan,
            certificate: limit.certificate.take().map(|it| (*it).into()),
            limit: limit.into(),
        }
    }
}

impl From<density::Certificate> for Certificate {
    fn from(density::Certificate { reach, price, gain, left, right }: density::Certificate) -> Self {
        let text = |number: Fraction| number.to_string();
        Self {
            k: reach,
            price: text(price),
            gain: text(gain),
            left: left.map(text).into(),
            right: right.map(text).into(),
        }
    }
}

impl From<engine::Limit<Figure>> for Limit {
    fn from(limit: engine::Limit<Figure>) -> Self {
        let (proportion, proportion_exact) = nullable(limit.proportion.as_ref(), &limit);
        let (variance, variance_exact) = nullable(limit.variance.as_ref(), &limit);
        let engine::Limit { low, high, basis, .. } = limit;
        Self {
            proportion,
            proportion_exact,
            low: low.float,
            low_exact: Exact(low.exact),
            high: high.float,
            high_exact: Exact(high.exact),
            variance,
            variance_exact,
            basis: if basis == Basis::Proved { "proved" } else { "computed" },
        }
    }
}

/// The napkinless proportion as the table grows
///
/// The limit is the same for all five tables, except under `custom`, where the answer is for the circle.
#[utoipa::path(get, path = "/v1/limit", tag = "Limits", params(Request), responses((status = 200, body = PlannedLimit,
    example = json!({"proportion": 0.1875, "low": 0.1875, "high": 0.1875,
        "variance": 0.041015625, "basis": "proved",
        "frustrated": 0.09375, "frustrated_variance": 0.05712890625, "covariance": -0.0107421875}))))]
pub(super) async fn limit(call: Call, Query(request): Query<Request>) -> Result<Cached<PlannedLimit>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<PlannedLimit>, Error> {
    let Request { strategy, habits, density: DensityParam { density }, exact: ExactParam { exact } } = &mut request;
    let question = LimitQuestion {
        strategy: strategy.strategy()?,
        habits: habits.habits(),
        density: density.0.clone(),
        exact: *exact,
    };
    Ok(Task::new(request, question.admit()?.map(PlannedLimit::new)))
}
