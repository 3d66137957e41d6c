//! The engine's refusals in words: each names the field at fault, and what to send instead.

use axum::http::StatusCode;

use super::problem::{Code, Problem};
use crate::compute::Failure;
use crate::engine::refusal::{Bound, Change, Quantity, Refusal, SeatingError};
use crate::engine::strategy::MOST_POINTS;
use crate::engine::table::{ImpossibleState, Table};
use crate::text::grouped;

fn usual_field(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Seats => "n",
        Quantity::Diners => "diners",
        Quantity::ValuedSeats => "all_seats",
        Quantity::Trials => "trials",
        Quantity::Steps => "steps",
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        worded(refusal, &usual_field)
    }
}

/// For a request in which `field` sets `quantity`.
pub fn naming(quantity: Quantity, field: &'static str) -> impl Fn(Refusal) -> Problem {
    move |refusal| worded(refusal, &|other| if other == quantity { field } else { usual_field(other) })
}

/// Checks the option `field`, which if `wanted` adds something to the answer for each of `n` seats.
pub fn admit_per_seat(field: &'static str, wanted: bool, n: u64) -> Result<(), Problem> {
    let admitted = Quantity::ValuedSeats.at_most(if wanted { n } else { 0 }, MOST_POINTS, Bound::Plain);
    admitted.map_err(naming(Quantity::ValuedSeats, field))
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        let busy =
            |why| Self::new(StatusCode::SERVICE_UNAVAILABLE, Code::Busy, format!("{why}. Try again in a few seconds."));
        match failure {
            Failure::Refused(refusal) => refusal.into(),
            Failure::QueueFull => busy("Every worker is computing and the queue is full"),
            Failure::MemoryPoolFull => busy("The memory for large requests and answers is in use"),
            Failure::Crashed => {
                let detail = "This is a bug in the service. Please report it, with the request that you sent.";
                Self::new(StatusCode::INTERNAL_SERVER_ERROR, Code::Internal, detail)
            }
        }
    }
}

fn worded(refusal: Refusal, field_of: &dyn Fn(Quantity) -> &'static str) -> Problem {
    let diners = field_of(Quantity::Diners);
    match refusal {
        Refusal::TooLarge(quantity, bound, most) => too_large(field_of(quantity), quantity, bound, most),
        Refusal::SearchTooLarge { size, room, most_size, most_room } => Problem::too_large(
            diners,
            format!(
                "The limit is {most_size} diners at an empty circle of any size, or any number at one of {most_room} \
                 seats. With its gaps, this table counts as {size} diners at {room} seats. Ask for less in `{diners}`."
            ),
        ),
        Refusal::SearchOutOfMemory => {
            Problem::too_large(diners, format!("The search outgrew its memory. Ask for less in `{diners}`."))
        }
        Refusal::NotOffered { strategy, changes, optimal_takes_it } => {
            let (fields, changes): (Vec<&str>, Vec<String>) = changes.iter().map(|it| change(*it, diners)).unzip();
            let instead = if optimal_takes_it { ", or use strategy=optimal" } else { "" };
            let detail =
                format!("`{strategy}` is not offered for this dinner. Ask with {}{instead}.", changes.join(" and "));
            Problem::unsupported(fields.first().unwrap_or(&"strategy"), detail)
        }
        Refusal::TooLongToFollow { most_diners, most_room } => Problem::too_large(
            diners,
            format!(
                "With fewer diners than seats, the limit of a distribution is {most_diners} diners to come, or any \
                 number at {most_room} empty seats plus gaps. Ask for less in `{diners}`."
            ),
        ),
        Refusal::LevelTooFine => Problem::too_large(
            "level",
            "Where exact=true is out of reach, the limit of a level is 1e-300 from 0 and from 1. Ask with level=1e-300, \
             or level=1.",
        ),
        Refusal::NoSparseDistribution => Problem::unsupported(
            diners,
            "This strategy has no distribution for fewer diners than seats; /v1/simulation gives a histogram. Ask with \
             as many diners as seats, or use strategy=optimal.",
        ),
        Refusal::OnlySimulated { strategy } => Problem::unsupported(
            "strategy",
            format!(
                "`{strategy}` has no computed expectation or distribution. Ask /v1/simulation for its mean and a \
                 histogram, or use strategy=optimal."
            ),
        ),
        Refusal::NoDensitySeries { strategy } => Problem::unsupported(
            "over",
            format!("`{strategy}` has a limit at one density only. Ask with over=p, or use strategy=optimal."),
        ),
        Refusal::NoLimit { strategy, has_one_when_full } => {
            let others = "`optimal`, `thrifty` and `random` take any density";
            let nearest = u8::from(has_one_when_full);
            Problem::unsupported(
                "density",
                format!("`{strategy}` has no limit here. Ask with density={nearest}. {others}."),
            )
        }
        Refusal::NoFrenchLimit { strategy } => Problem::unsupported(
            "french",
            format!("`{strategy}` has no limit with French diners. Ask with french=0, or use strategy=optimal."),
        ),
        Refusal::NoFrenchDiners { strategy } => Problem::unsupported(
            "french_diners",
            format!(
                "`{strategy}` is not offered with French diners here. Leave `french_diners` out, or use \
                 strategy=optimal."
            ),
        ),
        Refusal::TooFewSeats { strategy, diners, needed } => {
            let fault = format!("`{strategy}` needs {} seats for {} diners", grouped(needed), grouped(diners));
            Problem::unsupported("n", format!("{fault}. Ask with n={needed} or more."))
        }
        Refusal::TooFewDiners { seated, n } => Problem::invalid(
            diners,
            format!("{seated} diners are seated already. Send `{diners}` from {seated} to {n}."),
        ),
        Refusal::EveryoneSeated => Problem::invalid("seat", "Everyone is seated. Leave `seat` out."),
        Refusal::NoSuchSeat { n } => {
            Problem::invalid("seat", format!("There is no such seat. Send an empty one from 1 to {n}."))
        }
        Refusal::SeatTaken(seat) => {
            Problem::invalid("seat", format!("Seat {seat} is taken. Send an empty seat, or leave `seat` out."))
        }
        Refusal::SeatingLength { seats, n } => Problem::invalid(
            "seating",
            format!("`seating` has {seats} seats, and the table {n}. Send one number a seat, with 0 for an empty one."),
        ),
        Refusal::BadSeating(fault, diners) => bad_seating(fault, diners),
        Refusal::Cancelled => {
            let detail = "The answer was not ready by the deadline. Try again later, or ask for less.";
            Problem::new(StatusCode::SERVICE_UNAVAILABLE, Code::Timeout, detail)
        }
    }
}

fn too_large(field: &str, quantity: Quantity, bound: Bound, most: u64) -> Problem {
    let what = match (bound, quantity) {
        (Bound::Points, _) => "values in a list",
        (Bound::ListedDigits, _) => {
            "digits in a list with exact=true, counting for each value its diners times the digits of `p` and `french`"
        }
        (Bound::Diners(Some(digits)), _) => {
            &format!("diners for this question with exact=true, when `p` and `french` have {digits} digits in all")
        }
        (Bound::Diners(None), _) | (_, Quantity::Diners) => "diners for this question",
        (_, Quantity::Seats | Quantity::ValuedSeats) => "seats for this question",
        (_, Quantity::Trials) => "trials for this dinner",
        (_, Quantity::Steps) => "steps for this strategy and density",
    };
    let remedy = match quantity {
        Quantity::ValuedSeats => format!("Leave `{field}` out"),
        _ => format!("Ask for less in `{field}`"),
    };
    Problem::too_large(field, format!("The limit is {} {what}. {remedy}.", grouped(most)))
}

/// The field to change, and what to ask with.
fn change(change: Change, diners_field: &str) -> (&str, String) {
    match change {
        Change::Table(table) => ("table", format!("table={table}")),
        Change::NoFrench => ("french", "french=0".into()),
        Change::FullTable => (diners_field, "as many diners as seats".into()),
        Change::SparseTable => ("strategy", "fewer diners than seats (not in a series)".into()),
    }
}

fn bad_seating(fault: SeatingError, diners: u64) -> Problem {
    let fault = match fault {
        SeatingError::Stranger { seat } => format!("Seat {seat} has a diner above {diners}"),
        SeatingError::Twice { diner, seats: [one, other] } => {
            format!("Diner {diner} has both seat {one} and seat {other}")
        }
        SeatingError::Missing { diner } => format!("Diner {diner} has no seat"),
    };
    Problem::invalid("seating", format!("{fault}. Give each diner from 1 to {diners} one seat, and 0 to an empty one."))
}

/// Why a state of `n` seats cannot arise at `table`.
pub fn impossible(fault: ImpossibleState, table: Table, n: usize, has_french: bool) -> Problem {
    let detail = match fault {
        ImpossibleState::NoSeats => "The state has no seats. Send one mark a seat, such as R------- or R7.".into(),
        ImpossibleState::AllForced => format!(
            "Every diner in seats 1 to {n} was forced, but the first had a choice. Take the prime off that \
             diner's mark."
        ),
        ImpossibleState::AbsentNapkin { seat, neighbour: Some(other), .. } => {
            format!("Seats {seat} and {other} both took the napkin between them. Change one mark.")
        }
        ImpossibleState::AbsentNapkin { seat, side, neighbour: None } => {
            let fault =
                format!("Seat {seat} took a {} napkin, but table `{}` has none there", side.name(), table.name());
            format!("{fault}. Change the mark or `table`.")
        }
        ImpossibleState::PassedOver { seat, mark, side, neighbour } => {
            let shared = neighbour.map(|other| format!(", shared with seat {other},")).unwrap_or_default();
            let remedy = if mark.is_napkinless() && !has_french { ", or set `french` above 0" } else { "" };
            let fault = format!("Seat {seat} is marked {}, but its {} napkin{shared}", mark.name(), side.name());
            format!("{fault} is still there. Change the mark{remedy}.")
        }
    };
    Problem::invalid("state", detail)
}
