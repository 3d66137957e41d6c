//! GET /v1/generating-function

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{AnyFraction, HabitParams, Query, StrategyParams, TableParam, params};
use crate::api::response::{Problem, Quotient, at_least_one};
use crate::engine::question::generating_function::{Coefficients, GeneratingFunctionQuestion};
use crate::error::Error;

params! {
    pub struct Request {
        table: TableParam,
        habits: HabitParams,
        strategy: StrategyParams,
        options: Options,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Any fraction, such as 0, 1/3, 2 or -1. The coefficient of zⁿ is then the mean of x^count at n seats, in place of
    /// the expected count. That function is the paper's T(x, z).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    x: Option<AnyFraction>,
}

#[derive(Serialize, ToSchema)]
pub struct GeneratingFunction {
    /// The coefficients of the numerator as fractions, from z⁰ up, with no trailing zeros. The numerator has no factor
    /// in common with the denominator.
    numerator: Vec<String>,
    /// The coefficients of the denominator as fractions, from z⁰ up. The first is 1.
    denominator: Vec<String>,
    /// The function as computer algebra systems read it. In SymPy use `sympify`, because `parse_expr` takes `^` for
    /// another operator.
    text: String,
    /// The function in LaTeX.
    latex: String,
}

impl From<Coefficients> for GeneratingFunction {
    fn from(Coefficients { numerator, denominator }: Coefficients) -> Self {
        let [numerator, denominator] = [numerator, denominator].map(at_least_one);
        let [text, latex] = Quotient::of_powers("z", [&numerator, &denominator]).written();
        Self { numerator, denominator, text, latex }
    }
}

/// Every table size at once, as a rational function
///
/// The generating function is the sum over n ≥ 1 of zⁿ times the expectation at a full table of n seats. It is offered
/// for `optimal`, `wide-traps` and `custom`.
#[utoipa::path(get, path = "/v1/generating-function", tag = "Counts", params(Request),
    responses((status = 200, body = GeneratingFunction, example = json!({
        "numerator": ["0", "0", "0", "1/2", "0", "0", "-1/8"], "denominator": ["1", "-3/2", "1/2", "-1/2", "1/2"],
        "text": "(1/2*z^3 - 1/8*z^6)/(1 - 3/2*z + 1/2*z^2 - 1/2*z^3 + 1/2*z^4)",
        "latex": "\\frac{\\frac{1}{2}z^{3} - \\frac{1}{8}z^{6}}{1 - \\frac{3}{2}z + \\frac{1}{2}z^{2} - \\frac{1}{2}z^{3} + \\frac{1}{2}z^{4}}"
    }))))]
pub(super) async fn generating_function(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<GeneratingFunction>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<GeneratingFunction>, Error> {
    let Request { table: TableParam { table }, habits, strategy, options: Options { x } } = &mut request;
    let x = x.as_ref().map(|x| x.0.clone());
    let question =
        GeneratingFunctionQuestion { strategy: strategy.strategy()?, table: table.0, habits: habits.habits(), x };
    Ok(Task::new(request, question.admit()?.map(GeneratingFunction::from)))
}
