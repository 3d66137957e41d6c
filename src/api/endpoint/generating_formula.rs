//! GET /v1/generating-function/formula

use serde::Serialize;
use utoipa::ToSchema;

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{FrenchParam, Query, StrategyParams, TableParam, params};
use crate::api::response::{Problem, Quotient};
use crate::engine::question::generating_formula::{self as engine, GeneratingFormulaQuestion};
use crate::engine::question::pieces::Piece;
use crate::error::Error;

params! {
    pub struct Request {
        table: TableParam,
        french: FrenchParam,
        strategy: StrategyParams,
    }
}

#[derive(Serialize, ToSchema)]
pub struct GeneratingFormula {
    /// The formulas, each with its range of p. There is one from 0 to 1, or there are two that meet at 1/2.
    pieces: Vec<GeneratingPiece>,
}

#[derive(Serialize, ToSchema)]
struct GeneratingPiece {
    /// The piece holds for p strictly between `from` and `to`. At those two values, ask /v1/generating-function.
    from: String,
    /// The upper end of the piece's range of p.
    to: String,
    /// The sum over n ≥ 1 of zⁿ times the expected count at a full table of n seats, as a function of `p` and `z`.
    expectation: WrittenFunction,
    /// The sum over n ≥ 1 and k ≥ 0 of zⁿxᵏ times the chance of k napkinless diners at a full table of n seats, as a
    /// function of `p`, `x` and `z`.
    distribution: WrittenFunction,
}

#[derive(Serialize, ToSchema)]
struct WrittenFunction {
    /// The function in lowest terms and partly factored, as computer algebra systems read it. In SymPy use `sympify`,
    /// because `parse_expr` takes `^` for another operator.
    text: String,
    /// The function in LaTeX.
    latex: String,
}

impl From<Piece<engine::GeneratingFormula>> for GeneratingPiece {
    fn from(Piece { from, to, formula }: Piece<engine::GeneratingFormula>) -> Self {
        let [expectation, distribution] = [formula.expectation, formula.distribution].map(|function| {
            let [text, latex] = Quotient::of_trivariates(&function).written();
            WrittenFunction { text, latex }
        });
        Self { from: from.to_string(), to: to.to_string(), expectation, distribution }
    }
}

/// The generating functions of the expectation and of the distribution, at every p
///
/// The two functions are the paper's T(z) and T(x, z). They are offered for `optimal` without French diners, and for
/// `wide-traps` and `custom` up to `generating_formula_order` in /v1/strategies.
#[utoipa::path(get, path = "/v1/generating-function/formula", tag = "Counts", params(Request),
    responses((status = 200, body = GeneratingFormula, example = json!({"pieces": [{"from": "0", "to": "1/2",
        "expectation": {
            "text": "p*(1 - p)*z^3*(2 - z - 2*p^2*z^3 + p^2*z^4)/((1 - z)^2*(1 - p*z)*(1 + p*z + p*z^2))",
            "latex": "\\frac{p(1 - p)z^{3}(2 - z - 2p^{2}z^{3} + p^{2}z^{4})}{(1 - z)^{2}(1 - pz)(1 + pz + pz^{2})}"},
        "distribution": {
            "text": "z*(1 - p*(1 - p)*(1 - 2*x)*z^2 - p^2*z^3 + p^3*(1 - p)*(1 - x)*z^5)/((1 - p*z)*(1 - (1 - p)*z \
                     - p*(p + (1 - p)*x)*z^3 + p^2*(1 - p)*(1 - x)*z^4))",
            "latex": "\\frac{z(1 - p(1 - p)(1 - 2x)z^{2} - p^{2}z^{3} + p^{3}(1 - p)(1 - x)z^{5})}{(1 - pz)(1 - (1 - p)z \
                      - p(p + (1 - p)x)z^{3} + p^{2}(1 - p)(1 - x)z^{4})}"}}]}))))]
pub(super) async fn generating_formula(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<GeneratingFormula>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<GeneratingFormula>, Error> {
    let Request { table: TableParam { table }, french: FrenchParam { french }, strategy } = &mut request;
    let question =
        GeneratingFormulaQuestion { strategy: strategy.strategy()?, table: table.0, french: french.0.clone() };
    let written =
        |pieces: Vec<_>| GeneratingFormula { pieces: pieces.into_iter().map(GeneratingPiece::from).collect() };
    Ok(Task::new(request, question.admit()?.map(written)))
}
