//! GET /v1/limit/formula

use serde::Serialize;
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use crate::api::call::{Cached, Call, Task};
use crate::api::openapi::or_null;
use crate::api::request::{Query, StrategyParams, VariableParams, params};
use crate::api::response::{Problem, Quotient, coefficients};
use crate::engine::number::RationalFunction;
use crate::engine::question::limit_formula::{self as engine, LimitFormulaQuestion};
use crate::engine::question::pieces::Piece;
use crate::error::Error;

params! {
    pub struct Request {
        strategy: StrategyParams,
        variable: VariableParams,
    }
}

#[derive(Serialize, ToSchema)]
pub struct LimitFormula {
    /// The formulas, whose ranges of the variable run from 0 to 1. Two pieces meet at p = 1/2, or under `optimal` at
    /// the French share at which its traps get narrower.
    pieces: Vec<LimitPiece>,
}

#[derive(Serialize, ToSchema)]
struct LimitPiece {
    /// The piece holds strictly between `from` and `to`. At those two values, ask /v1/limit.
    from: String,
    /// The upper end of the piece's range of the variable.
    to: String,
    #[schema(required, schema_with = proportion)]
    proportion: Option<Function>,
    #[schema(required, schema_with = variance)]
    variance: Option<Function>,
}

#[derive(Serialize, ToSchema)]
struct Function {
    /// The coefficients of the numerator as fractions, from the power 0 up, with no trailing zeros. The numerator has
    /// no factor in common with the denominator.
    numerator: Vec<String>,
    /// The coefficients of the denominator as fractions, from the power 0 up. The first that is not 0 is 1.
    denominator: Vec<String>,
    /// The function of `p` or `f`, partly factored, as computer algebra systems read it. In SymPy use `sympify`,
    /// because `parse_expr` takes `^` for another operator. Unlike the coefficients, it can be evaluated in doubles: it
    /// is then within a relative 1e-9 wherever its value is above 1e-200.
    text: String,
    /// The function in LaTeX.
    latex: String,
}

fn proportion() -> RefOr<Schema> {
    or_null::<Function>(
        "The share of diners who are napkinless. It is null where it depends on the number of seats modulo the period \
         of a `custom` rule.",
    )
}

fn variance() -> RefOr<Schema> {
    or_null::<Function>(
        "The variance of their number per seat. It is null in the same case, and where the variance of a `custom` rule \
         grows like n².",
    )
}

impl LimitPiece {
    fn new(variable: &'static str, Piece { from, to, formula }: Piece<engine::LimitFormula>) -> Self {
        let written = |function: RationalFunction| {
            let [numerator, denominator] = coefficients(&function);
            let [text, latex] = Quotient::factored(variable, &function).within_doubles().written();
            Function { numerator, denominator, text, latex }
        };
        Self {
            from: from.to_string(),
            to: to.to_string(),
            proportion: formula.proportion.map(written),
            variance: formula.variance.map(written),
        }
    }
}

/// The limit and the variance per seat, as rational functions of p or of the French share
///
/// The formulas are offered for a full table under `optimal` or `wide-traps`, or a full round table under `custom`.
/// Under `optimal`, a function of p needs `french` to be 0.
#[utoipa::path(get, path = "/v1/limit/formula", tag = "Limits", params(Request),
    responses((status = 200, body = LimitFormula, example = json!({"pieces": [{"from": "0", "to": "1/2",
        "proportion": {"numerator": ["0", "1", "0", "-1"], "denominator": ["1", "2"],
            "text": "p*(1 - p)*(1 + p)/(1 + 2*p)", "latex": "\\frac{p(1 - p)(1 + p)}{1 + 2p}"},
        "variance": {"numerator": ["0", "1", "-1", "-3", "4", "10", "-3", "-8"], "denominator": ["1", "6", "12", "8"],
            "text": "p*(1 - p)*(1 + p)*(1 - p - 2*p^2 + 3*p^3 + 8*p^4)/(1 + 2*p)^3",
            "latex": "\\frac{p(1 - p)(1 + p)(1 - p - 2p^{2} + 3p^{3} + 8p^{4})}{(1 + 2p)^{3}}"}}]}))))]
pub(super) async fn limit_formula(call: Call, Query(request): Query<Request>) -> Result<Cached<LimitFormula>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<LimitFormula>, Error> {
    let question = LimitFormulaQuestion { strategy: request.strategy.strategy()?, habits: request.variable.habits()? };
    let symbol = question.habits.over.symbol();
    let written = move |pieces: Vec<_>| LimitFormula {
        pieces: pieces.into_iter().map(|it| LimitPiece::new(symbol, it)).collect(),
    };
    Ok(Task::new(request, question.admit()?.map(written)))
}
