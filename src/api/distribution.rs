//! GET /v1/distribution

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::csv::Listing;
use super::input::Input;
use super::parameter::{EXACT, FORMAT, FRENCH, Kind, N, P, Parameter, STRATEGY, TABLE, WIDTH};
use super::ties::Ties;
use crate::compute::Job;
use crate::engine::dinner::Dinner;
use crate::engine::distribution::{self as engine, Question, default_least};
use crate::engine::refusal::Result;

const MIN_PROBABILITY: Parameter = Parameter::new(
    "min_probability",
    Kind::Chance { digits: 400 },
    "1e-15",
    "The least probability to list: 1e-15 if left out, or 0 under `exact`. Floats stop at 1e-300.",
);

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(distribution),
    parameters: &[&N, &P, &TABLE, &STRATEGY, &WIDTH, &FRENCH, &EXACT, &MIN_PROBABILITY, &FORMAT],
    example_body: None,
    prepare,
};

#[derive(Serialize, ToSchema)]
pub struct Distribution {
    /// The mean of the whole distribution.
    mean: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    mean_exact: Option<String>,
    /// The variance of the whole distribution.
    variance: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    variance_exact: Option<String>,
    /// How surely the seats or the order behind these chances were chosen.
    ties: Ties,
    /// Ascending: every count whose probability is positive and, to within its accuracy, at least `min_probability`.
    pmf: Vec<Mass>,
}

#[derive(Default, Serialize, ToSchema)]
pub struct Mass {
    /// A number of napkinless diners.
    napkinless: u64,
    /// The chance of just that many.
    probability: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability_exact: Option<String>,
    /// The chance of that many or fewer, unlisted counts included.
    cumulative: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cumulative_exact: Option<String>,
}

impl From<engine::Distribution> for Distribution {
    fn from(engine::Distribution { mean, variance, entries, ties }: engine::Distribution) -> Self {
        let mass = |engine::Entry { napkinless, probability, cumulative }| Mass {
            napkinless,
            probability: probability.float,
            probability_exact: probability.exact,
            cumulative: cumulative.float,
            cumulative_exact: cumulative.exact,
        };
        let pmf = entries.into_iter().map(mass).collect();
        Self {
            mean: mean.float,
            mean_exact: mean.exact,
            variance: variance.float,
            variance_exact: variance.exact,
            ties: ties.into(),
            pmf,
        }
    }
}

impl Listing for Distribution {
    type Entry = Mass;

    fn entries(&self) -> &[Mass] {
        &self.pmf
    }
}

/// The chance of each number of napkinless diners
///
/// Every `probability` and `cumulative` is within a relative 1e-9, far tails included.
#[utoipa::path(get, path = "/v1/distribution", tag = "Counts", responses((status = 200, body = Distribution)))]
async fn distribution(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let ((strategy, width), table, n) = (input.strategy()?, input.table()?, input.count(&N)?);
    let (dinner, exact) = (Dinner { table, n, diners: n, habits: input.habits(width)? }, input.flag(&EXACT)?);
    input.default_to(&MIN_PROBABILITY, default_least(exact));
    let question = Question { strategy, dinner, least: input.chance(&MIN_PROBABILITY)?, exact };
    input.list_job(question.admit()?.into(), move |budget| question.answer(budget).map(Distribution::from))
}
