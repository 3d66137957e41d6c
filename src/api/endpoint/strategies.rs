//! GET /v1/strategies

use serde::{Deserialize, Serialize};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{IntoParams, ToSchema};

use crate::api::call::{Cached, Call, Task};
use crate::api::openapi::or_null;
use crate::api::request::{Query, StrategyName, TableName, Urls};
use crate::api::response::{BatchWriter, Problem};
use crate::engine::cost::Load;
use crate::engine::number::Probability;
use crate::engine::optimum::bounds;
use crate::engine::optimum::density::exact;
use crate::engine::optimum::sparse::{MAX_SEARCH_SIZES, SearchSizes};
use crate::engine::question::{
    Admitted, MAX_LISTED_DIGITS, advice, best_seats, formula, generating_formula, goal, limit, limit_formula,
    simulation,
};
use crate::engine::refusal::Feature;
use crate::engine::rule::{self, Places};
use crate::engine::strategy as engine;
use crate::error::Error;

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Request {}

#[derive(Serialize, ToSchema)]
pub struct Strategies {
    /// All strategies. The first is the default.
    strategies: Vec<Strategy>,
    /// The maximum sizes that apply to every strategy.
    limits: CommonLimits,
    /// The maximum sizes for the exact search, which `optimal` needs with fewer diners than seats. A table within
    /// either `size` or `room` is accepted.
    search_limits: Vec<SearchLimit>,
    /// The most seats in /v1/formula under strategies other than `optimal`. The first entry that fits applies.
    formula_limits: Vec<FormulaLimit>,
}

#[derive(Serialize, ToSchema)]
struct Strategy {
    /// The value of `strategy`.
    name: StrategyName,
    /// What the maitre d' does.
    summary: &'static str,
    /// Whose strategy it is.
    credit: &'static str,
    /// Whether the strategy takes `width`.
    has_width: bool,
    /// Whether the strategy takes `places`.
    has_places: bool,
    /// Whether /v1/generating-function and /v1/generating-function/formula take this strategy.
    has_generating_function: bool,
    /// Whether /v1/formula takes this strategy.
    has_formula: bool,
    /// Whether /v1/limit/formula takes this strategy.
    has_limit_formula: bool,
    /// Whether /v1/distribution/joint takes this strategy. If not, /v1/simulation still counts its frustrated diners.
    has_joint_distribution: bool,
    /// The values of `density` at which the strategy has a limit.
    densities: Vec<&'static str>,
    /// The most `steps` in /v1/limit/series over `p` or `french`, at density 0 or 1.
    limit_steps: u64,
    /// The most `steps` at densities between 0 and 1, and with `over=density`; 0 if the strategy has no limit there.
    density_steps: u64,
    /// The kinds of dinner that the strategy supports, with their maximum sizes. The first that fits a request applies.
    offers: Vec<Offer>,
}

#[derive(Serialize, ToSchema)]
struct Offer {
    /// The values of `table`.
    tables: Vec<TableName>,
    /// Whether `french` may be above 0.
    french: bool,
    /// True if the offer is for fewer diners than seats, and false if it is for a full table.
    sparse: bool,
    /// The one `width` that the offer is for; null if it is for any.
    #[schema(required)]
    width: Option<u64>,
    /// The most diners in an expectation; 0 if there is none.
    expectation: Sizes,
    #[schema(required, schema_with = distribution_sizes)]
    distribution: Option<Sizes>,
    #[schema(required, schema_with = joint_sizes)]
    joint: Option<Sizes>,
    /// The most seats in best-seat and its series, advice, play and simulation.
    seats: u64,
}

#[derive(Default, Serialize, ToSchema)]
struct Sizes {
    /// The most diners without `exact`.
    float: u64,
    /// The most diners with `exact`.
    exact: u64,
    /// With `exact`, the maximum of the diners times the digits of `p` and `french`. For example, 100 diners at
    /// p = 0.4554 count as 400.
    exact_digits: u64,
}

fn distribution_sizes() -> RefOr<Schema> {
    or_null::<Sizes>("The most diners in a distribution, or in one point of it; null if there is none.")
}

fn joint_sizes() -> RefOr<Schema> {
    or_null::<Sizes>("The most diners in a joint distribution; null if there is none.")
}

#[derive(Serialize, ToSchema)]
struct CommonLimits {
    /// The maximum number of points in a series, and of seats with `all_seats` or `layout`.
    points: u64,
    /// The maximum size of a list of fractions. With `exact`, each entry of a series or of `all_seats` counts its
    /// diners times the digits of `p` and `french`, and the sum may not exceed this. An entry for 100 diners at p =
    /// 0.4554 counts 400.
    listed_digits: u64,
    /// With `all_best`, the most seats that a series may have to list. Every seat counts where all may tie: at a
    /// circle, where `p` is 0 or 1 or `french` is 1, and at a `p` of 1/2 with a `french` of 2/3.
    listed_best_seats: u64,
    /// The maximum number of digits in the numerator and in the denominator of `p`, `french` and `density`.
    digits: u64,
    /// The most seats in /v1/formula under `optimal`.
    formula_seats: u64,
    /// The most seats in /v1/formula under `optimal`, with `napkinless`.
    formula_count_seats: u64,
    /// In /v1/limit/formula, the most digits of the chance that is not the variable, where the period of `places` is
    /// above `limit_formula_period` or `width` is above `limit_formula_width`. Other rules take any chance.
    limit_formula_digits: u64,
    /// The longest period of `places` at which /v1/limit/formula takes any chance.
    limit_formula_period: u64,
    /// The largest `width` at which /v1/limit/formula takes any chance.
    limit_formula_width: u64,
    /// The maximum of `trials` times `diners` in a simulation. `optimal` at a sparse table has a fifth of this, and
    /// with 15 diners or more a two-hundredth.
    seatings: u64,
    /// In `places`, the most seats from an end.
    place_distance: u64,
    /// In `places`, the longest period of all lists together.
    place_period: u64,
    /// The maximum of a rule's order times the digits of `p`, `french` and `x`. It bounds the length of the numbers in
    /// a generating function, and in an exact limit of `wide-traps` or `custom`. The order is the period of the rule's
    /// places, plus their distances from the ends, over one period and all four kinds of row. It is 19 for `optimal`,
    /// and `width` + 5 for `wide-traps`.
    closed_form_digits: u64,
    /// In /v1/generating-function/formula, the largest order of `wide-traps` or `custom`, as `closed_form_digits`
    /// defines it.
    generating_formula_order: u64,
    /// The largest order at which /v1/generating-function/formula takes any `french`.
    generating_formula_small_order: u64,
    /// The most digits of `french` in /v1/generating-function/formula, above `generating_formula_small_order`.
    generating_formula_digits: u64,
    /// The maximum length of the gaps that an exact limit of `optimal` or `thrifty` must consider. That length is 18 +
    /// max(0, 1/`density` − 2)/(p(1 − p)), rounded, with 1 in place of the 2 if diners may be French. It is 18 at
    /// density 0 and where `p` is 0 or 1. At density 1/4 and p = 1/2 it is 26.
    sweep_seats: u64,
    /// The maximum of the length that `sweep_seats` describes, times the digits of `p` and `french`.
    sweep_digits: u64,
    /// The most `steps` in /v1/limit/series under `exact`. All its points together may take about twice the work of the
    /// slowest exact limit that is accepted.
    exact_limit_steps: u64,
    /// The most diners in /v1/play with `grade`. Under `exact` each of them counts in `listed_digits`. With fewer
    /// diners than seats, the `search_limits` also apply, or with `bounds`, `bounds_valued_seats`.
    graded_diners: u64,
    /// With `bounds`, the most empty seats for any number of diners.
    bounds_seats: u64,
    /// With `bounds`, the most diners to come at a table of any size. Each run of empty seats after the first counts as
    /// one more diner, so a game that is accepted can be played to its end.
    bounds_diners: u64,
    /// With `bounds`, the most empty seats for `all_seats`, a replay under `optimal` or a graded game, unless the
    /// `search_limits` accept them.
    bounds_valued_seats: u64,
    /// The most empty seats in /v1/goal, with or without `exact`.
    goal_seats: u64,
    /// The most empty seats in /v1/goal with `french` above 0.
    french_goal_seats: u64,
    /// The most requests in a batch.
    batch_requests: u64,
    /// The most bytes of all the requests in a batch together.
    batch_request_bytes: u64,
    /// The most bytes of the answer to a batch.
    batch_answer_bytes: u64,
}

#[derive(Serialize, ToSchema)]
struct SearchLimit {
    /// Whether the entry is for `french` above 0.
    french: bool,
    /// Whether the entry is for `exact` with more than two digits in `p` and `french` together.
    long_fractions: bool,
    /// The maximum size of a search at a table of any length. The size is the diners still to come, plus the larger of
    /// two numbers: the gaps, and their ends that have no napkin. An empty circle counts only its diners, and 8 diners
    /// at an empty `inner` row count as 10.
    size: u64,
    /// The maximum of the empty seats plus the number of gaps, in a search with any number of diners. An empty circle
    /// counts only its seats, and an empty row of 20 seats counts as 21.
    room: u64,
    /// The most diners still to come, for a distribution at a table of any length. A distribution must be within
    /// either this or `distribution_room`.
    distribution_diners: u64,
    /// The most empty seats plus gaps, for a distribution with any number of diners.
    distribution_room: u64,
}

#[derive(Serialize, ToSchema)]
struct FormulaLimit {
    /// True if the entry is for the chance of one count, and false if it is for the expectation.
    napkinless: bool,
    /// Whether the entry is for French diners: `french` is above 0, or is the variable.
    french: bool,
    /// The most digits of the chance that is not the variable. Four decimals are four digits.
    digits: u64,
    /// The most seats.
    seats: u64,
}

/// The strategies, what each supports, and the maximum sizes
///
/// The service accepts or refuses each request by this same data, before any work.
#[utoipa::path(get, path = "/v1/strategies", tag = "Service", params(Request),
    responses((status = 200, body = Strategies, example = json!({
    "strategies": [{"name": "optimal", "has_width": false, "has_places": false, "has_generating_function": true,
        "has_formula": true, "has_limit_formula": true,
        "has_joint_distribution": true, "densities": ["0", "between 0 and 1", "1"],
        "summary": engine::ALL[0].summary, "credit": engine::ALL[0].credit, "limit_steps": 100000, "density_steps": 1000,
        "offers": [{"tables": ["circle", "left", "right", "inner", "outer"], "french": false, "sparse": false,
            "width": null, "expectation": {"float": 1000000000000000u64, "exact": 1000000, "exact_digits": 1000000},
            "distribution": {"float": 1000000000, "exact": 2000, "exact_digits": 6000},
            "joint": {"float": 200, "exact": 40, "exact_digits": 3200}, "seats": 1000000}]}],
    "search_limits": [{"french": false, "long_fractions": false, "size": 12, "room": 27, "distribution_diners": 11,
        "distribution_room": 21}],
    "formula_limits": [{"napkinless": false, "french": false, "digits": 40, "seats": 400}],
    "limits": {"points": 100000, "listed_digits": 3000000, "listed_best_seats": 2000000, "digits": 40,
        "formula_seats": 1200, "formula_count_seats": 200, "limit_formula_digits": 4, "limit_formula_period": 3,
        "limit_formula_width": 30, "seatings": 100000000, "place_distance": 8,
        "place_period": 6, "closed_form_digits": 2800, "generating_formula_order": 25,
        "generating_formula_small_order": 15, "generating_formula_digits": 8,
        "sweep_seats": 420, "sweep_digits": 1440, "exact_limit_steps": 1000,
        "graded_diners": 10000, "bounds_seats": 1000, "bounds_diners": 100, "bounds_valued_seats": 100,
        "goal_seats": 32, "french_goal_seats": 24, "batch_requests": 1000,
        "batch_request_bytes": 4194304, "batch_answer_bytes": 16777216}}))))]
pub(super) async fn strategies(call: Call, Query(request): Query<Request>) -> Result<Cached<Strategies>, Problem> {
    call.answer(admit(request)?).await.map(Cached::always_revalidated)
}

fn admit(request: Request) -> Result<Task<Strategies>, Error> {
    Ok(Task::new(request, Admitted::new(Load::Light, |_| Ok(published()))))
}

fn published() -> Strategies {
    let search_limit =
        |SearchSizes { french, long_fractions, size, room, followed_diners, followed_room }| SearchLimit {
            french,
            long_fractions,
            size,
            room,
            distribution_diners: followed_diners,
            distribution_room: followed_room,
        };
    Strategies {
        strategies: engine::ALL.iter().copied().map(describe).collect(),
        limits: CommonLimits {
            points: engine::MAX_POINTS,
            listed_digits: MAX_LISTED_DIGITS,
            listed_best_seats: best_seats::MAX_BEST_SEATS,
            digits: Probability::MAX_DIGITS,
            formula_seats: formula::MAX_SEATS,
            formula_count_seats: formula::MAX_SEATS_FOR_A_COUNT,
            limit_formula_digits: limit_formula::MAX_DIGITS_OF_A_LARGE_RULE,
            limit_formula_period: limit_formula::MAX_SMALL_PERIOD,
            limit_formula_width: limit_formula::MAX_SMALL_WIDTH,
            seatings: simulation::MAX_SEATINGS,
            place_distance: Places::MAX_DISTANCE.into(),
            place_period: Places::MAX_PERIOD,
            closed_form_digits: rule::MAX_DIGITS,
            generating_formula_order: generating_formula::MAX_ORDER,
            generating_formula_small_order: generating_formula::MAX_SMALL_ORDER,
            generating_formula_digits: generating_formula::MAX_DIGITS,
            sweep_seats: exact::MAX_REACH,
            sweep_digits: exact::MAX_REACH_DIGITS,
            exact_limit_steps: limit::MAX_EXACT_STEPS,
            graded_diners: advice::grade::MAX_DINERS,
            bounds_seats: bounds::MAX_EMPTY_SEATS,
            bounds_diners: bounds::MAX_DINERS,
            bounds_valued_seats: bounds::MAX_VALUED_SEATS,
            goal_seats: goal::MAX_EMPTY_SEATS,
            french_goal_seats: goal::MAX_EMPTY_SEATS_WITH_FRENCH,
            batch_requests: Urls::MAX_COUNT as u64,
            batch_request_bytes: Urls::MAX_BYTES as u64,
            batch_answer_bytes: BatchWriter::MAX_BYTES as u64,
        },
        search_limits: MAX_SEARCH_SIZES.map(search_limit).into(),
        formula_limits: formula::MAX_SIZES
            .map(|it| FormulaLimit { napkinless: it.count, french: it.french, digits: it.digits, seats: it.seats })
            .into(),
    }
}

fn describe(about: &'static engine::About) -> Strategy {
    let sizes = |engine::Sizes { float, exact, exact_digits, .. }| Sizes { float, exact, exact_digits };
    let offer = |capability: &engine::Capability| Offer {
        tables: capability.tables.iter().copied().map(TableName::from).collect(),
        french: capability.french,
        sparse: capability.sparse,
        width: capability.width.map(|width| width.seats()),
        expectation: capability.expectation.map(sizes).unwrap_or_default(),
        distribution: capability.distribution.map(sizes),
        joint: capability.joint.map(sizes),
        seats: capability.seats,
    };
    Strategy {
        name: about.into(),
        summary: about.summary,
        credit: about.credit,
        has_width: matches!(about.new, engine::Constructor::WithWidth(_)),
        has_places: matches!(about.new, engine::Constructor::WithPlaces(_)),
        has_generating_function: about.has(Feature::GeneratingFunction),
        has_formula: about.has(Feature::Formula),
        has_limit_formula: about.has(Feature::LimitFormula),
        has_joint_distribution: about.has(Feature::JointDistribution),
        densities: about.densities.names(),
        limit_steps: about.limit_steps,
        density_steps: about.densities.partial_steps.unwrap_or(0),
        offers: about.capabilities.iter().map(offer).collect(),
    }
}
