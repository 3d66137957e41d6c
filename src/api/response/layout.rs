//! A table spelt out for drawing, so that a front end needs no rules of its own.

use serde::Serialize;
use utoipa::ToSchema;

use crate::engine::table::State;

#[derive(Serialize, ToSchema)]
pub struct Layout {
    /// The mark of each seat, from seat 1.
    marks: Vec<&'static str>,
    /// Every napkin that was laid, from left to right.
    napkins: Vec<Napkin>,
}

#[derive(Serialize, ToSchema)]
struct Napkin {
    /// The seat on the napkin's left; null at the left end of a row.
    #[schema(required)]
    left_seat: Option<u64>,
    /// The seat on the napkin's right; null at the right end of a row.
    #[schema(required)]
    right_seat: Option<u64>,
    /// The seat of the diner who took it; null while it lies on the table.
    #[schema(required)]
    taken_by: Option<u64>,
}

impl Layout {
    pub fn of(state: &State) -> Self {
        let napkins =
            state.napkins().map(|[left_seat, right_seat, taken_by]| Napkin { left_seat, right_seat, taken_by });
        Self { marks: state.marks().iter().map(|mark| mark.name()).collect(), napkins: napkins.collect() }
    }
}
