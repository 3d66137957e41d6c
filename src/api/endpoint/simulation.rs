//! GET /v1/simulation

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Count, DinnerParams, Query, SeedParams, StrategyParams, params};
use crate::api::response::{EchoedSeed, Problem};
use crate::engine::question::simulation::{Counts, SimulationQuestion};
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        dinner: DinnerParams,
        trials: TrialsParam,
        seed: SeedParams,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct TrialsParam {
    /// The number of dinners.
    #[serde(default = "Count::of::<10000>")]
    #[param(default = 10000)]
    trials: Count,
}

#[derive(Serialize, ToSchema)]
pub struct Simulation {
    #[serde(flatten)]
    seed: EchoedSeed,
    /// The mean number of napkinless diners over the simulated dinners.
    mean: f64,
    /// The standard error of `mean`; 0 for a single trial.
    standard_error: f64,
    /// The mean number of diners who took the napkin that they did not prefer.
    frustrated_mean: f64,
    /// The standard error of `frustrated_mean`; 0 for a single trial.
    frustrated_standard_error: f64,
    /// Every count that occurred, in ascending order.
    histogram: Vec<Bar>,
}

#[derive(Serialize, ToSchema)]
struct Bar {
    /// A number of napkinless diners.
    napkinless: u64,
    /// The number of dinners that ended with exactly `napkinless` napkinless diners.
    count: u64,
}

impl Simulation {
    fn new(Counts { napkinless, frustrated }: Counts, seed: EchoedSeed) -> Self {
        Self {
            seed,
            mean: napkinless.mean(),
            standard_error: napkinless.standard_error(),
            frustrated_mean: frustrated.mean(),
            frustrated_standard_error: frustrated.standard_error(),
            histogram: napkinless.0.into_iter().map(|(napkinless, count)| Bar { napkinless, count }).collect(),
        }
    }
}

/// Many dinners with random diners
///
/// Seats diners one by one, as /v1/play does. A seed gives the same answer on any number of threads.
#[utoipa::path(get, path = "/v1/simulation", tag = "Play", params(Request), responses((status = 200, body = Simulation,
    example = json!({"diners": 8, "seed": 0, "seed_text": "0", "mean": 1.453,
        "standard_error": 0.005257553060732592, "frustrated_mean": 0.8835,
        "frustrated_standard_error": 0.0075616461732406475,
        "histogram": [{"napkinless": 0, "count": 143}, {"napkinless": 1, "count": 5184},
                      {"napkinless": 2, "count": 4673}]}))))]
pub(super) async fn simulation(call: Call, Query(request): Query<Request>) -> Result<Cached<Simulation>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<Simulation>, Error> {
    let Request { strategy, dinner, trials: TrialsParam { trials }, seed } = &mut request;
    let seed = seed.seed()?;
    let question =
        SimulationQuestion { strategy: strategy.strategy()?, dinner: dinner.dinner()?, trials: trials.0, seed };
    Ok(Task::new(request, question.admit()?.map(move |counts| Simulation::new(counts, seed.into()))))
}
