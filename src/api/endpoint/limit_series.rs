//! GET /v1/limit/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::limit::Limit;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    AxisName, Chance, Count, ExactParam, FormatParam, FrenchParam, Query, StrategyParams, params,
};
use crate::api::response::{Listing, Problem};
use crate::engine::number::Probability;
use crate::engine::question::limit::{Axis, LimitAt, LimitQuestion};
use crate::engine::table::Habits;
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        steps: StepsParam,
        french: FrenchParam,
        axes: AxisParams,
        exact: ExactParam,
        format: FormatParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct StepsParam {
    /// The equal steps from 0 to 1. /v1/strategies gives the limits.
    #[serde(default = "Count::of::<100>")]
    #[param(default = 100)]
    steps: Count,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct AxisParams {
    /// Diners per seat, with `over=p`: 1 if left out. `optimal`, `thrifty` and `random` take any from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    density: Option<Chance>,
    /// What runs from 0 to 1.
    #[serde(default)]
    over: AxisName,
    /// The chance that a diner prefers the left napkin, with `over=density`: 1/2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    p: Option<Chance>,
}

#[derive(Serialize, ToSchema)]
pub struct LimitSeries {
    /// From 0 to 1.
    points: Vec<LimitPoint>,
}

#[derive(Serialize, ToSchema)]
pub struct LimitPoint {
    /// In canonical form, as everywhere else.
    p: String,
    /// `p` as a number, for charts and spreadsheets.
    p_decimal: f64,
    #[serde(flatten)]
    limit: Limit,
    /// With `over=density`, in canonical form.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    density: Option<String>,
    /// `density` as a number.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    density_decimal: Option<f64>,
}

impl Listing for LimitSeries {
    type Entry = LimitPoint;

    fn entries(&self) -> &[LimitPoint] {
        &self.points
    }
}

/// The limit at many values of p, or of the density
///
/// Each point is what /v1/limit gives there, without the frustrated diners, the `plan` and the `certificate`.
#[utoipa::path(get, path = "/v1/limit/series", tag = "Limits", params(Request), responses((status = 200, content(
    (LimitSeries = "application/json", example = json!({"steps": 100, "points": [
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
        french: FrenchParam { french },
        axes,
        exact: ExactParam { exact },
        format: FormatParam { format },
    } = &mut request;
    let over = axes.over.0;
    let (p, density) = axes.first_point()?;
    let habits = Habits { p, french: french.0.clone() };
    let question =
        LimitQuestion { strategy: strategy.strategy()?, habits, density, exact: *exact }.admit_series(over, steps.0)?;
    let point = move |LimitAt { p, density, limit }| LimitPoint {
        p: p.to_string(),
        p_decimal: p.to(),
        limit: limit.into(),
        density: (over == Axis::Density).then(|| density.to_string()),
        density_decimal: (over == Axis::Density).then(|| density.to()),
    };
    let question = question.map(move |limits| LimitSeries { points: limits.into_iter().map(point).collect() });
    Ok(Task::list(format.0, request, question))
}

impl AxisParams {
    /// Returns p and the density at the first point of the series. It is an error to send the one that the series
    /// varies.
    fn first_point(&mut self) -> Result<(Probability, Probability), Error> {
        let varied = |field, other| {
            let fault = format!("This series runs over every `{field}`, which is fixed only where `over` is {other}");
            Error::invalid(field, format!("{fault}. Leave `{field}` out."))
        };
        match self.over.0 {
            Axis::P if self.p.is_some() => Err(varied("p", "density")),
            Axis::Density if self.density.is_some() => Err(varied("density", "p")),
            Axis::P => Ok((Probability::ZERO, self.density.get_or_insert_with(Chance::one).0.clone())),
            Axis::Density => Ok((self.p.get_or_insert_with(Chance::half).0.clone(), Probability::ZERO)),
        }
    }
}
