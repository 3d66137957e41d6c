//! GET /v1/formula

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Napkinless, Query, SeatsParam, StrategyParams, TableParam, VariableParams, params};
use crate::api::response::{Problem, Quotient, coefficients};
use crate::engine::number::RationalFunction;
use crate::engine::question::formula::FormulaQuestion;
use crate::engine::question::pieces;
use crate::engine::table::Gap;
use crate::error::Error;

params! {
    pub struct Request {
        table: TableParam,
        seats: SeatsParam,
        options: Options,
        strategy: StrategyParams,
        variable: VariableParams,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Asks for the chance of exactly this count, in place of the expectation.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<u64>, minimum = 0)]
    napkinless: Option<Napkinless>,
}

#[derive(Serialize, ToSchema)]
pub struct Formula {
    /// The polynomials, each with its range. There is one from 0 to 1, or there are two that meet at p = 1/2.
    pieces: Vec<Piece>,
}

#[derive(Serialize, ToSchema)]
struct Piece {
    /// The least value of the variable for which this piece holds.
    from: String,
    /// The largest value of the variable for which this piece holds.
    to: String,
    /// The coefficients as fractions in lowest terms, from the power 0 up, with no trailing zeros. They are integers
    /// when the variable is p and no diner is French.
    coefficients: Vec<String>,
    /// The polynomial in `p` or `f`, as computer algebra systems read it. In SymPy use `sympify`, because `parse_expr`
    /// takes `^` for another operator. Unlike the coefficients, it can be evaluated in doubles: up to 1,000 seats, it
    /// is then within a relative 1e-9 wherever its value is above 1e-200.
    text: String,
    /// The polynomial in LaTeX.
    latex: String,
}

impl Piece {
    fn new(variable: &'static str, pieces::Piece { from, to, formula }: pieces::Piece<RationalFunction>) -> Self {
        let [coefficients, _] = coefficients(&formula);
        let [text, latex] = Quotient::factored(variable, &formula).within_doubles().written();
        Self { from: from.to_string(), to: to.to_string(), coefficients, text, latex }
    }
}

/// The expectation, or the chance of one count, as a polynomial in p or in the French share
///
/// The formula is offered for a full table, under `wide-traps`, `napkin-shunning` and `custom`, and under `optimal`
/// without French diners.
#[utoipa::path(get, path = "/v1/formula", tag = "Counts", params(Request), responses((status = 200, body = Formula,
    example = json!({"pieces": [
        {"from": "0", "to": "1/2", "coefficients": ["0", "7", "-12", "13", "-16", "13", "-5"],
         "text": "p*(1 - p)*(7 - 5*p + 8*p^2 - 8*p^3 + 5*p^4)",
         "latex": "p(1 - p)(7 - 5p + 8p^{2} - 8p^{3} + 5p^{4})"},
        {"from": "1/2", "to": "1", "coefficients": ["0", "7", "-14", "21", "-26", "17", "-5"],
         "text": "p*(1 - p)*(7 - 7*p + 14*p^2 - 12*p^3 + 5*p^4)",
         "latex": "p(1 - p)(7 - 7p + 14p^{2} - 12p^{3} + 5p^{4})"}]}))))]
pub(super) async fn formula(call: Call, Query(request): Query<Request>) -> Result<Cached<Formula>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<Formula>, Error> {
    let Request { table: TableParam { table }, seats: SeatsParam { n }, options, strategy, variable } = &mut request;
    let question = FormulaQuestion {
        strategy: strategy.strategy()?,
        gap: Gap::new(table.0, n.0),
        habits: variable.habits()?,
        count: options.napkinless.map(|count| count.0),
    };
    let symbol = question.habits.over.symbol();
    let written =
        move |pieces: Vec<_>| Formula { pieces: pieces.into_iter().map(|it| Piece::new(symbol, it)).collect() };
    Ok(Task::new(request, question.admit()?.map(written)))
}
