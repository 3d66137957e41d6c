//! GET and POST /v1/goal

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{ExactParam, HabitParams, Napkinless, StateParams, TableParam, Unparsed, params};
use crate::api::response::{Exact, Problem, Ties};
use crate::engine::number::Figure;
use crate::engine::question::goal::{self as engine, GoalQuestion};
use crate::engine::refusal::Quantity;
use crate::error::{Caller, Error};

params! {
    pub struct Request {
        table: TableParam,
        habits: HabitParams,
        state: StateParams,
        options: Options,
        exact: ExactParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// The goal: at least this many napkinless diners at the end, those so far included.
    #[param(value_type = u64, minimum = 0, example = 1)]
    napkinless: Napkinless,
    /// Adds `seats`, which has the best chance of reaching the goal if the next diner gets each empty seat.
    #[serde(default)]
    all_seats: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Goal {
    /// The number of seats.
    n: u64,
    /// The best chance of reaching the goal.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The chance of reaching the goal when every diner gets the seat of /v1/advice, which aims at the expectation.
    advice_probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    advice_probability_exact: Exact,
    /// The lowest-numbered of `best_seats`; null at a finished table.
    #[schema(required)]
    seat: Option<u64>,
    /// Every seat for the next diner that keeps the best chance, ascending.
    best_seats: Vec<u64>,
    /// Always `exact`.
    ties: Ties,
    /// With `all_seats`: every empty seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    seats: Option<Vec<SeatChance>>,
}

#[derive(Serialize, ToSchema)]
struct SeatChance {
    /// An empty seat.
    seat: u64,
    /// The best chance of reaching the goal when this seat is used now.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
}

impl Goal {
    fn new(engine::Goal { probability, by_advice, best_seats, seats }: engine::Goal, n: u64, all_seats: bool) -> Self {
        let chance =
            |(seat, Figure { float, exact })| SeatChance { seat, probability: float, probability_exact: Exact(exact) };
        Self {
            n,
            probability: probability.float,
            probability_exact: Exact(probability.exact),
            advice_probability: by_advice.float,
            advice_probability_exact: Exact(by_advice.exact),
            seat: best_seats.first().copied(),
            best_seats,
            ties: Ties::Exact,
            seats: all_seats.then(|| seats.into_iter().map(chance).collect()),
        }
    }
}

/// The best chance of at least so many napkinless diners
///
/// A goal is offered for a full table. The seat with the best chance may differ from the seat of /v1/advice, which has
/// the best expectation.
#[utoipa::path(method(post, get), path = "/v1/goal", tag = "Play", params(Request),
    responses((status = 200, body = Goal,
    example = json!({"n": 4, "probability": 0.75, "advice_probability": 0.75, "seat": 4,
        "best_seats": [4], "ties": "exact"}))))]
pub(super) async fn goal(call: Call, request: Unparsed<Request>) -> Result<Cached<Goal>, Problem> {
    request.answer(call, admit).await
}

fn admit(mut request: Request) -> Result<Task<Goal>, Error> {
    let Request { table: TableParam { table }, habits, state, options, exact: ExactParam { exact } } = &mut request;
    let Options { napkinless, all_seats } = *options;
    let habits = habits.habits();
    let state = state.state(table.0, &habits)?;
    let n = state.n();
    let question = GoalQuestion { state, habits, napkinless: napkinless.0, exact: *exact };
    let question = question.admit().map_err(Caller::Http.naming([(Quantity::Seats, &["state"])]))?;
    Ok(Task::new(request, question.map(move |found| Goal::new(found, n, all_seats))))
}
