//! POST /v1/play

use serde::{Serialize, Serializer};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use super::layout::{LAYOUT, Layout};
use super::parameter::{FRENCH, Kind, P, POSITIVE, Parameter, SEED, STRATEGY, TABLE, WIDTH};
use crate::compute::Job;
use crate::engine::dinner::{Dinner, Habits};
use crate::engine::play::{Question, Room, Seating, draw};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::strategy::host;
use crate::engine::table::{Diner, Mark, notation};

const PREFERENCES: Parameter =
    Parameter::new("preferences", Kind::Marks, "RLLRRLRL", "`L` or `R` for each diner, in order of arrival.");
const ROLL: Parameter = Parameter::new(
    "roll",
    POSITIVE,
    "8",
    "In place of `preferences`: this many diners, drawn by `p`, `french` and `seed`.",
)
.unechoed();
const FRENCH_DINERS: Parameter =
    Parameter::new("french_diners", Kind::Numbers, "[2, 5]", "The numbers of the diners who are French.").unechoed();
const SEATING: Parameter = Parameter::new(
    "seating",
    Kind::Numbers,
    "[1, 5, 2, 8, 4, 6, 7, 3]",
    "In place of a strategy: the diner in each seat, or 0 for none.",
)
.unechoed();
const N: Parameter =
    Parameter::new("n", POSITIVE, "8", "The number of seats. If left out, as many as in `seating`, or as diners.");

pub static ENDPOINT: Endpoint = Endpoint {
    routes: || routes!(play),
    parameters: &[
        &PREFERENCES,
        &ROLL,
        &TABLE,
        &P,
        &STRATEGY,
        &WIDTH,
        &FRENCH,
        &FRENCH_DINERS,
        &SEATING,
        &SEED,
        &N,
        &LAYOUT,
    ],
    example_body: Some(r#"{"preferences": "RLLRRLRL", "strategy": "optimal"}"#),
    prepare,
};

#[derive(Serialize, ToSchema)]
struct Play {
    /// The numbers of the French diners, ascending.
    french_diners: Vec<usize>,
    /// The diner in each seat, or 0 for none.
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
    /// With `layout`: the table at the end, for drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    layout: Option<Layout>,
}

#[derive(Serialize, ToSchema)]
struct Step {
    /// The diner's number.
    diner: u32,
    /// Where the diner sat.
    seat: u64,
    /// What happened there, as in a state.
    mark: &'static str,
}

/// Writes the steps one at a time: a list of a million would double the memory of the request.
fn numbered<S: Serializer>(steps: &[host::Step], serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_seq((1..).zip(steps).map(|(diner, step)| Step {
        diner,
        seat: step.seat,
        mark: step.mark.name(),
    }))
}

/// One dinner, step by step
///
/// The strategy knows `p` and `french`, and sees each napkin taken. It does not see who is still to come.
#[utoipa::path(post, path = "/v1/play", tag = "Play", responses((status = 200, body = Play)))]
async fn play(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(mut input: Input<'_>) -> Result<Job> {
    let (seating, width) = seating(&mut input)?;
    let (table, habits, seed) = (input.table()?, input.habits(width)?, input.seed()?);
    let diners_field = if input.has(&ROLL) { ROLL.name } else { PREFERENCES.name };
    let diners = diners(&mut input, &habits, seed)?;
    let count = diners.len() as u64;
    input.default_to(&N, if let Seating::Given(seats) = &seating { count.max(seats.len() as u64) } else { count });
    let dinner = Dinner { table, n: input.count_within(&N, count..=u64::MAX)?, diners: count, habits };
    let question = Question { seating, dinner, diners, seed };
    let cost = question.admit().map_err(|refusal| refusal.with_diners_in(diners_field))?;
    let layout = Layout::is_wanted(&mut input, question.dinner.n)?;
    Ok(input.job(cost.into(), move |budget| Ok(Play::new(question.answer(budget)?, &question.diners, layout))))
}

/// Who decides the seats, and the width of the traps.
fn seating(input: &mut Input<'_>) -> Result<(Seating, u64)> {
    if !input.has(&SEATING) {
        return input.strategy().map(|(strategy, width)| (Seating::By(strategy), width));
    }
    input.forbid(&[&STRATEGY, &WIDTH], &SEATING)?;
    let seats = input.numbers(&SEATING)?;
    input.record(&SEATING, format_args!("{seats:?}"));
    Ok((Seating::Given(seats), Habits::BEST_WIDTH))
}

fn diners(input: &mut Input<'_>, habits: &Habits, seed: u64) -> Result<Vec<Diner>> {
    let diners = if input.has(&ROLL) {
        input.forbid(&[&PREFERENCES, &FRENCH_DINERS], &ROLL)?;
        draw(habits, seed, input.count(&ROLL)?)?
    } else {
        let sides = notation::preferences(&input.list(&PREFERENCES)?)?;
        let mut diners: Vec<Diner> = sides.into_iter().map(|prefers| Diner { prefers, french: false }).collect();
        let (count, french) = (diners.len(), input.has(&FRENCH_DINERS).then(|| input.numbers(&FRENCH_DINERS)));
        for number in french.transpose()?.unwrap_or_default() {
            let fault = || {
                Refusal::Invalid(
                    "french_diners",
                    format!("There is no diner {number}. Send numbers from 1 to {count}."),
                )
            };
            diners.get_mut((number as usize).wrapping_sub(1)).ok_or_else(fault)?.french = true;
        }
        diners
    };
    input.record(&PREFERENCES, notation::write(diners.iter().map(|diner| Mark::Content(diner.prefers))));
    input.record(&FRENCH_DINERS, format_args!("{:?}", french_numbers(&diners)));
    Ok(diners)
}

fn french_numbers(diners: &[Diner]) -> Vec<usize> {
    (1..).zip(diners).filter_map(|(number, diner)| diner.french.then_some(number)).collect()
}

impl Play {
    fn new(Room { table, steps, .. }: Room, diners: &[Diner], layout: bool) -> Self {
        let mut seating = vec![0; table.n() as usize];
        (1..).zip(&steps).for_each(|(diner, step)| seating[step.seat as usize - 1] = diner);
        Self {
            french_diners: french_numbers(diners),
            seating,
            state: table.to_string(),
            napkinless: table.count(Mark::is_napkinless),
            frustrated: table.count(Mark::is_frustrated),
            steps,
            layout: layout.then(|| Layout::of(&table)),
        }
    }
}
