//! POST and GET /v1/advice

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::distribution::Distribution;
use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    BoundsParam, Count, DinersParam, ExactParam, HabitParams, StateParams, TableName, TableParam, Unparsed, params,
    unechoed,
};
use crate::api::response::{BoundsFields, Exact, Layout, Problem, SeatValue, Ties};
use crate::engine::question::advice::{self as engine, AdviceOptions, Reason};
use crate::engine::refusal::Quantity;
use crate::engine::strategy::FIRST_DINER;
use crate::engine::table::{Mark, PlacedGap, notation};
use crate::error::{Caller, Error};

params! {
    pub struct Request {
        table: TableParam,
        habits: HabitParams,
        state: StateParams,
        diners: DinersParam,
        exact: ExactParam,
        bounds: BoundsParam,
        options: Options,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Adds `seats`, which has the expected final count if the next diner gets each empty seat.
    #[serde(default)]
    all_seats: bool,
    /// Adds the `distribution` of the final count.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(write_only)]
    distribution: bool,
    /// An empty seat to use in place of the best one. The answer then says what that choice is worth.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(write_only)]
    seat: Option<Count>,
    /// Adds `layout`: each seat's mark and each napkin's taker, for drawing the table.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(write_only)]
    layout: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Advice {
    /// The number of seats.
    n: u64,
    /// The number of diners seated so far.
    seated: u64,
    /// The number of napkinless diners so far.
    napkinless: u64,
    /// Whether everyone is seated.
    finished: bool,
    /// Where the next diner goes; null when finished.
    #[schema(required)]
    seat: Option<u64>,
    /// The reason for the seat. On a full table it is `first-diner`, `shun-napkin`, `set-trap` or `fill-gap`. It is
    /// `search` on a sparse table, and where French diners change the best seat. It is `shortest-first` where the
    /// answer has a `price`, `chosen` if the request gave `seat`, and null when finished.
    #[schema(required)]
    rule: Option<&'static str>,
    /// The rule as a sentence for people. Its wording may change.
    explanation: &'static str,
    /// Every optimal seat, ascending. Where the answer has a `price`, it is just the seat that is advised, which may
    /// not be optimal.
    best_seats: Vec<u64>,
    /// Whether the seats were compared exactly, including those that `distribution` assumes.
    ties: Ties,
    /// The expected final count, including the napkinless so far, when `seat` is used and play is optimal afterwards.
    /// Where the answer has a `price`, it is a lower bound on that expectation.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
    /// How much lower the expectation is with `seat` than with the best seat. As a float it is a difference of two
    /// expectations, and has their absolute accuracy. Where the answer has a `price`, it is an estimate: the mean lower
    /// bound over the advised seat's outcomes, minus the same mean for `seat`. It is then 0 for the advised seat, and
    /// may be negative for another.
    shortfall: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    shortfall_exact: Exact,
    #[serde(flatten)]
    bounds: BoundsFields,
    /// The runs of empty seats, in order of `start`.
    gaps: Vec<Gap>,
    /// The possible outcomes for the diner in `seat`. Send one of these states next.
    outcomes: Vec<Outcome>,
    /// With `all_seats`: every empty seat, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    seats: Option<Vec<SeatValue>>,
    /// With `distribution`: the distribution of the final count.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    distribution: Option<Distribution>,
    /// With `layout`: the state, for drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    layout: Option<Layout>,
}

#[derive(Serialize, ToSchema)]
struct Gap {
    /// The seat at the gap's left end. On a circle the gap may wrap past seat `n`.
    start: u64,
    /// The number of seats in the gap.
    length: u64,
    /// The kind of row that the gap is, named by the ends that still have a napkin. It can be sent as a `table`.
    table: TableName,
}

#[derive(Serialize, ToSchema)]
struct Outcome {
    /// The diner's mark.
    mark: &'static str,
    /// The chance that the diner gets this mark.
    probability: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    probability_exact: Exact,
    /// The state after this outcome.
    state: String,
    /// The expected final count from `state`: the `expected` of the advice there. Where this answer has a `price`, it
    /// is a lower bound even if that state can be searched, so the advice there may expect more.
    expected: f64,
    #[serde(skip_serializing_if = "Exact::is_absent")]
    expected_exact: Exact,
}

/// Optimal play from any state
///
/// The state may be one that optimal play would never reach. One that cannot arise at all gets a 400 that names
/// the seats.
#[utoipa::path(method(post, get), path = "/v1/advice", tag = "Play", params(Request),
    responses((status = 200, body = Advice,
    example = json!({"diners": 4, "n": 4, "seated": 1, "napkinless": 0,
        "finished": false, "seat": 4, "rule": "shun-napkin",
        "explanation": "Seat the diner beside a leftover napkin. If they reach the other way, nobody can ever use it.",
        "best_seats": [4], "ties": "exact", "expected": 0.75, "shortfall": 0.0,
        "gaps": [{"start": 2, "length": 3, "table": "right"}],
        "outcomes": [{"mark": "L", "probability": 0.5, "state": "R--L", "expected": 1.0},
                     {"mark": "R", "probability": 0.5, "state": "R--R", "expected": 0.5}]}))))]
pub(super) async fn advice(call: Call, request: Unparsed<Request>) -> Result<Cached<Advice>, Problem> {
    request.answer(call, admit).await
}

fn admit(mut request: Request) -> Result<Task<Advice>, Error> {
    let Request {
        table: TableParam { table },
        habits,
        state,
        diners: DinersParam { diners },
        exact: ExactParam { exact },
        bounds: BoundsParam { bounds },
        options,
    } = &mut request;
    let Options { all_seats, distribution, seat, layout } = *options;
    let habits = habits.habits();
    let state = state.state(table.0, &habits)?;
    let diners = diners.resolve(state.n());
    let seat = seat.map(|seat| seat.0);
    let options = AdviceOptions { exact: *exact, all_seats, distribution, layout, seat, bounds: *bounds };
    let question =
        engine::admit(state, diners, habits, options).map_err(Caller::Http.naming([(Quantity::Seats, &["state"])]))?;
    Ok(Task::new(request, question.map(move |advice| Advice::new(advice, layout))))
}

/// Returns the answer's `rule` and `explanation` for the reason that a seat was advised.
fn describe(rule: Reason) -> (&'static str, &'static str) {
    match rule {
        Reason::FirstDiner => ("first-diner", FIRST_DINER),
        Reason::ShunNapkin => (
            "shun-napkin",
            "Seat the diner beside a leftover napkin. If they reach the other way, nobody can ever use it.",
        ),
        Reason::TakeLeftover => {
            ("shun-napkin", "Seat the diner beside a leftover napkin. Here they are sure to take it.")
        }
        Reason::SetTrap => (
            "set-trap",
            "No napkin can be shunned, so set a trap: leave two empty seats between this diner and an end of the gap.",
        ),
        Reason::SetNarrowTrap => (
            "search",
            "No napkin can be shunned, so set a trap. With these French diners, one of a single seat is best here.",
        ),
        Reason::FillGap => ("fill-gap", "This gap has fewer napkins than seats, and is too short for a trap. Fill it."),
        Reason::Search => ("search", "Every seat was tried, and none came out better."),
        Reason::ShortestFirst => (
            "shortest-first",
            "Too many diners are left to try every seat. This one is nearly optimal: it is the best for a maitre d' who \
             works through the gaps from the shortest up.",
        ),
        Reason::Chosen => ("chosen", "This is the seat that you chose."),
    }
}

impl Advice {
    fn new(found: engine::Advice, layout: bool) -> Self {
        let state = &found.state;
        let (seat, rule) = found.seat.map(|(seat, rule)| (seat, describe(rule))).unzip();
        let gap = |PlacedGap { start, gap }| Gap { start, length: gap.length, table: gap.table.into() };
        let outcome = |engine::Outcome { seat, mark, probability, expected }| Outcome {
            mark: mark.name(),
            probability: probability.float,
            probability_exact: Exact(probability.exact),
            state: notation::write(state.marks_with(seat, mark)),
            expected: expected.float,
            expected_exact: Exact(expected.exact),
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
            expected_exact: Exact(found.expected.exact),
            shortfall: found.shortfall.float,
            shortfall_exact: Exact(found.shortfall.exact),
            bounds: BoundsFields::of(found.bounds.as_ref()),
            gaps: found.gaps.into_iter().map(gap).collect(),
            outcomes: found.outcomes.into_iter().map(outcome).collect(),
            seats: found.seats.map(SeatValue::list),
            distribution: found.distribution.map(Distribution::from),
            layout: layout.then(|| Layout::of(state)),
        }
    }
}
