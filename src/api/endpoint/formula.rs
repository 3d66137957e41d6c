//! GET /v1/formula

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Napkinless, Query, SeatsParam, TableParam, params};
use crate::api::response::{Polynomial, Problem};
use crate::engine::question::formula as engine;
use crate::engine::table::Gap;
use crate::error::Error;

params! {
    pub struct Request {
        table: TableParam,
        seats: SeatsParam,
        options: Options,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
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

impl From<engine::Piece> for Piece {
    fn from(it: engine::Piece) -> Self {
        let polynomial = Polynomial::new('p', it.coefficients());
        let (text, latex) = (polynomial.text(), polynomial.latex());
        Self { from: it.from, to: it.to, coefficients: polynomial.coefficients, text, latex }
    }
}

/// The maximal expectation, or the chance of one count, as a polynomial in p
///
/// For a full table without French diners.
#[utoipa::path(get, path = "/v1/formula", tag = "Counts", params(Request), responses((status = 200, body = Formula,
    example = json!({"n": 8, "pieces": [
        {"from": "0", "to": "1/2", "coefficients": ["0", "7", "-12", "13", "-16", "13", "-5"],
         "text": "7*p - 12*p^2 + 13*p^3 - 16*p^4 + 13*p^5 - 5*p^6",
         "latex": "7p - 12p^{2} + 13p^{3} - 16p^{4} + 13p^{5} - 5p^{6}"},
        {"from": "1/2", "to": "1", "coefficients": ["0", "7", "-14", "21", "-26", "17", "-5"],
         "text": "7*p - 14*p^2 + 21*p^3 - 26*p^4 + 17*p^5 - 5*p^6",
         "latex": "7p - 14p^{2} + 21p^{3} - 26p^{4} + 17p^{5} - 5p^{6}"}]}))))]
pub(super) async fn formula(call: Call, Query(request): Query<Request>) -> Result<Cached<Formula>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(request: Request) -> Result<Task<Formula>, Error> {
    let Request { table: TableParam { table }, seats: SeatsParam { n }, options: Options { napkinless } } = &request;
    let question = engine::admit(Gap::new(table.0, n.0), napkinless.map(|count| count.0))?;
    Ok(Task::new(request, question.map(|pieces| Formula { pieces: pieces.into_iter().map(Piece::from).collect() })))
}
