//! GET /v1/distribution/joint

use serde::Serialize;
use utoipa::ToSchema;

use super::distribution::{Request, question};
use crate::api::call::{Cached, Call, Task};
use crate::api::request::Query;
use crate::api::response::{Exact, Listing, Problem};
use crate::engine::number::{Cell, Figure};
use crate::engine::question::joint as engine;
use crate::error::Error;

#[derive(Serialize, ToSchema)]
pub struct JointDistribution {
    /// The diners without a napkin.
    napkinless: Mood,
    /// The diners who took the napkin that they did not prefer.
    frustrated: Mood,
    /// The diners who took the napkin that they preferred.
    happy: Mood,
    /// The covariance of the numbers of napkinless and frustrated diners.
    covariance: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    covariance_exact: Exact,
    /// Every pair of counts whose probability is positive and, to within its accuracy, at least `min_probability`. They
    /// are in order of `napkinless`, and then of `frustrated`.
    pmf: Vec<JointMass>,
}

#[derive(Serialize, ToSchema)]
struct Mood {
    /// The mean number of diners of this kind (napkinless, frustrated or happy), over the whole distribution.
    mean: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    mean_exact: Exact,
    /// The variance of the number of diners of this kind.
    variance: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    variance_exact: Exact,
}

#[derive(Serialize, ToSchema)]
pub struct JointMass {
    /// A number of napkinless diners.
    napkinless: u64,
    /// A number of frustrated diners. Diners who are neither napkinless nor frustrated are happy.
    frustrated: u64,
    /// The chance of exactly `napkinless` napkinless diners and `frustrated` frustrated ones.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
}

impl From<engine::JointDistribution> for JointDistribution {
    fn from(engine::JointDistribution { cells, moods, covariance }: engine::JointDistribution) -> Self {
        let [napkinless, frustrated, happy] = moods.map(|engine::Mood { mean, variance }| Mood {
            mean: mean.float,
            mean_exact: Exact(mean.exact),
            variance: variance.float,
            variance_exact: Exact(variance.exact),
        });
        let mass = |Cell { napkinless, frustrated, probability: Figure { float, exact } }| JointMass {
            napkinless,
            frustrated,
            probability: float,
            probability_exact: Exact(exact),
        };
        let pmf = cells.into_iter().map(mass).collect();
        Self {
            napkinless,
            frustrated,
            happy,
            covariance: covariance.float,
            covariance_exact: Exact(covariance.exact),
            pmf,
        }
    }
}

impl Listing for JointDistribution {
    type Entry = JointMass;

    fn entries(&self) -> &[JointMass] {
        &self.pmf
    }

    fn blank_entry(&self) -> Option<JointMass> {
        let probability_exact = self.covariance_exact.blank();
        Some(JointMass { napkinless: 0, frustrated: 0, probability: 0.0, probability_exact })
    }
}

/// The napkinless and the frustrated diners together
///
/// A frustrated diner took the napkin that they did not prefer. The joint distribution is offered for a full table,
/// under a strategy with `has_joint_distribution` in /v1/strategies. Seats that are equally good may frustrate
/// different numbers of diners, so the count is for the seats that /v1/play uses.
#[utoipa::path(get, path = "/v1/distribution/joint", tag = "Counts", params(Request), responses((status = 200, content(
    (JointDistribution = "application/json", example = json!({"diners": 8, "min_probability": "1/1000000000000000",
        "napkinless": {"mean": 1.453125, "variance": 0.279052734375},
        "frustrated": {"mean": 0.8828125, "variance": 0.57220458984375},
        "happy": {"mean": 5.6640625, "variance": 0.72308349609375}, "covariance": -0.0640869140625,
        "pmf": [{"napkinless": 0, "frustrated": 0, "probability": 0.0078125},
                {"napkinless": 0, "frustrated": 1, "probability": 0.0078125}]})),
    (String = "text/csv", example = "napkinless,frustrated,probability\r\n0,0,0.0078125\r\n"),
))))]
pub(super) async fn distribution_joint(
    call: Call,
    Query(request): Query<Request>,
) -> Result<Cached<JointDistribution>, Problem> {
    call.answer(admit(request)?).await
}

fn admit(mut request: Request) -> Result<Task<JointDistribution>, Error> {
    let (question, format) = question(&mut request)?;
    Ok(Task::list(format, request, engine::admit(question)?.map(JointDistribution::from)))
}
