//! The steps of a replay, and its grade.

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use super::{BoundsFields, Exact, Ties};
use crate::engine::question::advice::grade::{Grade, GradedMove};
use crate::engine::strategy::host;

#[derive(Serialize, ToSchema)]
pub struct Step {
    /// The diner's number.
    diner: u64,
    /// Where the diner sat.
    seat: u64,
    /// The diner's mark, as it is written in a state.
    mark: &'static str,
    /// With `grade`: the seat that was advised for this diner. Others may have been as good.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    best_seat: Option<u64>,
    /// With `grade`: the expected final count once `seat` was chosen, before the diner reached for a napkin.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    expected: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// With `grade`: how much lower `expected` is than with `best_seat`. At a state that is too large for the search it
    /// is an estimate, which is 0 for `best_seat` and may be negative for another.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    shortfall: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    shortfall_exact: Exact,
}

#[derive(Serialize, ToSchema)]
pub struct GradeSummary {
    /// With `grade`: the expected final count after the last step, when the rest of the play is optimal. In a finished
    /// game it is `napkinless`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    expected: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// With `grade`: the optimal expectation at the empty table. Where the game has a `price`, it is the lower bound
    /// `low`, and so are the other expectations at states that are too large for the search.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    par: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    par_exact: Exact,
    /// With `grade`: the expectation that the chosen seats lost against the best ones, summed over all steps. As
    /// floats, this and `luck` have the absolute accuracy of `par`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    shortfall: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    shortfall_exact: Exact,
    /// With `grade`: what the diners' reaches added to the expected count. It is 0 on average, unless the seats were
    /// chosen with knowledge of them. Where the game has a `price`, it also includes the small amount by which the
    /// advice beats `low`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    luck: Option<f64>,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    luck_exact: Exact,
    /// With `grade`: whether the seats were compared exactly.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    ties: Option<Ties>,
    #[serde(flatten)]
    bounds: BoundsFields,
}

/// The steps, and their grades if there are any.
pub struct Steps(pub Vec<host::Step>, pub Vec<GradedMove>);

/// Builds and writes one step at a time. A `Vec` of a million steps would take many times the memory of the request.
impl Serialize for Steps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().enumerate().map(|(index, &host::Step { seat, mark })| {
            let graded = self.1.get(index);
            let (expected, expected_exact) = Exact::beside(graded.map(|it| &it.expected));
            let (shortfall, shortfall_exact) = Exact::beside(graded.map(|it| &it.shortfall));
            let (diner, best_seat) = (index as u64 + 1, graded.map(|it| it.best_seat));
            Step { diner, seat, mark: mark.name(), best_seat, expected, expected_exact, shortfall, shortfall_exact }
        }))
    }
}

impl GradeSummary {
    pub fn of(grade: Option<&Grade>) -> Self {
        let (expected, expected_exact) = Exact::beside(grade.map(|it| &it.expected));
        let (par, par_exact) = Exact::beside(grade.map(|it| &it.par));
        let (shortfall, shortfall_exact) = Exact::beside(grade.map(|it| &it.shortfall));
        let (luck, luck_exact) = Exact::beside(grade.map(|it| &it.luck));
        let ties = grade.map(|it| it.ties.into());
        let bounds = BoundsFields::of(grade.and_then(|it| it.bounds.as_ref()));
        Self { expected, expected_exact, par, par_exact, shortfall, shortfall_exact, luck, luck_exact, ties, bounds }
    }
}
