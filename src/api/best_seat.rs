//! GET /v1/best-seat

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::parameter::{ALL_SEATS, DINERS, EXACT, FRENCH, N, P, TABLE};
use super::ties::Ties;
use crate::compute::Job;
use crate::engine::advice::{Question, Wishes};
use crate::engine::dinner::Habits;
use crate::engine::number::Figure;
use crate::engine::refusal::Result;

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(best_seat),
    parameters: &[&N, &P, &TABLE, &FRENCH, &DINERS, &EXACT, &ALL_SEATS],
    example_body: None,
    prepare,
};

#[derive(Serialize, ToSchema)]
struct BestSeat {
    /// The seat that is advised for the first diner.
    seat: u64,
    /// Every optimal seat, ascending.
    best_seats: Vec<u64>,
    /// How surely the seats were compared.
    ties: Ties,
    /// The expected number of napkinless diners under optimal play.
    expected: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_exact: Option<String>,
    /// With `all_seats`: every seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    seats: Option<Vec<SeatValue>>,
}

#[derive(Serialize, ToSchema)]
pub struct SeatValue {
    /// An empty seat.
    seat: u64,
    /// The expected final count when this seat is used now, and play is optimal afterwards.
    expected: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_exact: Option<String>,
}

pub fn seat_values(seats: Vec<(u64, Figure)>) -> Vec<SeatValue> {
    seats
        .into_iter()
        .map(|(seat, value)| SeatValue { seat, expected: value.float, expected_exact: value.exact })
        .collect()
}

/// Where to seat the first diner
///
/// Seats are compared exactly wherever that is in reach, with or without `exact`; `ties` says whether it was.
#[utoipa::path(get, path = "/v1/best-seat", tag = "Play", responses((status = 200, body = BestSeat)))]
async fn best_seat(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let dinner = input.dinner(Habits::BEST_WIDTH)?;
    let wishes = Wishes { exact: input.flag(&EXACT)?, all_seats: input.flag(&ALL_SEATS)?, ..Wishes::default() };
    let question = Question { state: None, dinner, wishes };
    Ok(input.job(question.admit()?.into(), move |budget| {
        let advice = question.answer(budget)?;
        Ok(BestSeat {
            // An empty table always has a next seat.
            seat: advice.seat.map_or(1, |(seat, _)| seat),
            best_seats: advice.best_seats,
            ties: advice.ties.into(),
            expected: advice.expected.float,
            expected_exact: advice.expected.exact,
            seats: advice.seats.map(seat_values),
        })
    }))
}
