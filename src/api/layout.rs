//! A table spelt out for drawing, so that a front end needs no rules of its own.

use serde::Serialize;
use utoipa::ToSchema;

use super::input::Input;
use super::parameter::Parameter;
use crate::engine::offer::MOST_POINTS;
use crate::engine::refusal::{Result, at_most};
use crate::engine::table::State;

pub const LAYOUT: Parameter =
    Parameter::flag("layout", "Adds `layout`: each seat's mark and each napkin's taker, for drawing the table.")
        .unechoed();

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
    /// Reads `layout`, for a table of `n` seats.
    pub fn is_wanted(input: &mut Input<'_>, n: u64) -> Result<bool> {
        let wanted = input.flag(&LAYOUT)?;
        at_most("layout", if wanted { n } else { 0 }, MOST_POINTS, "seats with a layout")?;
        Ok(wanted)
    }

    pub fn of(state: &State) -> Self {
        let napkins =
            state.napkins().map(|[left_seat, right_seat, taken_by]| Napkin { left_seat, right_seat, taken_by });
        Self { marks: state.marks().iter().map(|mark| mark.name()).collect(), napkins: napkins.collect() }
    }
}
