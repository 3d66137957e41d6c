//! GET /v1/limit

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::parameter::{CHANCE, FRENCH, P, Parameter, STRATEGY, WIDTH};
use crate::compute::Job;
use crate::engine::limit::{self as engine, Basis, Question};
use crate::engine::refusal::Result;

pub const DENSITY: Parameter = Parameter::new(
    "density",
    CHANCE,
    "1",
    "Diners per seat: any value above 0 with `random`; 0, the endless table, with `optimal` or `trap-and-reset`.",
)
.or("1");

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(limit),
    parameters: &[&STRATEGY, &WIDTH, &P, &FRENCH, &DENSITY],
    example_body: None,
    prepare,
};

#[derive(Default, Serialize, ToSchema)]
pub struct Limit {
    /// The share of diners who are napkinless; null where it oscillates for ever between `low` and `high`.
    #[schema(required)]
    proportion: Option<f64>,
    /// The limit inferior of the proportion. Where it oscillates, this is within 1e-5.
    low: f64,
    /// The limit superior of the proportion. Where it oscillates, this is within 1e-5.
    high: f64,
    /// The variance of the count per seat; null where it is not known.
    #[schema(required)]
    variance: Option<f64>,
    /// What the figures rest on: `proved`, `computed` from finite tables, or `observed` without proof.
    basis: &'static str,
}

impl From<engine::Limit> for Limit {
    fn from(engine::Limit { proportion, low, high, variance, basis }: engine::Limit) -> Self {
        let basis = match basis {
            Basis::Proved => "proved",
            Basis::Computed => "computed",
            Basis::Observed => "observed",
        };
        Self { proportion, low, high, variance, basis }
    }
}

/// The napkinless proportion as the table grows
///
/// It is the same for all five tables.
#[utoipa::path(get, path = "/v1/limit", tag = "Limits", responses((status = 200, body = Limit)))]
async fn limit(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let (strategy, width) = input.strategy()?;
    let question = Question { strategy, habits: input.habits(width)?, density: input.chance(&DENSITY)? };
    Ok(input.job(question.admit(0)?.into(), move |budget| question.answer(budget).map(Limit::from)))
}
