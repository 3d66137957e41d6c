//! POST and GET /v1/play

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    BoundsParam, Count, DinerCount, DinerNumbers, ExactParam, HabitParams, Moves, Preferences, SeatedDiners,
    SeedParams, StrategyName, StrategyParams, TableParam, Unparsed, params, unechoed,
};
use crate::api::response::{EchoedSeed, GradeSummary, Layout, Problem, Step, Steps};
use crate::engine::number::Probability;
use crate::engine::question::play::{Arrivals, PlayQuestion, Played, Seating};
use crate::engine::refusal::{Measure, Quantity};
use crate::engine::table::{Diner, MAX_STORED_SEATS, Mark, Table, seat_moves};
use crate::error::{Caller, Error};

/// At the largest table, an answer without options has about this many bytes for each diner and for each seat.
const BYTES_PER_DINER: u64 = 51;
const BYTES_PER_SEAT: u64 = 9;

params! {
    pub struct Request {
        strategy: StrategyParams,
        table: TableParam,
        habits: HabitParams,
        seed: SeedParams,
        diners: ArrivalParams,
        options: Options,
        exact: ExactParam,
        bounds: BoundsParam,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct ArrivalParams {
    /// `L` or `R` for each diner, in order of arrival, as a string or an array.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<String>, example = "RLL", write_only)]
    preferences: Option<Preferences>,
    /// A game in the order of play, in place of `preferences` and `seating`: for each diner the seat and the preferred
    /// side, as in `1R_3L_2L`. Commas, spaces or an array may also separate them. A prime (frustrated) or an asterisk
    /// (napkinless) may follow a side, and must then match what happens. An asterisk on a diner who could have taken
    /// the other napkin makes that diner French. `moves` needs `n`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<String>, write_only)]
    moves: Option<Moves>,
    /// Draws this many diners at random, by `p`, `french` and `seed`. Send it in place of `preferences`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(write_only)]
    roll: Option<Count>,
    /// The numbers of the diners who are French. If left out, none are; or all, where `french` is 1. Also read as one
    /// string, but not by Swagger UI's form.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(write_only, explode = false)]
    french_diners: Option<DinerNumbers>,
    /// How many diners will come in all. If left out, as many as in `preferences` or `roll`, or with `moves` one for
    /// every seat. While some are still to come the game is unfinished, and its seats are chosen and graded for the
    /// whole dinner. `all` also means one for every seat, but Swagger UI's form takes only digits.
    #[param(value_type = Option<Count>)]
    diners: Option<DinerCount>,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// The number of the diner in each seat, with 0 or a blank cell for none. Send it in place of a strategy, as a list
    /// or as one string; Swagger UI's form takes only a list of numbers. For seats in the order of play, use `moves`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<DinerNumbers>, write_only, explode = false)]
    seating: Option<SeatedDiners>,
    /// The number of seats, which `moves` needs. If left out, as many as in `seating`, or as `diners`.
    n: Option<Count>,
    /// Adds `layout`: each seat's mark and each napkin's taker, for drawing the table.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(write_only)]
    layout: bool,
    /// Adds `explanations`: why each seat was chosen.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[param(write_only)]
    explain: bool,
    /// Compares each seat with the best one, as /v1/advice does, and splits the result into the optimal expectation
    /// (`par`), the player's mistakes (`shortfall`) and chance (`luck`): `expected` = `par` − `shortfall` + `luck`. A
    /// game that cannot happen under `p` and `french` is then refused.
    #[serde(default)]
    grade: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Play {
    #[serde(flatten)]
    seed: EchoedSeed,
    /// `L` or `R` for each diner, in order of arrival.
    #[schema(value_type = String)]
    preferences: Preferences,
    /// The numbers of the French diners, ascending.
    #[schema(value_type = Vec<u64>)]
    french_diners: Vec<u32>,
    /// The diner in each seat, or 0 for none.
    #[schema(value_type = Vec<u64>)]
    seating: Vec<u32>,
    /// Whether all the `diners` are seated.
    finished: bool,
    /// The table after the last step.
    state: String,
    /// The number of diners without a napkin.
    napkinless: u64,
    /// The number of diners who took the napkin that they did not prefer.
    frustrated: u64,
    #[serde(flatten)]
    grade: GradeSummary,
    /// One step for each diner, in order of arrival.
    #[schema(value_type = Vec<Step>)]
    steps: Steps,
    /// With `explain`: for each step, the reason for its seat in words for people. The wording may change.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    explanations: Option<Vec<String>>,
    /// With `layout`: the state, for drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    layout: Option<Layout>,
}

/// One dinner, step by step
///
/// The strategy knows `p` and `french`, and sees each napkin taken. It does not see who is still to come.
#[utoipa::path(method(post, get), path = "/v1/play", tag = "Play", params(Request), responses((status = 200, body = Play,
    example = json!({"n": 3, "diners": 3, "seed": 0, "seed_text": "0", "preferences": "RLL", "french_diners": [],
        "seating": [1, 3, 2], "finished": true, "state": "RL*L", "napkinless": 1, "frustrated": 0,
        "steps": [{"diner": 1, "seat": 1, "mark": "R"}, {"diner": 2, "seat": 3, "mark": "L"},
                  {"diner": 3, "seat": 2, "mark": "L*"}]}))))]
pub(super) async fn play(call: Call, request: Unparsed<Request>) -> Result<Cached<Play>, Problem> {
    request.answer(call, admit).await
}

fn admit(mut request: Request) -> Result<Task<Play>, Error> {
    let Request {
        strategy,
        table: TableParam { table },
        habits,
        seed,
        diners: diner_params,
        options,
        exact: ExactParam { exact },
        bounds: BoundsParam { bounds },
    } = &mut request;
    let habits = habits.habits();
    let all_are_french = habits.french == Probability::ONE;
    let (counted_by, seated_by) = match diner_params {
        ArrivalParams { moves: Some(_), .. } => ("moves", "moves"),
        ArrivalParams { roll: Some(_), .. } => ("roll", "seating"),
        _ => ("preferences", "seating"),
    };
    translate_moves(diner_params, options, table.0, all_are_french)?;
    let seating = seating(strategy, options.seating.as_ref(), seated_by)?;
    let arrivals = diner_params.arrivals(all_are_french)?;
    let seated = arrivals.count();
    let min_seats = match (&options.seating, diner_params.diners) {
        (Some(seats), _) => seats.0.len() as u64,
        (None, Some(DinerCount::Exactly(diners))) => diners,
        (None, _) => seated,
    };
    let n = options.n.map_or(min_seats.max(seated), |n| n.0);
    let fields = SizeFields::new(counted_by, seated, diner_params.diners, options.n);
    options.n = Some(Count(n));
    let diners = diner_params.diners.get_or_insert(DinerCount::Exactly(seated)).resolve(n);
    let Options { layout, explain, grade, .. } = *options;
    let seed = seed.seed()?;
    let question = PlayQuestion {
        seating,
        table: table.0,
        n,
        diners,
        habits,
        arrivals,
        seed,
        explain,
        layout,
        grade,
        exact: *exact,
        bounds: *bounds,
    };
    let descriptions: &[&str] = match (layout, explain) {
        (true, true) => &["layout", "explain"],
        (true, false) => &["layout"],
        (false, _) => &["explain"],
    };
    let question = question.admit().map_err(Caller::Http.naming([
        (Quantity::Seats, &fields.seats),
        (Quantity::Diners, &fields.diners),
        (Quantity::DescribedSeats, descriptions),
    ]))?;
    let question = question.map(move |played| Play::new(played, diners == seated, seed.into(), layout));
    Ok(Task::sized(request, question, (BYTES_PER_DINER * seated + BYTES_PER_SEAT * n) as usize))
}

/// The parameters that a refusal tells the caller to lower, when the seats or the diners are too many.
struct SizeFields {
    seats: Vec<&'static str>,
    diners: Vec<&'static str>,
}

impl SizeFields {
    /// Chooses the fields to name. `counted_by` is the parameter that lists or draws the diners, and `seated` is their
    /// number. `diners` and `n` are those parameters as they were sent.
    fn new(counted_by: &'static str, seated: u64, diners: Option<DinerCount>, n: Option<Count>) -> Self {
        let (count, diners) = match (diners, n) {
            (None, _) | (Some(DinerCount::All), None) => (seated, vec![counted_by]),
            (Some(DinerCount::All), Some(_)) => return Self { seats: vec!["n"], diners: vec!["n"] },
            (Some(DinerCount::Exactly(count)), _) if count == seated => (count, vec![counted_by, "diners"]),
            (Some(DinerCount::Exactly(count)), _) => (count, vec!["diners"]),
        };
        match n {
            None => Self { seats: diners.clone(), diners },
            // The table is full, and stays so only if the seats and the diners are lowered together.
            Some(n) if n.0 == count => {
                Self { seats: [&["n"], &diners[..]].concat(), diners: [&diners[..], &["n"]].concat() }
            }
            Some(_) => Self { seats: vec!["n"], diners },
        }
    }
}

/// Refuses the first of `others` that was sent beside `given`.
fn forbid<const N: usize>(given: &str, others: [(&str, bool); N]) -> Result<(), Error> {
    others.into_iter().find(|(_, is_sent)| *is_sent).map_or(Ok(()), |(other, _)| {
        Err(Error::invalid(other, format!("`{other}` does not go with `{given}`. Leave one of them out.")))
    })
}

/// Replaces any `moves` by the parameters that describe the same game, so that both forms share one cache entry.
fn translate_moves(
    sent: &mut ArrivalParams,
    options: &mut Options,
    table: Table,
    all_are_french: bool,
) -> Result<(), Error> {
    let Some(Moves(moves)) = sent.moves.take() else { return Ok(()) };
    forbid("preferences", [("moves", sent.preferences.is_some())])?;
    forbid("seating", [("moves", options.seating.is_some())])?;
    forbid("roll", [("moves", sent.roll.is_some())])?;
    let Count(n) = options.n.ok_or_else(|| Error::missing("n", "n=8: `moves` does not show the table's size."))?;
    Quantity::Seats.at_most(n, MAX_STORED_SEATS, Measure::Plain)?;

    sent.preferences = Some(Preferences(moves.iter().map(|it| it.prefers).collect()));
    let mut diners = sent.listed(all_are_french)?;
    let seating = seat_moves(table, n, &moves, &mut diners)
        .map_err(|(number, fault)| Error::impossible_move(number, moves[number as usize - 1], fault))?;
    options.seating = Some(SeatedDiners(seating.into()));
    sent.french_diners = Some(DinerNumbers(french_numbers(&diners).into()));
    sent.diners.get_or_insert(DinerCount::All);
    Ok(())
}

/// Returns the seats that were `given` in the parameter `field`, or else the strategy.
fn seating(params: &mut StrategyParams, given: Option<&SeatedDiners>, field: &str) -> Result<Seating, Error> {
    let Some(seats) = given else { return params.strategy().map(Seating::By) };
    // Forms and generated clients send `strategy=optimal` although the user chose none, so it counts as left out.
    params.strategy.take_if(|strategy| *strategy == StrategyName::default());
    let StrategyParams { strategy, width, places } = params;
    forbid(field, [("strategy", strategy.is_some()), ("width", width.is_some()), ("places", places.is_some())])?;
    Ok(Seating::Given(seats.0.to_vec()))
}

impl ArrivalParams {
    /// Returns the diners, listed or to be drawn.
    fn arrivals(&mut self, all_are_french: bool) -> Result<Arrivals, Error> {
        let Self { preferences, french_diners, roll, .. } = self;
        if let Some(roll) = roll {
            forbid("roll", [("preferences", preferences.is_some()), ("french_diners", french_diners.is_some())])?;
            return Ok(Arrivals::Drawn(roll.0));
        }
        let diners = self.listed(all_are_french)?;
        self.french_diners = Some(DinerNumbers(french_numbers(&diners).into()));
        Ok(Arrivals::Listed(diners))
    }

    /// Returns the diners in `preferences`. They are French if `all_are_french` and `french_diners` is left out.
    fn listed(&self, all_are_french: bool) -> Result<Vec<Diner>, Error> {
        let Self { preferences, french_diners, .. } = self;
        let example =
            r#"preferences=RLL or {"preferences": "RLL"}. Or send a game's `moves`, or let `roll` draw the diners."#;
        let sides = &preferences.as_ref().ok_or_else(|| Error::missing("preferences", example))?.0;
        let french = all_are_french && french_diners.is_none();
        let mut diners: Vec<Diner> = sides.iter().map(|side| Diner { prefers: *side, french }).collect();
        for number in french_diners.iter().flat_map(|numbers| &numbers.0) {
            let message = || format!("There is no diner {number}. Send numbers from 1 to {}.", sides.len());
            let diner = diners.get_mut((*number as usize).wrapping_sub(1));
            diner.ok_or_else(|| Error::invalid("french_diners", message()))?.french = true;
        }
        Ok(diners)
    }
}

fn french_numbers(diners: &[Diner]) -> Vec<u32> {
    (1..).zip(diners).filter_map(|(number, diner)| diner.french.then_some(number)).collect()
}

impl Play {
    fn new(
        Played { table, steps, reasons, diners, grade }: Played,
        finished: bool,
        seed: EchoedSeed,
        layout: bool,
    ) -> Self {
        let mut seating = vec![0; table.n() as usize];
        (1..).zip(&steps).for_each(|(diner, step)| seating[step.seat as usize - 1] = diner);
        Self {
            seed,
            preferences: Preferences(diners.iter().map(|diner| diner.prefers).collect()),
            french_diners: french_numbers(&diners),
            seating,
            finished,
            state: table.to_string(),
            napkinless: table.count(Mark::is_napkinless),
            frustrated: table.count(Mark::is_frustrated),
            grade: GradeSummary::of(grade.as_ref()),
            steps: Steps(steps, grade.map_or(Vec::new(), |grade| grade.moves)),
            explanations: reasons,
            layout: layout.then(|| Layout::of(&table)),
        }
    }
}
