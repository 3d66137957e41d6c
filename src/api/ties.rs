//! The `ties` of an answer.

use serde::Serialize;
use utoipa::ToSchema;

use crate::engine::ties as engine;

/// `exact` when every choice of seat or order behind the answer was decided exactly. `approximate` when that was out
/// of reach, and seats that rounding could not tell apart were taken as tied.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Ties {
    Exact,
    Approximate,
}

impl From<engine::Ties> for Ties {
    fn from(ties: engine::Ties) -> Self {
        match ties {
            engine::Ties::Exact => Self::Exact,
            engine::Ties::Approximate => Self::Approximate,
        }
    }
}
