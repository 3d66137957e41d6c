//! The engine's refusals in words: each names the field at fault, and what to send instead.

use super::Error;
use super::value::ask_for;
use crate::engine::refusal::{Bound, Change, Quantity, Refusal, SeatingError};
use crate::engine::strategy::MOST_POINTS;
use crate::engine::table::ImpossibleState;
use crate::text::grouped;

fn usual_field(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Seats => "n",
        Quantity::Diners => "diners",
        Quantity::ValuedSeats => "all_seats",
        Quantity::Trials => "trials",
        Quantity::Steps => "steps",
        Quantity::Stride => "step",
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        worded(refusal, &usual_field)
    }
}

/// For a request in which `field` sets `quantity`.
pub fn naming(quantity: Quantity, field: &'static str) -> impl Fn(Refusal) -> Error {
    move |refusal| worded(refusal, &|other| if other == quantity { field } else { usual_field(other) })
}

/// Checks the option `field`, which if `wanted` adds something to the answer for each of `n` seats.
pub fn admit_per_seat(field: &'static str, wanted: bool, n: u64) -> Result<(), Error> {
    let admitted = Quantity::ValuedSeats.at_most(if wanted { n } else { 0 }, MOST_POINTS, Bound::Plain);
    admitted.map_err(naming(Quantity::ValuedSeats, field))
}

fn worded(refusal: Refusal, field_of: &dyn Fn(Quantity) -> &'static str) -> Error {
    let diners = field_of(Quantity::Diners);
    match refusal {
        Refusal::OutOfRange(quantity, range) => {
            let field = field_of(quantity);
            Error::invalid(field, format!("`{field}` is out of range. {}.", ask_for(range)))
        }
        Refusal::TooLarge(quantity, bound, most) => too_large(field_of(quantity), quantity, bound, most),
        Refusal::SearchTooLarge { size, room, most_size, most_room } => Error::too_large(
            diners,
            format!(
                "The limit is {most_size} diners at an empty circle of any size, or any number at one of {most_room} \
                 seats. With its gaps, this table counts as {size} diners at {room} seats. Ask for less in `{diners}`."
            ),
        ),
        Refusal::SearchOutOfMemory => {
            Error::too_large(diners, format!("The search outgrew its memory. Ask for less in `{diners}`."))
        }
        Refusal::NotOffered { strategy, changes, optimal_takes_it } => {
            let (fields, changes): (Vec<&str>, Vec<String>) = changes.iter().map(|it| change(*it, diners)).unzip();
            let instead = if optimal_takes_it { ", or use strategy=optimal" } else { "" };
            let detail =
                format!("`{strategy}` is not offered for this dinner. Ask with {}{instead}.", changes.join(" and "));
            Error::unsupported(fields.first().unwrap_or(&"strategy"), detail)
        }
        Refusal::TooLongToFollow { most_diners, most_room } => Error::too_large(
            diners,
            format!(
                "With fewer diners than seats, the limit of a distribution is {most_diners} diners to come, or any \
                 number at {most_room} empty seats plus gaps. Ask for less in `{diners}`."
            ),
        ),
        Refusal::LevelZero => {
            Error::invalid("level", "`level` is 0, which every count reaches. Send a chance above 0, as in level=0.95.")
        }
        Refusal::LevelTooFine => Error::too_large(
            "level",
            "Where exact=true is out of reach, the limit of a level is 1e-300 from 0 and from 1. Ask with level=1e-300, \
             or level=1.",
        ),
        Refusal::NoSparseDistribution => Error::unsupported(
            diners,
            "This strategy has no distribution for fewer diners than seats; /v1/simulation gives a histogram. Ask with \
             as many diners as seats, or use strategy=optimal.",
        ),
        Refusal::OnlySimulated { strategy } => Error::unsupported(
            "strategy",
            format!(
                "`{strategy}` has no computed expectation or distribution. Ask /v1/simulation for its mean and a \
                 histogram, or use strategy=optimal."
            ),
        ),
        Refusal::NoDensitySeries { strategy } => Error::unsupported(
            "over",
            format!("`{strategy}` has a limit at one density only. Ask with over=p, or use strategy=optimal."),
        ),
        Refusal::NoLimit { strategy, has_one_when_full } => {
            let others = "`optimal`, `thrifty` and `random` take any density";
            let nearest = u8::from(has_one_when_full);
            Error::unsupported(
                "density",
                format!("`{strategy}` has no limit here. Ask with density={nearest}. {others}."),
            )
        }
        Refusal::NoFrenchLimit { strategy } => Error::unsupported(
            "french",
            format!("`{strategy}` has no limit with French diners. Ask with french=0, or use strategy=optimal."),
        ),
        Refusal::NoFrenchDiners { strategy } => Error::unsupported(
            "french_diners",
            format!(
                "`{strategy}` is not offered with French diners here. Leave `french_diners` out, or use \
                 strategy=optimal."
            ),
        ),
        Refusal::TooFewSeats { strategy, diners, needed } => {
            let fault = format!("`{strategy}` needs {} seats for {} diners", grouped(needed), grouped(diners));
            Error::unsupported("n", format!("{fault}. Ask with n={needed} or more."))
        }
        Refusal::TooFewDiners { seated, n } => {
            Error::invalid(diners, format!("{seated} diners are seated already. Send `{diners}` from {seated} to {n}."))
        }
        Refusal::EveryoneSeated => Error::invalid("seat", "Everyone is seated. Leave `seat` out."),
        Refusal::NoSuchSeat { n } => {
            Error::invalid("seat", format!("There is no such seat. Send an empty one from 1 to {n}."))
        }
        Refusal::SeatTaken(seat) => {
            Error::invalid("seat", format!("Seat {seat} is taken. Send an empty seat, or leave `seat` out."))
        }
        Refusal::SeatingLength { seats, n } => Error::invalid(
            "seating",
            format!("`seating` has {seats} seats, and the table {n}. Send one number a seat, with 0 for an empty one."),
        ),
        Refusal::BadSeating(fault, diners) => bad_seating(fault, diners),
        // Only the service cancels, and it has its own words for that.
        Refusal::Cancelled => Error::internal("the work was cancelled"),
        Refusal::Internal(fault) => Error::internal(fault),
    }
}

fn too_large(field: &str, quantity: Quantity, bound: Bound, most: u64) -> Error {
    let what = match (bound, quantity) {
        (Bound::Points, _) => "values in a list",
        (Bound::ListedDigits, _) => {
            "digits in a list with exact=true, counting for each value its diners times the digits of `p` and `french`"
        }
        (Bound::Diners(Some(digits)), _) => {
            &format!("diners for this question with exact=true, when `p` and `french` have {digits} digits in all")
        }
        (Bound::Diners(None), _) | (_, Quantity::Diners) => "diners for this question",
        (_, Quantity::Seats | Quantity::ValuedSeats | Quantity::Stride) => "seats for this question",
        (_, Quantity::Trials) => "trials for this dinner",
        (_, Quantity::Steps) => "steps for this strategy and density",
    };
    let remedy = match quantity {
        Quantity::ValuedSeats => format!("Leave `{field}` out"),
        _ => format!("Ask for less in `{field}`"),
    };
    Error::too_large(field, format!("The limit is {} {what}. {remedy}.", grouped(most)))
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

fn bad_seating(fault: SeatingError, diners: u64) -> Error {
    let fault = match fault {
        SeatingError::Stranger { seat } => format!("Seat {seat} has a diner above {diners}"),
        SeatingError::Twice { diner, seats: [one, other] } => {
            format!("Diner {diner} has both seat {one} and seat {other}")
        }
        SeatingError::Missing { diner } => format!("Diner {diner} has no seat"),
    };
    Error::invalid("seating", format!("{fault}. Give each diner from 1 to {diners} one seat, and 0 to an empty one."))
}

impl From<ImpossibleState> for Error {
    fn from(fault: ImpossibleState) -> Self {
        impossible(fault)
    }
}

fn impossible(fault: ImpossibleState) -> Error {
    let detail = match fault {
        ImpossibleState::NoSeats => "The state has no seats. Send one mark a seat, such as R------- or R7.".into(),
        ImpossibleState::AllForced { n } => format!(
            "Every diner in seats 1 to {n} was forced, but the first had a choice. Take the prime off that \
             diner's mark."
        ),
        ImpossibleState::AbsentNapkin { seat, neighbour: Some(other), .. } => {
            format!("Seats {seat} and {other} both took the napkin between them. Change one mark.")
        }
        ImpossibleState::AbsentNapkin { table, seat, side, neighbour: None } => {
            let fault =
                format!("Seat {seat} took a {} napkin, but table `{}` has none there", side.name(), table.name());
            format!("{fault}. Change the mark or `table`.")
        }
        ImpossibleState::PassedOver { seat, mark, side, neighbour, french } => {
            let shared = neighbour.map(|other| format!(", shared with seat {other},")).unwrap_or_default();
            let remedy = if mark.is_napkinless() && !french { ", or set `french` above 0" } else { "" };
            let fault = format!("Seat {seat} is marked {}, but its {} napkin{shared}", mark.name(), side.name());
            format!("{fault} is still there. Change the mark{remedy}.")
        }
    };
    Error::invalid("state", detail)
}
