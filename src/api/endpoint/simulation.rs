//! GET /v1/simulation

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, Count, Query, Seed, StrategyName, TableName, Width, count_or_all, dinner, habits, width,
};
use crate::api::response::Problem;
use crate::compute::Load;
use crate::engine::question::simulation::Question;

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
    /// The number of dinners.
    #[serde(default = "Count::of::<10000>")]
    #[param(default = 10000)]
    trials: Count,
    /// Fixes every random draw: the same seed gives the same answer.
    #[serde(default)]
    seed: Seed,
}

#[derive(Serialize, ToSchema)]
pub struct Simulation {
    /// The napkinless diners at an average dinner.
    mean: f64,
    /// The standard error of `mean`; 0 for a single trial.
    standard_error: f64,
    /// The diners at an average dinner who took the napkin that they did not prefer.
    frustrated_mean: f64,
    /// Ascending: every count that occurred.
    histogram: Vec<Bar>,
}

#[derive(Serialize, ToSchema)]
struct Bar {
    /// A number of napkinless diners.
    napkinless: u64,
    /// The dinners that ended with that many.
    count: u64,
}

/// Many dinners with random diners
///
/// Seats diners one by one, as /v1/play does. A seed gives the same answer on any number of threads.
#[utoipa::path(get, path = "/v1/simulation", tag = "Play", params(Request), responses((status = 200, body = Simulation,
    example = json!({"n": 8, "mean": 1.453, "standard_error": 0.005257553060732592, "frustrated_mean": 0.8835,
        "histogram": [{"napkinless": 0, "count": 143}, {"napkinless": 1, "count": 5184},
                      {"napkinless": 2, "count": 4673}]}))))]
pub(super) async fn simulation(call: Call, Query(mut request): Query<Request>) -> Result<Cached<Simulation>, Problem> {
    let habits = habits(&request.p, &request.french, width(request.strategy, &mut request.width)?);
    let dinner = dinner(request.table, request.n.0, &mut request.diners, habits)?;
    let question = Question { strategy: request.strategy.0, dinner, trials: request.trials.0, seed: request.seed.0 };
    let load = if question.admit()?.is_light() { Load::Light } else { Load::Helped(usize::MAX) };
    let task = Task::new(request, load, move |context| {
        let counts = question.answer(context)?;
        Ok(Simulation {
            mean: counts.mean(),
            standard_error: counts.standard_error(),
            frustrated_mean: counts.frustrated_mean(),
            histogram: counts.histogram.into_iter().map(|(napkinless, count)| Bar { napkinless, count }).collect(),
        })
    });
    call.answer(task).await
}
