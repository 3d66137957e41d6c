//! GET /v1/distribution

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, Count, FormatName, Query, StrategyName, TableName, Width, count_or_all, dinner, habits, unechoed, width,
};
use crate::api::response::{Exact, Listing, Problem, Ties};
use crate::compute::Load;
use crate::engine::question::distribution::{self as engine, Question, default_least};

/// Enough to write a chance below the least that floats list.
const LEAST_DIGITS: u64 = 400;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// How the maitre d' chooses seats.
    #[serde(default)]
    strategy: StrategyName,
    /// The empty seats in a trap. Only with `wide-traps`, where it is 2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<Width>,
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    table: TableName,
    /// The number of seats. /v1/strategies gives the limits.
    #[param(example = 4)]
    n: Count,
    /// How many diners come in all; fewer than the seats with `optimal` and `trap-and-reset`. If left out or `all`, all
    /// seats fill. Under `optimal` each takes the lowest-numbered optimal seat.
    #[serde(default, deserialize_with = "count_or_all")]
    diners: Option<Count>,
    /// The chance that a diner prefers the left napkin, as a number or text: 0.3, 3/10, 30% or ⅓.
    #[serde(default = "Chance::half")]
    #[param(value_type = String, default = "1/2")]
    p: Chance,
    /// The chance that a diner is French, and takes the preferred napkin or none.
    #[serde(default = "Chance::zero")]
    #[param(value_type = String, default = "0")]
    french: Chance,
    /// Gives each computed number `x` a sibling `x_exact`, a fraction in lowest terms.
    #[serde(default)]
    exact: bool,
    /// The least probability to list: 1e-15 if left out, or 0 under `exact`. Floats stop at 1e-300.
    #[param(value_type = Option<String>)]
    min_probability: Option<Chance<LEAST_DIGITS>>,
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(ignore)]
    format: FormatName,
}

#[derive(Serialize, ToSchema)]
pub struct Distribution {
    /// The mean of the whole distribution.
    mean: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    mean_exact: Exact,
    /// The variance of the whole distribution.
    variance: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    variance_exact: Exact,
    /// The third central moment over the variance to the power 3/2; null where the variance is 0. It is irrational, and
    /// so has no exact sibling.
    #[schema(required)]
    skewness: Option<f64>,
    /// The fourth central moment over the square of the variance, less 3; null where the variance is 0.
    #[schema(required)]
    excess_kurtosis: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    excess_kurtosis_exact: Exact,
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
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The chance of that many or fewer, unlisted counts included.
    cumulative: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    cumulative_exact: Exact,
}

impl From<engine::Distribution> for Distribution {
    fn from(engine::Distribution { mean, variance, shape, entries, ties }: engine::Distribution) -> Self {
        let mass = |engine::Entry { napkinless, probability, cumulative }| Mass {
            napkinless,
            probability: probability.float,
            probability_exact: Exact(probability.exact),
            cumulative: cumulative.float,
            cumulative_exact: Exact(cumulative.exact),
        };
        let pmf = entries.into_iter().map(mass).collect();
        let (skewness, kurtosis) = shape.unzip();
        Self {
            mean: mean.float,
            mean_exact: Exact(mean.exact),
            variance: variance.float,
            variance_exact: Exact(variance.exact),
            skewness,
            excess_kurtosis: kurtosis.as_ref().map(|kurtosis| kurtosis.float),
            excess_kurtosis_exact: Exact(kurtosis.and_then(|kurtosis| kurtosis.exact)),
            ties: ties.into(),
            pmf,
        }
    }
}

impl Listing for Distribution {
    type Entry = Mass;

    fn entries(&mut self) -> &mut Vec<Mass> {
        &mut self.pmf
    }
}

/// The chance of each number of napkinless diners
///
/// Every `probability` and `cumulative` is within a relative 1e-9, far tails included.
#[utoipa::path(get, path = "/v1/distribution", tag = "Counts", params(Request), responses((status = 200, content(
    (Distribution = "application/json", example = json!({"n": 4, "mean": 0.75, "variance": 0.1875,
        "skewness": -1.1547005383792515, "excess_kurtosis": -0.6666666666666666, "ties": "exact",
        "pmf": [{"napkinless": 0, "probability": 0.25, "cumulative": 0.25},
                {"napkinless": 1, "probability": 0.75, "cumulative": 1.0}]})),
    (String = "text/csv", example = "napkinless,probability,cumulative\r\n0,0.25,0.25\r\n1,0.75,1.0\r\n"),
))))]
pub(super) async fn distribution(
    call: Call,
    Query(mut request): Query<Request>,
) -> Result<Cached<Distribution>, Problem> {
    let habits = habits(&request.p, &request.french, width(request.strategy, &mut request.width)?);
    let dinner = dinner(request.table, request.n.0, &mut request.diners, habits)?;
    let least = request.min_probability.get_or_insert_with(|| Chance(default_least(request.exact))).0.clone();
    let question = Question { strategy: request.strategy.0, dinner, least, exact: request.exact };
    let load = match question.admit()?.into() {
        Load::Heavy if question.has_two_halves() => Load::Helped(1),
        load => load,
    };
    call.answer(Task::list(request.format.0, request, load, move |context| Ok(question.answer(context)?.into()))).await
}
