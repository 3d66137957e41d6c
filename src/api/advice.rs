//! POST /v1/advice

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::best_seat::{SeatValue, seat_values};
use super::call::{Call, Endpoint, Reply};
use super::distribution::Distribution;
use super::input::Input;
use super::layout::{LAYOUT, Layout};
use super::parameter::{ALL_SEATS, DINERS, EXACT, FRENCH, Kind, P, POSITIVE, Parameter, TABLE};
use super::ties::Ties;
use crate::compute::Job;
use crate::engine::advice::{self as engine, Question, Rule, Wishes};
use crate::engine::dinner::{Dinner, Habits};
use crate::engine::refusal::Result;
use crate::engine::table::{Mark, PlacedGap, State, notation};

const STATE: Parameter = Parameter::new(
    "state",
    Kind::Marks,
    "R-------",
    "One mark a seat. `-` is empty, and a number stands for that many empty seats. `L` and `R` took the left and the \
     right napkin. `L'` and `R'` preferred that side, and took the other. `L*`, `R*` and `X` are napkinless.",
)
.required();
const SEAT: Parameter = Parameter::new("seat", POSITIVE, "3", "An empty seat to use in place of the best.").unechoed();
const DISTRIBUTION: Parameter =
    Parameter::flag("distribution", "Adds the `distribution` of the final count.").unechoed();

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(advice),
    parameters: &[&STATE, &TABLE, &P, &FRENCH, &DINERS, &EXACT, &ALL_SEATS, &DISTRIBUTION, &SEAT, &LAYOUT],
    example_body: Some(r#"{"state": "R-------", "p": "3/10"}"#),
    prepare,
};

#[derive(Serialize, ToSchema)]
struct Advice {
    /// The number of seats.
    n: u64,
    /// The diners seated so far.
    seated: u64,
    /// The napkinless diners so far.
    napkinless: u64,
    /// Whether everyone is seated.
    finished: bool,
    /// Where the next diner goes; null when finished.
    #[schema(required)]
    seat: Option<u64>,
    /// Why: `first-diner`, `shun-napkin`, `set-trap` or `fill-gap`; `search` on a sparse table and where French diners
    /// move the seat; `chosen` when the request gave `seat`; null when finished.
    #[schema(required)]
    rule: Option<&'static str>,
    /// The rule as a sentence for people. Its wording may change.
    explanation: &'static str,
    /// Every optimal seat, ascending.
    best_seats: Vec<u64>,
    /// How surely the seats were compared, those behind `distribution` included.
    ties: Ties,
    /// The napkinless at the end, those so far included, when `seat` is used and play is optimal afterwards.
    expected: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_exact: Option<String>,
    /// How much less `seat` gives than the best seat. As a float it is a difference of two expectations, and has their
    /// absolute accuracy.
    shortfall: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortfall_exact: Option<String>,
    /// The runs of empty seats, by `start`.
    gaps: Vec<Gap>,
    /// What the diner in `seat` may do. Post one of these states next.
    outcomes: Vec<Outcome>,
    /// With `all_seats`: every empty seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    seats: Option<Vec<SeatValue>>,
    /// With `distribution`: that of the final count.
    #[serde(skip_serializing_if = "Option::is_none")]
    distribution: Option<Distribution>,
    /// With `layout`: the posted state, for drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    layout: Option<Layout>,
}

#[derive(Serialize, ToSchema)]
struct Gap {
    /// The seat at its left end. On a circle it may wrap past seat `n`.
    start: u64,
    /// Its number of seats.
    length: u64,
    /// The ends that still have a napkin, named as a `table` is.
    table: &'static str,
}

#[derive(Serialize, ToSchema)]
struct Outcome {
    /// The diner's mark.
    mark: &'static str,
    /// The chance of this mark.
    probability: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability_exact: Option<String>,
    /// The state afterwards.
    state: String,
    /// The expected final count from that state.
    expected: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_exact: Option<String>,
}

/// Optimal play from any state
///
/// The state may be one that optimal play would never reach. One that cannot arise at all gets a 400 that names the seats.
#[utoipa::path(post, path = "/v1/advice", tag = "Play", responses((status = 200, body = Advice)))]
async fn advice(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let (table, habits) = (input.table()?, input.habits(Habits::BEST_WIDTH)?);
    let state = State::new(table, notation::marks(&input.list(&STATE)?)?, habits.has_french())?;
    input.record(&STATE, &state);
    let dinner = Dinner { table, n: state.n(), diners: input.diners(state.n())?, habits };
    let wishes = Wishes {
        exact: input.flag(&EXACT)?,
        all_seats: input.flag(&ALL_SEATS)?,
        distribution: input.flag(&DISTRIBUTION)?,
        seat: input.has(&SEAT).then(|| input.count(&SEAT)).transpose()?,
    };
    let layout = Layout::is_wanted(&mut input, dinner.n)?;
    let question = Question { state: Some(state.clone()), dinner, wishes };
    Ok(input.job(question.admit()?.into(), move |budget| Ok(Advice::new(question.answer(budget)?, &state, layout))))
}

/// A rule's name, and the same in words.
fn describe(rule: Rule) -> (&'static str, &'static str) {
    match rule {
        Rule::FirstDiner => ("first-diner", "At an empty round table, every seat is as good as any other."),
        Rule::ShunNapkin => (
            "shun-napkin",
            "Seat the diner beside a leftover napkin. If they reach the other way, nobody can ever use it.",
        ),
        Rule::TakeLeftover => {
            ("shun-napkin", "Seat the diner beside a leftover napkin. Here they are sure to take it.")
        }
        Rule::SetTrap => (
            "set-trap",
            "No napkin can be shunned, so set a trap: leave two empty seats between this diner and an end of the gap.",
        ),
        Rule::FillGap => ("fill-gap", "This gap has fewer napkins than seats, and is too short for a trap. Fill it."),
        Rule::Search => ("search", "No simple rule applies here. Every seat was tried, and none came out better."),
        Rule::Chosen => ("chosen", "This is the seat that you chose."),
    }
}

impl Advice {
    fn new(found: engine::Advice, state: &State, layout: bool) -> Self {
        let (seat, rule) = found.seat.map(|(seat, rule)| (seat, describe(rule))).unzip();
        let gap = |PlacedGap { start, gap }| Gap { start, length: gap.length, table: gap.table.name() };
        let outcome = |engine::Outcome { mark, probability, expected }| {
            Some(Outcome {
                mark: mark.name(),
                probability: probability.float,
                probability_exact: probability.exact,
                state: state.written_with(seat?, mark),
                expected: expected.float,
                expected_exact: expected.exact,
            })
        };
        Self {
            n: state.n(),
            seated: state.seated(),
            napkinless: state.count(Mark::is_napkinless),
            finished: seat.is_none(),
            seat,
            rule: rule.map(|(name, _)| name),
            explanation: rule.map_or("Everyone is seated.", |(_, words)| words),
            best_seats: found.best_seats,
            ties: found.ties.into(),
            expected: found.expected.float,
            expected_exact: found.expected.exact,
            shortfall: found.shortfall.float,
            shortfall_exact: found.shortfall.exact,
            gaps: found.gaps.into_iter().map(gap).collect(),
            outcomes: found.outcomes.into_iter().filter_map(outcome).collect(),
            seats: found.seats.map(seat_values),
            distribution: found.distribution.map(Distribution::from),
            layout: layout.then(|| Layout::of(state)),
        }
    }
}
