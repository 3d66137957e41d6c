//! GET /v1/strategies

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::call::{Call, Endpoint, Reply};
use super::input::Input;
use crate::compute::{Job, Load};
use crate::engine::number::Probability;
use crate::engine::refusal::Result;
use crate::engine::{formula, offer, simulation, strategy};

pub static ENDPOINT: Endpoint =
    Endpoint { routes: || routes!(strategies), parameters: &[], example_body: None, prepare };

#[derive(Serialize, ToSchema)]
struct Strategies {
    /// The first is the default.
    strategies: Vec<Strategy>,
    /// The limits that hold for every strategy.
    limits: CommonLimits,
    /// The limits of `optimal` with fewer diners than seats. A table within either `size` or `room` is accepted.
    search_limits: Vec<SearchLimit>,
}

#[derive(Serialize, ToSchema)]
struct Strategy {
    /// The value of `strategy`.
    name: &'static str,
    /// What the maitre d' does.
    summary: &'static str,
    /// Whose strategy it is.
    credit: &'static str,
    /// Whether it takes `width`.
    has_width: bool,
    /// The values of `density` at which it has a limit.
    densities: Vec<&'static str>,
    /// The most `steps` in /v1/limit/series.
    limit_steps: u64,
    /// The cases that it supports. Where several fit a request, the first applies.
    offers: Vec<Offer>,
}

#[derive(Serialize, ToSchema)]
struct Offer {
    /// The values of `table`.
    tables: Vec<&'static str>,
    /// Whether `french` may be above 0.
    french: bool,
    /// Whether this is for fewer diners than seats, or for a full table.
    sparse: bool,
    /// The one `width` that this is for; null if for any.
    #[schema(required)]
    width: Option<u64>,
    /// The most diners in an expectation.
    expectation: Sizes,
    /// The most diners in a distribution; null if there is none.
    #[schema(required)]
    distribution: Option<Sizes>,
    /// The most seats in best-seat, advice, play and simulation.
    seats: u64,
}

#[derive(Serialize, ToSchema)]
struct Sizes {
    /// In floats.
    float: u64,
    /// Under `exact`.
    exact: u64,
    /// Under `exact`, the most that diners times the digits of `p` and `french` may be. Four decimals are four digits.
    exact_digits: u64,
}

#[derive(Serialize, ToSchema)]
struct CommonLimits {
    /// The most points in a series, and the most seats with `all_seats` or `layout`.
    points: u64,
    /// Under `exact`, the most that diners times digits may add up to over a series or over `all_seats`.
    listed_digits: u64,
    /// The most digits of `p`, `french` and `density`, above and below the line.
    digits: u64,
    /// The most seats in /v1/formula.
    formula_seats: u64,
    /// The most that `trials` times `diners` may be. `optimal` at a sparse table has a fifth of this, and with 15
    /// diners or more a two-hundredth.
    seatings: u64,
}

#[derive(Serialize, ToSchema)]
struct SearchLimit {
    /// Whether this is for `french` above 0.
    french: bool,
    /// Whether this is for `exact` with more than two digits in `p` and `french` together.
    long_fractions: bool,
    /// The most diners to come, plus gaps or ends without a napkin, whichever are more. An empty circle has neither.
    size: u64,
    /// The most empty seats plus gaps.
    room: u64,
}

/// The strategies, what each supports, and the limits
///
/// Requests are admitted or refused by this same data.
#[utoipa::path(get, path = "/v1/strategies", tag = "Service", responses((status = 200, body = Strategies)))]
async fn strategies(call: Call) -> Reply {
    call.answer(&ENDPOINT).await
}

fn prepare(input: Input<'_>) -> Result<Job> {
    let search_limit =
        |strategy::Frontier { french, long_fractions, size, room }| SearchLimit { french, long_fractions, size, room };
    Ok(input.job(Load::Light, move |_| {
        Ok(Strategies {
            strategies: strategy::ALL.iter().map(|strategy| describe(strategy.about())).collect(),
            limits: CommonLimits {
                points: offer::MOST_POINTS,
                listed_digits: offer::MOST_LISTED_DIGITS,
                digits: Probability::MOST_DIGITS,
                formula_seats: formula::MOST_SEATS,
                seatings: simulation::MOST_SEATINGS,
            },
            search_limits: strategy::FRONTIERS.map(search_limit).into(),
        })
    }))
}

fn describe(about: &strategy::About) -> Strategy {
    let sizes = |offer::Sizes { float, exact, exact_digits, .. }| Sizes { float, exact, exact_digits };
    let offer = |offer: &offer::Offer| Offer {
        tables: offer.tables.iter().map(|table| table.name()).collect(),
        french: offer.french,
        sparse: offer.sparse,
        width: offer.width,
        expectation: sizes(offer.expectation),
        distribution: offer.distribution.map(sizes),
        seats: offer.seats,
    };
    Strategy {
        name: about.name,
        summary: about.summary,
        credit: about.credit,
        has_width: about.has_width,
        densities: about.densities.names(),
        limit_steps: about.limit_steps,
        offers: about.offers.iter().map(offer).collect(),
    }
}
