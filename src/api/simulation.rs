//! GET /v1/simulation

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::parameter::{DINERS, FRENCH, N, P, POSITIVE, Parameter, SEED, STRATEGY, TABLE, WIDTH};
use crate::compute::{Job, Load};
use crate::engine::refusal::Result;
use crate::engine::simulation::Question;

const TRIALS: Parameter = Parameter::new("trials", POSITIVE, "1000", "The number of dinners.").or("10000");

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(simulation),
    parameters: &[&N, &P, &TABLE, &STRATEGY, &WIDTH, &FRENCH, &DINERS, &TRIALS, &SEED],
    example_body: None,
    prepare,
};

#[derive(Serialize, ToSchema)]
struct Simulation {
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
#[utoipa::path(get, path = "/v1/simulation", tag = "Play", responses((status = 200, body = Simulation)))]
async fn simulation(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let (strategy, width) = input.strategy()?;
    let question =
        Question { strategy, dinner: input.dinner(width)?, trials: input.count(&TRIALS)?, seed: input.seed()? };
    let load = if question.admit()?.is_light() { Load::Light } else { Load::Parallel };
    Ok(input.job(load, move |budget| {
        let counts = question.answer(budget)?;
        Ok(Simulation {
            mean: counts.mean(),
            standard_error: counts.standard_error(),
            frustrated_mean: counts.frustrated_mean(),
            histogram: counts.histogram.into_iter().map(|(napkinless, count)| Bar { napkinless, count }).collect(),
        })
    }))
}
