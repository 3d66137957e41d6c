//! GET /v1/formula

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::parameter::{N, TABLE};
use crate::compute::Job;
use crate::engine::formula as engine;
use crate::engine::refusal::Result;
use crate::engine::table::Gap;

pub static ENDPOINT: Endpoint =
    Endpoint { routes: || routes!(formula), parameters: &[&N, &TABLE], example_body: None, prepare };

#[derive(Serialize, ToSchema)]
struct Formula {
    /// One piece where one polynomial serves for every p; else two that meet at 1/2.
    pieces: Vec<Piece>,
}

#[derive(Serialize, ToSchema)]
struct Piece {
    /// The least p for which this piece holds.
    from: &'static str,
    /// The largest p for which this piece holds.
    to: &'static str,
    /// Integers, from that of p⁰ up, with no trailing zeros.
    coefficients: Vec<String>,
    /// The polynomial as computer algebra systems read it.
    text: String,
    /// The polynomial in LaTeX.
    latex: String,
}

/// The maximal expectation as a polynomial in p
///
/// For a full table without French diners.
#[utoipa::path(get, path = "/v1/formula", tag = "Counts", responses((status = 200, body = Formula)))]
async fn formula(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let gap = Gap::new(input.table()?, input.count(&N)?);
    let piece = |it: engine::Piece| Piece {
        from: it.from,
        to: it.to,
        coefficients: it.coefficients(),
        text: it.text(),
        latex: it.latex(),
    };
    Ok(input.job(engine::admit(gap)?.into(), move |budget| {
        Ok(Formula { pieces: engine::answer(gap, budget)?.into_iter().map(piece).collect() })
    }))
}
