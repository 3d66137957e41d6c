//! POST /v1/play

use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use crate::api::call::{Cached, Call, Task};
use crate::api::request::{
    Chance, Count, DinerNumbers, Preferences, SeatedDiners, Seed, StrategyName, TableName, Unparsed, Width, habits,
    out_of_range, unechoed, width,
};
use crate::api::response::{Layout, Problem, admit_per_seat, naming};
use crate::engine::question::play::{Question, Replay, Seating};
use crate::engine::refusal::Quantity;
use crate::engine::strategy::host;
use crate::engine::table::{Diner, Dinner, Mark};

#[derive(Deserialize, Serialize, ToSchema, Hash, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
#[schema(as = PlayRequest, examples(json!({"preferences": "RLL"})))]
pub struct Request {
    /// How the maitre d' chooses seats.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    strategy: Option<StrategyName>,
    /// The empty seats in a trap. Only with `wide-traps`, where it is 2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    width: Option<Width>,
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    table: TableName,
    /// The chance that a diner prefers the left napkin, as a number or text: 0.3, 3/10, 30% or ⅓.
    #[serde(default = "Chance::half")]
    #[schema(value_type = String, default = "1/2")]
    p: Chance,
    /// The chance that a diner is French, and takes the preferred napkin or none.
    #[serde(default = "Chance::zero")]
    #[schema(value_type = String, default = "0")]
    french: Chance,
    /// Fixes every random draw: the same seed gives the same answer.
    #[serde(default)]
    seed: Seed,
    /// `L` or `R` for each diner, in order of arrival, as a string or an array.
    #[serde(skip_serializing_if = "unechoed")]
    #[schema(value_type = Option<String>, nullable = false, write_only)]
    preferences: Option<Preferences>,
    /// In place of `preferences`: this many diners, drawn by `p`, `french` and `seed`.
    #[serde(skip_serializing_if = "unechoed")]
    #[schema(nullable = false, write_only)]
    roll: Option<Count>,
    /// The numbers of the diners who are French. Also read as one string.
    #[serde(skip_serializing_if = "unechoed")]
    #[schema(nullable = false, write_only)]
    french_diners: Option<DinerNumbers>,
    /// In place of a strategy: the diner in each seat, with 0 or a blank cell for none. Also read as one string.
    #[serde(skip_serializing_if = "unechoed")]
    #[schema(value_type = Option<DinerNumbers>, nullable = false, write_only)]
    seating: Option<SeatedDiners>,
    /// The number of seats. If left out, as many as in `seating`, or as diners.
    #[schema(nullable = false)]
    n: Option<Count>,
    /// Adds `layout`: each seat's mark and each napkin's taker, for drawing the table.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[schema(write_only)]
    layout: bool,
    /// Adds `explanations`: why each seat was chosen.
    #[serde(default, skip_serializing_if = "unechoed")]
    #[schema(write_only)]
    explain: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Play {
    /// `L` or `R` for each diner, in order of arrival.
    #[schema(value_type = String)]
    preferences: Preferences,
    /// The numbers of the French diners, ascending.
    #[schema(value_type = Vec<u64>)]
    french_diners: Vec<u32>,
    /// The diner in each seat, or 0 for none.
    #[schema(value_type = Vec<u64>)]
    seating: Vec<u32>,
    /// The table at the end.
    state: String,
    /// The diners without a napkin.
    napkinless: u64,
    /// The diners who took the napkin that they did not prefer.
    frustrated: u64,
    /// One for each diner, in order of arrival.
    #[serde(serialize_with = "numbered")]
    #[schema(value_type = Vec<Step>)]
    steps: Vec<host::Step>,
    /// With `explain`: for each step, the reason for its seat in words for people. The wording may change.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    explanations: Option<Vec<String>>,
    /// With `layout`: the table at the end, for drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    layout: Option<Layout>,
}

#[derive(Serialize, ToSchema)]
struct Step {
    /// The diner's number.
    diner: u64,
    /// Where the diner sat.
    seat: u64,
    /// What happened there, as in a state.
    mark: &'static str,
}

/// Writes the steps one at a time: a list of a million would double the memory of the request.
fn numbered<S: Serializer>(steps: &[host::Step], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((1..).zip(steps).map(|(diner, step)| Step {
        diner,
        seat: step.seat,
        mark: step.mark.name(),
    }))
}

/// One dinner, step by step
///
/// The strategy knows `p` and `french`, and sees each napkin taken. It does not see who is still to come.
#[utoipa::path(post, path = "/v1/play", tag = "Play", request_body = Request, responses((status = 200, body = Play,
    example = json!({"preferences": "RLL", "french_diners": [], "seating": [1, 3, 2], "state": "RL*L",
        "napkinless": 1, "frustrated": 0,
        "steps": [{"diner": 1, "seat": 1, "mark": "R"}, {"diner": 2, "seat": 3, "mark": "L"},
                  {"diner": 3, "seat": 2, "mark": "L*"}]}))))]
pub(super) async fn play(call: Call, request: Unparsed<Request>) -> Result<Cached<Play>, Problem> {
    request.answer(call, admit).await
}

fn admit(mut request: Request) -> Result<Task<Play>, Problem> {
    let seating = seating(&mut request)?;
    let habits = habits(&request.p, &request.french, request.width);
    let worded = naming(Quantity::Diners, if request.roll.is_some() { "roll" } else { "preferences" });
    let (count, diners) = arrivals(&mut request)?;
    let listed = request.seating.as_ref().map_or(0, |seats| seats.0.len() as u64);
    let n = request.n.get_or_insert(Count(count.max(listed))).0;
    if n < count {
        return Err(out_of_range("n", count..=u64::MAX));
    }
    let dinner = Dinner { table: request.table.0, n, diners: count, habits };
    let question = Question { seating, dinner, diners, seed: request.seed.0, explain: request.explain };
    let cost = question.admit().map_err(worded)?;
    let layout = request.layout;
    admit_per_seat("layout", layout, n)?;
    admit_per_seat("explain", request.explain, n)?;
    Ok(Task::new(request, cost, move |context| Ok(Play::new(question.answer(context)?, layout))))
}

/// Refuses the first of `others` that was sent beside `given`.
fn forbid(given: &str, others: [(&str, bool); 2]) -> Result<(), Problem> {
    others.into_iter().find(|(_, is_sent)| *is_sent).map_or(Ok(()), |(other, _)| {
        Err(Problem::invalid(other, format!("`{other}` does not go with `{given}`. Leave one of them out.")))
    })
}

fn seating(request: &mut Request) -> Result<Seating, Problem> {
    if let Some(seats) = &request.seating {
        // Forms and generated clients send the default unasked.
        request.strategy.take_if(|strategy| *strategy == StrategyName::default());
        forbid("seating", [("strategy", request.strategy.is_some()), ("width", request.width.is_some())])?;
        return Ok(Seating::Given(seats.0.to_vec()));
    }
    let strategy = *request.strategy.get_or_insert_default();
    width(strategy, &mut request.width).map(|_| Seating::By(strategy.0))
}

/// The number of diners, and who they are unless they are still to be drawn.
fn arrivals(request: &mut Request) -> Result<(u64, Option<Vec<Diner>>), Problem> {
    let Request { preferences, french_diners, roll, .. } = request;
    if let Some(roll) = roll {
        forbid("roll", [("preferences", preferences.is_some()), ("french_diners", french_diners.is_some())])?;
        return Ok((roll.0, None));
    }
    let sides = &preferences.as_ref().ok_or_else(|| Problem::missing("preferences", r#"{"preferences": "RLL"}"#))?.0;
    let mut diners: Vec<Diner> = sides.iter().map(|side| Diner { prefers: *side, french: false }).collect();
    for number in french_diners.iter().flat_map(|numbers| &numbers.0) {
        let detail = || format!("There is no diner {number}. Send numbers from 1 to {}.", sides.len());
        let diner = diners.get_mut((*number as usize).wrapping_sub(1));
        diner.ok_or_else(|| Problem::invalid("french_diners", detail()))?.french = true;
    }
    *french_diners = Some(DinerNumbers(french_numbers(&diners).into()));
    Ok((diners.len() as u64, Some(diners)))
}

fn french_numbers(diners: &[Diner]) -> Vec<u32> {
    (1..).zip(diners).filter_map(|(number, diner)| diner.french.then_some(number)).collect()
}

impl Play {
    fn new((Replay { table, steps, reasons, .. }, diners): (Replay, Vec<Diner>), layout: bool) -> Self {
        let mut seating = vec![0; table.n() as usize];
        (1..).zip(&steps).for_each(|(diner, step)| seating[step.seat as usize - 1] = diner);
        Self {
            preferences: Preferences(diners.iter().map(|diner| diner.prefers).collect()),
            french_diners: french_numbers(&diners),
            seating,
            state: table.to_string(),
            napkinless: table.count(Mark::is_napkinless),
            frustrated: table.count(Mark::is_frustrated),
            steps,
            explanations: reasons,
            layout: layout.then(|| Layout::of(&table)),
        }
    }
}
