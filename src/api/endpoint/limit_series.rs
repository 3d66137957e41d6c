//! GET /v1/limit/series

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::limit::Limit;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{AxisName, Chance, Count, FormatName, Query, StrategyName, Width, habits, unechoed, width};
use crate::api::response::{Listing, Problem};
use crate::engine::number::Probability;
use crate::engine::question::limit::{Axis, Question, Series};
use crate::engine::strategy as engine;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// How the maitre d' chooses seats.
    #[serde(default)]
    strategy: StrategyName,
    /// The empty seats in a trap. Only with `wide-traps`, where it is 2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<Width>,
    /// The equal steps from 0 to 1. /v1/strategies gives the limits.
    #[serde(default = "Count::of::<100>")]
    #[param(default = 100)]
    steps: Count,
    /// The chance that a diner is French, and takes the preferred napkin or none.
    #[serde(default = "Chance::zero")]
    #[param(value_type = String, default = "0")]
    french: Chance,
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
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(ignore)]
    format: FormatName,
}

#[derive(Serialize, ToSchema)]
pub struct LimitSeries {
    /// From 0 to 1.
    points: Vec<LimitPoint>,
}

#[derive(Default, Serialize, ToSchema)]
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

    fn entries(&mut self) -> &mut Vec<LimitPoint> {
        &mut self.points
    }
}

/// The limit at many values of p, or of the density
///
/// Each point is what /v1/limit gives there, without the `plan`.
#[utoipa::path(get, path = "/v1/limit/series", tag = "Limits", params(Request), responses((status = 200, content(
    (LimitSeries = "application/json", example = json!({"steps": 100, "points": [
        {"p": "0", "p_decimal": 0.0, "proportion": 0.0, "low": 0.0, "high": 0.0,
         "variance": 0.0, "basis": "proved"}]})),
    (String = "text/csv",
        example = "p,p_decimal,proportion,low,high,variance,basis\r\n0,0.0,0.0,0.0,0.0,0.0,proved\r\n"),
))))]
pub(super) async fn limit_series(
    call: Call,
    Query(mut request): Query<Request>,
) -> Result<Cached<LimitSeries>, Problem> {
    let over = request.over.0;
    let (p, density) = p_and_density(&mut request)?;
    let habits = habits(&p, &request.french, width(request.strategy, &mut request.width)?);
    let question = Question { strategy: request.strategy.0, habits, density };
    let series = Series { question, over, steps: request.steps.0 };
    let task = Task::list(request.format.0, request, series.admit()?, move |context| {
        let point = |(Question { habits, density, .. }, limit): (Question, engine::Limit)| LimitPoint {
            p: habits.p.to_string(),
            p_decimal: habits.p.to(),
            limit: limit.into(),
            density: (over == Axis::Density).then(|| density.to_string()),
            density_decimal: (over == Axis::Density).then(|| density.to()),
        };
        Ok(LimitSeries { points: series.answer(context)?.into_iter().map(point).collect() })
    });
    call.answer(task).await
}

/// The two at the first point. The one that is varied may not be sent.
fn p_and_density(request: &mut Request) -> Result<(Chance, Probability), Problem> {
    let varied = |field, other| {
        let detail = format!("This series runs over every `{field}`. Leave `{field}` out, or ask with over={other}.");
        Problem::invalid(field, detail)
    };
    match request.over.0 {
        Axis::P if request.p.is_some() => Err(varied("p", "density")),
        Axis::Density if request.density.is_some() => Err(varied("density", "p")),
        Axis::P => Ok((Chance::zero(), request.density.get_or_insert_with(Chance::one).0.clone())),
        Axis::Density => Ok((Chance(request.p.get_or_insert_with(Chance::half).0.clone()), Probability::ZERO)),
    }
}
