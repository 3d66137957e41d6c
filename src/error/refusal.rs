//! The engine's refusals in words: each names the field at fault, and what to ask instead.

use std::ops::RangeInclusive;

use super::value::{ask_for, from_to};
use super::{Caller, Error};
use crate::engine::refusal::{Change, Feature, Instead, Measure, Quality, Quantity, Refusal, SeatingError};
use crate::engine::strategy::{ALL, About};
use crate::text::{counted, grouped};

/// The request fields that set a quantity. An error blames the first, and asks for less in all of them.
type Fields<'a> = &'a [&'a str];

fn usual_fields(quantity: Quantity) -> Fields<'static> {
    match quantity {
        Quantity::Seats => &["n"],
        Quantity::Diners => &["diners"],
        Quantity::ValuedSeats => &["all_seats"],
        Quantity::DescribedSeats => &["layout"],
        Quantity::BestSeats => &["all_best"],
        Quantity::Trials => &["trials"],
        Quantity::Steps => &["steps"],
        Quantity::Stride => &["step"],
    }
}

/// Words a refusal in the terms of the HTTP API, so the library must not use this conversion.
#[cfg(feature = "server")]
impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Caller::Http.error(refusal)
    }
}

impl Caller {
    pub fn error(self, refusal: Refusal) -> Error {
        worded(refusal, self, &usual_fields)
    }

    /// Returns a converter like [`Self::error`], for a question in which these quantities are set by unusual fields.
    pub fn naming<'a, const N: usize>(self, names: [(Quantity, Fields<'a>); N]) -> impl Fn(Refusal) -> Error {
        let named = move |quantity| names.iter().find(|(other, _)| *other == quantity).map(|(_, fields)| *fields);
        move |refusal| worded(refusal, self, &|quantity| named(quantity).unwrap_or(usual_fields(quantity)))
    }

    pub fn out_of_range(self, field: &str, range: RangeInclusive<u64>) -> Error {
        let remedy = self.pick(ask_for(range.clone()), format!("Use a number {}", from_to(range)));
        Error::invalid(field, format!("`{field}` is out of range. {remedy}."))
    }
}

/// The refusals of questions that only the service offers are always in the words of the HTTP API.
fn worded<'a>(refusal: Refusal, caller: Caller, fields_of: &dyn Fn(Quantity) -> Fields<'a>) -> Error {
    let diners = fields_of(Quantity::Diners)[0];
    let (exact, send, simulation) = (caller.exact(), caller.send(), caller.question("simulation"));
    let past_the_search = |limit: String| {
        let instead = format!(
            "At a large round table, {} has the share for any `density`, and {simulation} a mean under {}, which is \
             only a lower estimate",
            caller.question(caller.pick("limit", "limit_at")),
            caller.strategy("thrifty")
        );
        Error::too_large(
            diners,
            format!("With fewer diners than seats, {limit}. {instead}. Ask for less in `{diners}`."),
        )
    };
    match refusal {
        Refusal::Several { first, further, instead } => several(*first, further, instead, caller, fields_of),
        Refusal::OutOfRange(quantity, range) => caller.out_of_range(fields_of(quantity)[0], range),
        Refusal::TooLarge(quantity, measure, most) => too_large(caller, fields_of(quantity), quantity, measure, most),
        Refusal::SearchTooLarge { max_diners, max_seats, is_empty_circle } => {
            let fewer = if is_empty_circle { "" } else { "; a row, or a table that is partly seated, may take fewer" };
            past_the_search(format!(
                "optimal play takes a search, and these diners are too many for it. The maximum is {max_diners} diners \
                 at an empty round table of any size, or any number at one of {max_seats} seats{fewer}"
            ))
        }
        Refusal::SearchOutOfMemory => {
            Error::too_large(diners, format!("The search outgrew its memory. Ask for less in `{diners}`."))
        }
        Refusal::OnlyWithBounds(cause) => {
            let mut error = worded(*cause, caller, fields_of);
            error.message += caller.pick(
                " Or just add bounds=true, for nearly optimal play with a proved `low` and `high`.",
                " Or just accept nearly optimal play: `Dinner::bounds` encloses the expectation, and \
                 `Dinner::advice_with_bounds` gives a seat.",
            );
            error
        }
        Refusal::BoundsTooLarge { max_seats, max_diners } => past_the_search(format!(
            "the maximum for `bounds` is {} empty seats, or {max_diners} diners to come at a table of any size, less one \
             for each run of empty seats after the first",
            grouped(max_seats)
        )),
        Refusal::NoExactBounds => Error::unsupported(
            "exact",
            format!(
                "In fractions, these diners are too many for the search, and the bounds are floats. Leave {exact} out."
            ),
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
            let (fields, changes): (Vec<&str>, Vec<String>) =
                changes.iter().map(|it| change(*it, caller, diners)).unzip();
            let strategy = caller.strategy(strategy);
            let message = format!("{strategy} is not offered for this dinner. Ask with {}.", changes.join(" and "));
            Error::unsupported(fields.first().unwrap_or(&"strategy"), message)
        }
        Refusal::TooLongToFollow { max_diners, max_room } => past_the_search(format!(
            "the maximum for a distribution is {max_diners} diners to come, or any number at {max_room} empty seats, \
             less one for each row of them"
        )),
        Refusal::ImpossibleDiner { diner, quality } => impossible_diner(diner, quality),
        Refusal::NoGrade(cause) => {
            let cause = worded(*cause, caller, fields_of);
            Error::too_large("grade", format!("This dinner is too large to grade. {cause} Or else leave `grade` out."))
        }
        Refusal::LevelZero => {
            Error::invalid("level", "`level` is 0, which every count reaches. Send a chance above 0, as in level=0.95.")
        }
        Refusal::LevelTooFine => Error::too_large(
            "level",
            "Where exact=true is out of reach, a level must be at least 1e-300 from 0 and from 1. Ask with level=1e-300, \
             or level=1.",
        ),
        Refusal::NoSparseDistribution => Error::unsupported(
            diners,
            format!(
                "This strategy has no distribution for fewer diners than seats; {simulation} gives a histogram. Ask \
                 with as many diners as seats."
            ),
        ),
        Refusal::NoSparseJoint => Error::unsupported(
            diners,
            "There is no joint distribution for fewer diners than seats; /v1/simulation gives the mean of the frustrated. \
             Ask with as many diners as seats.",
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
                "{} has no computed expectation or distribution. At a round table, {simulation} has its mean and a \
                 histogram.",
                caller.strategy(strategy)
            ),
        ),
        Refusal::NoLimit { strategy, has_one_when_full, over_density } => {
            let others = listed(ALL.iter().filter(|about| about.densities.partial_steps.is_some()), caller);
            let fault = format!("{} has a limit at one density only; {others} take any", caller.strategy(strategy));
            let density = u8::from(has_one_when_full);
            if over_density {
                let message = format!("{fault}. Ask with over=p and density={density}, without `p`.");
                return Error::unsupported("over", message);
            }
            let remedy = caller.pick("Ask with density=", "Ask `Dinner::limit_at` for the density ");
            Error::unsupported("density", format!("{fault}. {remedy}{density}."))
        }
        Refusal::NoFrenchLimit { strategy, over_french } => {
            let fault = format!("{} has no limit with French diners", caller.strategy(strategy));
            let remedy = if over_french { "over=p, without `p`" } else { caller.without_french() };
            Error::unsupported(if over_french { "over" } else { "french" }, format!("{fault}. Ask with {remedy}."))
        }
        Refusal::NoExactLimit { strategy } => {
            let strategy = caller.strategy(strategy);
            Error::unsupported("exact", format!("The limit of {strategy} is no fraction. Leave {exact} out."))
        }
        Refusal::Lacks(strategy, feature) => lacks(strategy, feature, false),
        Refusal::NoOptimalFormula { over_french } => Error::unsupported(
            if over_french { "over" } else { "french" },
            format!(
                "With French diners `optimal` has no formula at one table, because its seats change with both chances. \
                 /v1/limit/formula has its limit. {}",
                alternatives(Feature::Formula, false)
            ),
        ),
        Refusal::NoOptimalLimitFormula => Error::unsupported(
            "french",
            format!(
                "With French diners the limit of `optimal` has no formula in p here, because its traps change at values \
                 of p that need not be fractions. {} Or just ask with over=french, without `french`.",
                alternatives(Feature::LimitFormula, false)
            ),
        ),
        Refusal::NoOptimalGeneratingFormula => Error::unsupported(
            "french",
            format!(
                "With French diners `optimal` has no generating function in p here, because its seats change with p. \
                 /v1/generating-function has it at one `p`. {} Or just ask with french=0.",
                alternatives(Feature::GeneratingFunction, false)
            ),
        ),
        Refusal::OrderTooHigh { order, most, setting } => Error::too_large(
            setting,
            format!(
                "The maximum is a rule of order {most}, and this one has order {order}. That is `width` + 5, or the \
                 period of `places` plus their distances from the ends, over one period and all four kinds of row. \
                 /v1/generating-function takes any rule at one `p`. Ask for less in `{setting}`."
            ),
        ),
        Refusal::LongFixedChance { most, over_french } => {
            let field = if over_french { "p" } else { "french" };
            Error::too_large(field, format!("This rule takes at most {most} digits in `{field}`. Round it to that."))
        }
        Refusal::TooManyDigits { most, has_x, longest } => {
            let fields = if has_x { "`p`, `french` and `x`" } else { "`p` and `french`" };
            let remedy =
                if longest == "exact" { &format!("Round them, or else leave {exact} out") } else { "Round them" };
            Error::too_large(longest, format!("This rule takes at most {most} digits in {fields} in all. {remedy}."))
        }
        Refusal::SweepsTooLong => Error::too_large(
            "exact",
            format!(
                "In fractions, the sweeps for this `density` and `p` are too long. Every density from 1/4 up \
                 works where `p` and `french` have two decimals. Else leave {exact} out."
            ),
        ),
        Refusal::BlocksTooLong => Error::too_large(
            "exact",
            format!(
                "In fractions, the blocks for this `p` are too long. Every `p` from 0.000001 to 0.999999 works. \
                 Else leave {exact} out."
            ),
        ),
        Refusal::ExactSeriesTooLong => Error::too_large(
            "exact",
            "In fractions, these limits together take too long. Fewer `steps` or digits may fit. Else leave `exact` out.",
        ),
        Refusal::NoFrenchDiners { strategy } => Error::unsupported(
            "french_diners",
            format!("`{strategy}` is not offered with French diners here. Leave `french_diners` out."),
        ),
        Refusal::TooFewSeats { strategy, diners, needed } => {
            let strategy = caller.strategy(strategy);
            let fault = format!("{strategy} needs {} seats for {}", grouped(needed), counted(diners, "diner"));
            Error::unsupported("n", format!("{fault}. Ask with {}{needed} or more.", caller.pick("n=", "an `n` of ")))
        }
        Refusal::TooFewDiners { seated, n } => Error::invalid(
            diners,
            format!("{seated} diners are seated already. {send} `{diners}` from {seated} to {n}."),
        ),
        Refusal::EveryoneSeated => {
            let remedy = caller.pick("Leave `seat` out", "Use a state at which a diner is still to come");
            Error::invalid("seat", format!("Everyone is seated. {remedy}."))
        }
        Refusal::NoSuchSeat { n } => {
            Error::invalid("seat", format!("There is no such seat. {send} an empty one from 1 to {n}."))
        }
        Refusal::SeatTaken(seat) => {
            let remedy = caller.pick("Send an empty seat, or leave `seat` out", "Use an empty seat");
            Error::invalid("seat", format!("Seat {seat} is taken. {remedy}."))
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
    caller: Caller,
    fields_of: &dyn Fn(Quantity) -> Fields<'a>,
) -> Error {
    // A missing feature needs another strategy in any case. If `optimal` mends every fault, it is the only suggestion.
    if let (Refusal::Lacks(strategy, feature), Some(_)) = (&first, instead) {
        return lacks(strategy, *feature, true);
    }
    let fills_the_table = |refusal: &Refusal| match refusal {
        Refusal::NotOffered { changes, .. } => changes.contains(&Change::FullTable),
        other => matches!(other, Refusal::NoSparseDistribution | Refusal::NoSparseJoint),
    };
    // Once the table is filled, its seats and its diners can only shrink together.
    let both = [fields_of(Quantity::Seats), fields_of(Quantity::Diners)].concat();
    let mut is_filled = fills_the_table(&first);
    let mut error = worded(first, caller, fields_of);
    for next in further {
        let fills_it = fills_the_table(&next);
        let next = worded(next, caller, &|quantity| match quantity {
            Quantity::Seats | Quantity::Diners if is_filled => &both,
            _ => fields_of(quantity),
        });
        error.message += &format!(" Once that is done: {next}");
        is_filled |= fills_it;
    }
    if let Some(Instead { without }) = instead {
        let without = without.map(|setting| format!(", without `{setting}`")).unwrap_or_default();
        let optimal = caller.pick(format!("strategy=optimal{without}"), caller.strategy("optimal"));
        error.message += &format!(" Or just use {optimal}.");
    }
    error
}

fn lacks(strategy: &str, feature: Feature, with_optimal: bool) -> Error {
    let fault = match feature {
        Feature::JointDistribution => "joint distribution; /v1/simulation estimates the frustrated at a round table",
        Feature::GeneratingFunction => "generating function here",
        Feature::Formula => "formula here",
        Feature::LimitFormula => "formula for its limit here; /v1/limit has its value at one `p`",
    };
    Error::unsupported("strategy", format!("`{strategy}` has no {fault}. {}", alternatives(feature, with_optimal)))
}

/// Lists the strategies that have `feature`, and suggests the first. `optimal` is listed only if `with_optimal`.
fn alternatives(feature: Feature, with_optimal: bool) -> String {
    let others = ALL.iter().filter(|about| about.has(feature) && (with_optimal || !about.is_optimal()));
    let first = others.clone().next().map_or("", |about| about.name);
    format!("This question is offered for {}. Ask with strategy={first}.", listed(others, Caller::Http))
}

/// Names the `strategies` in the form "`a`, `b` and `c`".
fn listed<'a>(strategies: impl Iterator<Item = &'a &'a About>, caller: Caller) -> String {
    let names = strategies.map(|about| caller.strategy(about.name)).collect::<Vec<_>>().join(", ");
    names.rsplit_once(", ").map_or(names.clone(), |(rest, last)| format!("{rest} and {last}"))
}

fn too_large(caller: Caller, fields: Fields<'_>, quantity: Quantity, measure: Measure, most: u64) -> Error {
    let what = match (measure, quantity) {
        (Measure::Empty, _) => "empty seats for this question and these diners",
        (Measure::Points, _) => "values in a list",
        (Measure::ListedDigits, _) => {
            "digits in a list with exact=true, counting for each value its diners times the digits of `p` and `french`"
        }
        (Measure::Diners(Some(digits)), _) => &format!(
            "diners for this question with {}, when `p` and `french` have {} in all",
            caller.with_exact(),
            counted(digits, "digit")
        ),
        (Measure::Diners(None), _) | (_, Quantity::Diners) => "diners for this question",
        (_, Quantity::Seats | Quantity::ValuedSeats | Quantity::DescribedSeats | Quantity::Stride) => {
            "seats for this question"
        }
        (_, Quantity::BestSeats) => "best seats in a series, counting every seat where all may tie, as at a circle",
        (_, Quantity::Trials) => "trials for this dinner",
        (_, Quantity::Steps) => "steps for this strategy and density",
    };
    let named = fields.join("` and `");
    let remedy = match quantity {
        Quantity::ValuedSeats | Quantity::DescribedSeats => format!("Leave `{named}` out"),
        Quantity::BestSeats => format!("Fewer tables may fit. Else leave `{named}` out"),
        _ => format!("Ask for less in `{named}`"),
    };
    Error::too_large(fields[0], format!("The maximum is {} {what}. {remedy}.", grouped(most)))
}

/// The field to change, and what to ask with.
fn change(change: Change, caller: Caller, diners_field: &str) -> (&str, String) {
    match change {
        Change::Table(table) => ("table", caller.with_table(table)),
        Change::NoFrench => ("french", caller.without_french().into()),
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
    Error::invalid(field, format!("{fault}. Send the `{field}` that it was played with. Or else leave `grade` out."))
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
