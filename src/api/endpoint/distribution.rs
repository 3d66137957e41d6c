//! GET /v1/distribution

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{Chance, DinnerParams, ExactParam, FormatParam, Query, StrategyParams, params};
use crate::api::response::{Exact, Format, Listing, Problem, Ties};
use crate::engine::question::distribution::{self as engine, DistributionQuestion, default_least};
use crate::error::Error;

/// `min_probability` may have this many digits, which is enough to go below the least probability that floats list.
const MIN_PROBABILITY_DIGITS: u64 = 400;

params! {
    pub struct Request {
        strategy: StrategyParams,
        dinner: DinnerParams,
        exact: ExactParam,
        options: Options,
        format: FormatParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// The least probability to list: 1e-15 if left out, or 0 under `exact`. Floats stop at 1e-300.
    #[param(value_type = Option<String>)]
    min_probability: Option<Chance<MIN_PROBABILITY_DIGITS>>,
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
    /// The third central moment divided by the variance to the power 3/2; null where the variance is 0. It is
    /// irrational in general, and so has no exact form.
    #[schema(required)]
    skewness: Option<f64>,
    /// The fourth central moment divided by the square of the variance, minus 3; null where the variance is 0.
    #[schema(required)]
    excess_kurtosis: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    excess_kurtosis_exact: Exact,
    /// Whether the seats that these chances assume were chosen by exact comparisons.
    ties: Ties,
    /// Every count whose probability is positive and, to within its accuracy, at least `min_probability`, ascending.
    pmf: Vec<Mass>,
}

#[derive(Serialize, ToSchema)]
pub struct Mass {
    /// A number of napkinless diners.
    napkinless: u64,
    /// The chance that exactly `napkinless` diners are napkinless.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The chance of a count of `napkinless` or less, unlisted counts included.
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

    fn entries(&self) -> &[Mass] {
        &self.pmf
    }

    fn blank_entry(&self) -> Option<Mass> {
        Some(Mass {
            napkinless: 0,
            probability: 0.0,
            probability_exact: self.mean_exact.blank(),
            cumulative: 0.0,
            cumulative_exact: self.mean_exact.blank(),
        })
    }
}

/// The chance of each number of napkinless diners
///
/// Every `probability` and `cumulative` is within a relative 1e-9, far tails included. Only `trap-and-reset` and
/// `optimal` take fewer `diners` than seats. Under `optimal`, each diner then gets the lowest-numbered optimal seat.
#[utoipa::path(get, path = "/v1/distribution", tag = "Counts", params(Request), responses((status = 200, content(
    (Distribution = "application/json", example = json!({"diners": 8, "min_probability": "1/1000000000000000",
        "mean": 1.453125, "variance": 0.279052734375,
        "skewness": -0.1305803717268507, "excess_kurtosis": -1.2877701310958178, "ties": "exact",
        "pmf": [{"napkinless": 0, "probability": 0.015625, "cumulative": 0.015625},
                {"napkinless": 1, "probability": 0.515625, "cumulative": 0.53125},
                {"napkinless": 2, "probability": 0.46875, "cumulative": 1.0}]})),
    (String = "text/csv",
        example = "napkinless,probability,cumulative\r\n0,0.015625,0.015625\r\n1,0.515625,0.53125\r\n"),
))))]
pub(super) async fn distribution(call: Call, Query(request): Query<Request>) -> Result<Cached<Distribution>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<Distribution>, Error> {
    let (question, format) = question(&mut request)?;
    Ok(Task::list(format, request, question.admit()?.map(Distribution::from)))
}

pub(super) fn question(request: &mut Request) -> Result<(DistributionQuestion, Format), Error> {
    let Request {
        strategy,
        dinner,
        exact: ExactParam { exact },
        options: Options { min_probability },
        format: FormatParam { format },
    } = request;
    let least = min_probability.get_or_insert_with(|| Chance(default_least(*exact))).0.clone();
    let question =
        DistributionQuestion { strategy: strategy.strategy()?, dinner: dinner.dinner()?, least, exact: *exact };
    Ok((question, format.0))
}
