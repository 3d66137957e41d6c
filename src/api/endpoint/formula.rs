//! GET /v1/formula

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Count, Napkinless, Query, TableName};
use crate::api::response::Problem;
use crate::engine::question::formula as engine;
use crate::engine::table::Gap;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    table: TableName,
    /// The number of seats. /v1/strategies gives the limits.
    #[param(example = 4)]
    n: Count,
    /// Asks for the chance of just this count under optimal play, in place of the expectation.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<u64>, minimum = 0)]
    napkinless: Option<Napkinless>,
}

#[derive(Serialize, ToSchema)]
pub struct Formula {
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

/// The maximal expectation, or the chance of one count, as a polynomial in p
///
/// For a full table without French diners.
#[utoipa::path(get, path = "/v1/formula", tag = "Counts", params(Request), responses((status = 200, body = Formula,
    example = json!({"n": 4, "pieces": [
        {"from": "0", "to": "1", "coefficients": ["0", "3", "-3"], "text": "3*p - 3*p^2", "latex": "3p - 3p^{2}"}]}))))]
pub(super) async fn formula(call: Call, Query(request): Query<Request>) -> Result<Cached<Formula>, Problem> {
    let gap = Gap::new(request.table.0, request.n.0);
    let count = request.napkinless.map(|count| count.0);
    let piece = |it: engine::Piece| Piece {
        from: it.from,
        to: it.to,
        coefficients: it.coefficients(),
        text: it.text(),
        latex: it.latex(),
    };
    let task = Task::new(request, engine::admit(gap, count)?, move |context| {
        Ok(Formula { pieces: engine::answer(gap, count, context)?.into_iter().map(piece).collect() })
    });
    call.answer(task).await
}
