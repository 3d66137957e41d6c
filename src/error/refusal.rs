//! The engine's refusals in words: each names the field at fault, and what to send instead.

use super::Error;
use super::value::ask_for;
use crate::engine::refusal::{Bound, Change, Instead, Quality, Quantity, Refusal, SeatingError};
use crate::engine::strategy::MOST_POINTS;
use crate::engine::table::ImpossibleState;
use crate::text::{counted, grouped};

/// The fields that set a quantity. The first is blamed, and there must be less in all of them.
type Fields<'a> = &'a [&'a str];

fn usual_fields(quantity: Quantity) -> Fields<'static> {
    match quantity {
        Quantity::Seats => &["n"],
        Quantity::Diners => &["diners"],
        Quantity::ValuedSeats => &["all_seats"],
        Quantity::BestSeats => &["all_best"],
        Quantity::Trials => &["trials"],
        Quantity::Steps => &["steps"],
        Quantity::Stride => &["step"],
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        worded(refusal, &usual_fields)
    }
}

/// For a request in which these quantities are set by other fields than usual.
pub fn naming<'a, const N: usize>(names: [(Quantity, Fields<'a>); N]) -> impl Fn(Refusal) -> Error {
    let named = move |quantity| names.iter().find(|(other, _)| *other == quantity).map(|(_, fields)| *fields);
    move |refusal| worded(refusal, &|quantity| named(quantity).unwrap_or(usual_fields(quantity)))
}

/// Checks the `options` that are on, each of which adds something to the answer for each of `n` seats.
pub fn admit_per_seat<const N: usize>(options: [(&str, bool); N], n: u64) -> Result<(), Error> {
    if n <= MOST_POINTS || options.iter().all(|(_, is_on)| !is_on) {
        return Ok(());
    }
    let fields: Vec<&str> = options.into_iter().filter_map(|(field, is_on)| is_on.then_some(field)).collect();
    Err(too_large(&fields, Quantity::ValuedSeats, Bound::Plain, MOST_POINTS))
}

fn worded<'a>(refusal: Refusal, fields_of: &dyn Fn(Quantity) -> Fields<'a>) -> Error {
    let diners = fields_of(Quantity::Diners)[0];
    let past_the_search = |limit: String| {
        let instead = "At a large round table, /v1/limit has the share for any `density`, and /v1/simulation a mean \
                       under `thrifty`, which is only a lower estimate";
        Error::too_large(
            diners,
            format!("With fewer diners than seats, {limit}. {instead}. Ask for less in `{diners}`."),
        )
    };
    match refusal {
        Refusal::Several { first, further, instead } => several(*first, further, instead, fields_of),
        Refusal::OutOfRange(quantity, range) => {
            let field = fields_of(quantity)[0];
            Error::invalid(field, format!("`{field}` is out of range. {}.", ask_for(range)))
        }
        Refusal::TooLarge(quantity, bound, most) => too_large(fields_of(quantity), quantity, bound, most),
        Refusal::SearchTooLarge { most_diners, most_seats, is_empty_circle } => {
            let fewer = if is_empty_circle { "" } else { "; a row, or a table that is partly seated, may take fewer" };
            past_the_search(format!(
                "optimal play takes a search, and these diners are too many for it. The limit is {most_diners} diners \
                 at an empty round table of any size, or any number at one of {most_seats} seats{fewer}"
            ))
        }
        Refusal::SearchOutOfMemory => {
            Error::too_large(diners, format!("The search outgrew its memory. Ask for less in `{diners}`."))
        }
        Refusal::OnlyWithBounds(cause) => {
            let mut error = worded(*cause, fields_of);
            error.message += " Or just add bounds=true, for nearly optimal play with a proved `low` and `high`.";
            error
        }
        Refusal::BoundsTooLarge { max_seats, max_diners } => past_the_search(format!(
            "the limit of `bounds` is {} empty seats, or {max_diners} diners to come at a table of any size, less one \
             for each run of empty seats after the first",
            grouped(max_seats)
        )),
        Refusal::NoExactBounds => Error::unsupported(
            "exact",
            "In fractions, these diners are too many for the search, and the bounds are floats. Leave `exact` out.",
        ),
        Refusal::NoDistributionWithBounds => Error::unsupported(
            "distribution",
            "These diners are too many for the search, and the bounds are for the expectation alone. Leave \
             `distribution` out.",
        ),
        Refusal::NoBounds { strategy } => {
            Error::invalid("bounds", format!("`{strategy}` has no `bounds`; only `optimal` does. Leave it out."))
        }
        Refusal::NotOffered { strategy, changes } => {
            let (fields, changes): (Vec<&str>, Vec<String>) = changes.iter().map(|it| change(*it, diners)).unzip();
            let message = format!("`{strategy}` is not offered for this dinner. Ask with {}.", changes.join(" and "));
            Error::unsupported(fields.first().unwrap_or(&"strategy"), message)
        }
        Refusal::TooLongToFollow { most_diners, most_room } => past_the_search(format!(
            "the limit of a distribution is {most_diners} diners to come, or any number at {most_room} empty seats, \
             less one for each row of them"
        )),
        Refusal::ImpossibleDiner { diner, quality } => impossible_diner(diner, quality),
        Refusal::NoGrade(cause) => {
            let cause = worded(*cause, fields_of);
            Error::too_large("grade", format!("This dinner is too large to grade. {cause} Or just leave `grade` out."))
        }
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
             as many diners as seats.",
        ),
        Refusal::NoSparseJoint => Error::unsupported(
            diners,
            "There is no joint distribution for fewer diners than seats; /v1/simulation gives the mean of the frustrated. \
             Ask with as many diners as seats.",
        ),
        Refusal::NoJoint { strategy } => Error::unsupported(
            "strategy",
            format!(
                "`{strategy}` has no joint distribution. At a round table, /v1/simulation has the mean of its frustrated \
                 diners, with a standard error."
            ),
        ),
        Refusal::NoSeries { strategy } => Error::unsupported(
            "strategy",
            format!(
                "`{strategy}` needs fewer diners than seats, and a series fills every table. /v1/expectation has it."
            ),
        ),
        Refusal::OnlySimulated { strategy } => Error::unsupported(
            "strategy",
            format!(
                "`{strategy}` has no computed expectation or distribution. At a round table, /v1/simulation has its mean \
                 and a histogram."
            ),
        ),
        Refusal::NoDensitySeries { strategy, has_one_when_full } => Error::unsupported(
            "over",
            format!(
                "`{strategy}` has a limit at one density only. Ask with over=p and density={}, without `p`.",
                u8::from(has_one_when_full)
            ),
        ),
        Refusal::NoLimit { strategy, has_one_when_full } => {
            let others = "`optimal`, `thrifty` and `random` take any density";
            let nearest = u8::from(has_one_when_full);
            Error::unsupported(
                "density",
                format!("`{strategy}` has no limit here; {others}. Ask with density={nearest}."),
            )
        }
        Refusal::NoFrenchLimit { strategy } => {
            Error::unsupported("french", format!("`{strategy}` has no limit with French diners. Ask with french=0."))
        }
        Refusal::NoExactLimit { strategy } => {
            Error::unsupported("exact", format!("The limit of `{strategy}` is no fraction. Leave `exact` out."))
        }
        Refusal::NoGeneratingFunction { strategy } => Error::unsupported(
            "strategy",
            format!("`{strategy}` has no generating function here; `optimal`, `wide-traps` and `custom` do."),
        ),
        Refusal::TooManyDigits { most, has_x, longest } => {
            let fields = if has_x { "`p`, `french` and `x`" } else { "`p` and `french`" };
            let remedy = if longest == "exact" { "Round them, or else leave `exact` out" } else { "Round them" };
            Error::too_large(longest, format!("For this rule the limit is {most} digits in {fields} in all. {remedy}."))
        }
        Refusal::SweepsTooLong => Error::too_large(
            "exact",
            "In fractions, the sweeps for this `density` and `p` are past the limit. Every density from 1/4 up works \
             where `p` and `french` have two decimals. Else leave `exact` out.",
        ),
        Refusal::BlocksTooLong => Error::too_large(
            "exact",
            "In fractions, the blocks for this `p` are past the limit. Every `p` from 0.000001 to 0.999999 works. Else \
             leave `exact` out.",
        ),
        Refusal::ExactSeriesTooLong => Error::too_large(
            "exact",
            "In fractions, these limits together are past the limit. Fewer `steps` or digits may fit. Else leave `exact` out.",
        ),
        Refusal::NoFrenchDiners { strategy } => Error::unsupported(
            "french_diners",
            format!("`{strategy}` is not offered with French diners here. Leave `french_diners` out."),
        ),
        Refusal::TooFewSeats { strategy, diners, needed } => {
            let fault = format!("`{strategy}` needs {} seats for {}", grouped(needed), counted(diners, "diner"));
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
            format!(
                "`seating` has {}, and the table {n}. Send one number a seat, with 0 for an empty one.",
                counted(seats, "seat")
            ),
        ),
        Refusal::BadSeating(fault, diners) => bad_seating(fault, diners),
        // Only the service cancels, and it has its own words for that.
        Refusal::Cancelled => Error::internal("the work was cancelled"),
        Refusal::Internal(fault) => Error::internal(fault),
    }
}

fn several<'a>(
    first: Refusal,
    further: Vec<Refusal>,
    instead: Option<Instead>,
    fields_of: &dyn Fn(Quantity) -> Fields<'a>,
) -> Error {
    let fills_the_table = |refusal: &Refusal| match refusal {
        Refusal::NotOffered { changes, .. } => changes.contains(&Change::FullTable),
        other => matches!(other, Refusal::NoSparseDistribution | Refusal::NoSparseJoint),
    };
    // Once the table is filled, its seats and its diners can only shrink together.
    let both = [fields_of(Quantity::Seats), fields_of(Quantity::Diners)].concat();
    let mut is_filled = fills_the_table(&first);
    let mut error = worded(first, fields_of);
    for next in further {
        let fills_it = fills_the_table(&next);
        let next = worded(next, &|quantity| match quantity {
            Quantity::Seats | Quantity::Diners if is_filled => &both,
            _ => fields_of(quantity),
        });
        error.message += &format!(" Once that is done: {next}");
        is_filled |= fills_it;
    }
    if let Some(Instead { without }) = instead {
        let without = without.map(|setting| format!(", without `{setting}`")).unwrap_or_default();
        error.message += &format!(" Or just use strategy=optimal{without}.");
    }
    error
}

fn too_large(fields: Fields<'_>, quantity: Quantity, bound: Bound, most: u64) -> Error {
    let what = match (bound, quantity) {
        (Bound::Empty, _) => "empty seats for this question and these diners",
        (Bound::Points, _) => "values in a list",
        (Bound::ListedDigits, _) => {
            "digits in a list with exact=true, counting for each value its diners times the digits of `p` and `french`"
        }
        (Bound::Diners(Some(digits)), _) => &format!(
            "diners for this question with exact=true, when `p` and `french` have {} in all",
            counted(digits, "digit")
        ),
        (Bound::Diners(None), _) | (_, Quantity::Diners) => "diners for this question",
        (_, Quantity::Seats | Quantity::ValuedSeats | Quantity::Stride) => "seats for this question",
        (_, Quantity::BestSeats) => "best seats in a series, counting every seat where all may tie, as at a circle",
        (_, Quantity::Trials) => "trials for this dinner",
        (_, Quantity::Steps) => "steps for this strategy and density",
    };
    let named = fields.join("` and `");
    let remedy = match quantity {
        Quantity::ValuedSeats => format!("Leave `{named}` out"),
        Quantity::BestSeats => format!("Fewer tables may fit. Else leave `{named}` out"),
        _ => format!("Ask for less in `{named}`"),
    };
    Error::too_large(fields[0], format!("The limit is {} {what}. {remedy}.", grouped(most)))
}

/// The field to change, and what to ask with.
fn change(change: Change, diners_field: &str) -> (&str, String) {
    match change {
        Change::Table(table) => ("table", format!("table={table}")),
        Change::NoFrench => ("french", "french=0".into()),
        Change::FullTable => (diners_field, "as many diners as seats".into()),
        Change::SparseTable => ("strategy", "fewer diners than seats".into()),
    }
}

fn impossible_diner(diner: usize, quality: Quality) -> Error {
    let (field, value, fact) = match quality {
        Quality::PrefersLeft => ("p", 0, "prefers the left napkin"),
        Quality::PrefersRight => ("p", 1, "prefers the right napkin"),
        Quality::French => ("french", 0, "is French"),
        Quality::NotFrench => ("french", 1, "is not in `french_diners`"),
    };
    let fault =
        format!("Diner {diner} {fact}, which cannot happen when `{field}` is {value}, so this game has no grade");
    Error::invalid(field, format!("{fault}. Send the `{field}` that it was played with. Or just leave `grade` out."))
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
