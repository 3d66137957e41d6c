//! GET /v1/limit/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::limit::Limit;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    AxisName, Chance, Count, ExactParam, FormatParam, Query, StrategyParams, fixed_unless_varied, params,
};
use crate::api::response::{Listing, Problem};
use crate::engine::question::limit::{Axis, LimitAt, LimitQuestion};
use crate::engine::table::Habits;
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        steps: StepsParam,
        axes: AxisParams,
        exact: ExactParam,
        format: FormatParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct StepsParam {
    /// The number of equal steps from 0 to 1. /v1/strategies gives the maximum.
    #[serde(default = "Count::of::<100>")]
    #[param(default = 100)]
    steps: Count,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct AxisParams {
    /// The chance that a diner is French (takes the preferred napkin or none): 0 if left out. Not with `over=french`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    french: Option<Chance>,
    /// Diners per seat: 1 if left out. `optimal`, `thrifty` and `random` take any from 0 to 1. Not with `over=density`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    density: Option<Chance>,
    /// The parameter that runs from 0 to 1.
    #[serde(default)]
    over: AxisName,
    /// The chance that a diner prefers the left napkin: 1/2 if left out. Not with `over=p`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    p: Option<Chance>,
}

#[derive(Serialize, ToSchema)]
pub struct LimitSeries {
    /// One point for each value of the varied parameter, from 0 to 1.
    points: Vec<LimitPoint>,
}

#[derive(Serialize, ToSchema)]
pub struct LimitPoint {
    /// The value of p at this point, as a fraction.
    p: String,
    /// `p` as a number, for charts and spreadsheets.
    p_decimal: f64,
    #[serde(flatten)]
    limit: Limit,
    /// With `over=density`: the density at this point, as a fraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    density: Option<String>,
    /// `density` as a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    density_decimal: Option<f64>,
    /// With `over=french`: the French share at this point, as a fraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    french: Option<String>,
    /// `french` as a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    french_decimal: Option<f64>,
}

impl Listing for LimitSeries {
    type Entry = LimitPoint;

    fn entries(&self) -> &[LimitPoint] {
        &self.points
    }
}

/// The limit at many values of p, of the density or of the French share
///
/// Each point is what /v1/limit gives there, without the frustrated diners, the `plan` and the `certificate`. Where
/// rounding makes a `variance` unreliable, it is computed in fractions. If the series has too many such points, their
/// `variance` is null.
#[utoipa::path(get, path = "/v1/limit/series", tag = "Limits", params(Request), responses((status = 200, content(
    (LimitSeries = "application/json", example = json!({"points": [
        {"p": "0", "p_decimal": 0.0, "proportion": 0.0, "low": 0.0, "high": 0.0,
         "variance": 0.0, "basis": "proved"}]})),
    (String = "text/csv",
        example = "p,p_decimal,proportion,low,high,variance,basis\r\n0,0.0,0.0,0.0,0.0,0.0,proved\r\n"),
))))]
pub(super) async fn limit_series(call: Call, Query(request): Query<Request>) -> Result<Cached<LimitSeries>, Problem> {
    // An exact series has its cost estimated point by point, which takes too long for an async thread.
    if request.exact.exact {
        call.admit_on_a_worker(|| admit(request)).await
    } else {
        call.answer(admit(request)?).await
    }
}

fn admit(mut request: Request) -> Result<Task<LimitSeries>, Error> {
    let Request {
        strategy,
        steps: StepsParam { steps },
        axes: AxisParams { french, density, over, p },
        exact: ExactParam { exact },
        format: FormatParam { format },
    } = &mut request;
    let over = over.0;
    let p = fixed_unless_varied(("p", p), Chance::half, over)?;
    let french = fixed_unless_varied(("french", french), Chance::zero, over)?;
    let density = fixed_unless_varied(("density", density), Chance::one, over)?;
    let habits = Habits { p: p.clone(), french };
    let question =
        LimitQuestion { strategy: strategy.strategy()?, habits, density, exact: *exact }.admit_series(over, steps.0)?;
    let point = move |LimitAt { value, limit }| {
        let varied = |axis| (over == axis).then(|| (value.to_string(), value.to())).unzip();
        let ((density, density_decimal), (french, french_decimal)) = (varied(Axis::Density), varied(Axis::French));
        let p = if over == Axis::P { &value } else { &p };
        let (p, p_decimal) = (p.to_string(), p.to());
        LimitPoint { p, p_decimal, limit: limit.into(), density, density_decimal, french, french_decimal }
    };
    let question = question.map(move |limits| LimitSeries { points: limits.into_iter().map(point).collect() });
    Ok(Task::list(format.0, request, question))
}
