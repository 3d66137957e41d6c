//! Checks a question against the capabilities of its strategy.

use crate::engine::cost::Cost;
use crate::engine::optimum::Policy;
use crate::engine::refusal::{Change, Measure, Quantity, Refusal, Result};
use crate::engine::strategy::{AnySolver, Capability, MAX_POINTS, MAX_TABLE_SEATS, Sizes, Strategy, Work};
use crate::engine::table::Dinner;

/// The maximum, over a list of exact values, of the sum of each value's diners times the digits of p and f.
pub const MAX_LISTED_DIGITS: u64 = 3_000_000;

/// Writing this many values has the full cost.
const POINTS_AT_FULL_COST: u64 = 4 * MAX_POINTS;

/// The cost of an exact answer grows at least like (diners · digits of p and f) to this power.
const EXACT_GROWTH: f64 = 1.5;

pub fn solver(strategy: &dyn Strategy) -> Result<&dyn AnySolver> {
    strategy.solver().ok_or(Refusal::OnlySimulated { strategy: strategy.about().name })
}

/// The capability under which `strategy` computes an answer for `dinner`.
pub fn find_capability(strategy: &dyn Strategy, dinner: &Dinner) -> Result<&'static Capability> {
    admit_sparse_seats(dinner)?;
    solver(strategy)?;
    fit(strategy, dinner)
}

/// Checks the seats of a sparse table. Other maximum sizes count only diners, so nothing else may bound the seats.
pub fn admit_sparse_seats(dinner: &Dinner) -> Result<()> {
    if dinner.is_sparse() { Quantity::Seats.at_most(dinner.n(), MAX_TABLE_SEATS, Measure::Plain) } else { Ok(()) }
}

/// Finds the capability of `strategy` that fits `dinner`. If none does, [`super::remedy`] finds the nearest.
fn fit(strategy: &dyn Strategy, dinner: &Dinner) -> Result<&'static Capability> {
    let fitting = capabilities(strategy).find(|capability| changes(capability, dinner).is_empty());
    fitting.ok_or(Refusal::NotOffered { strategy: strategy.about().name, changes: Vec::new() })
}

/// The capabilities of `strategy` that hold for the width of its traps.
pub fn capabilities(strategy: &dyn Strategy) -> impl Iterator<Item = &'static Capability> {
    strategy.about().capabilities.iter().filter(|it| it.width.is_none() || it.width == strategy.width())
}

/// What must change in `dinner` for `capability` to fit it.
pub fn changes(capability: &Capability, dinner: &Dinner) -> Vec<Change> {
    let table = capability.tables.first().filter(|_| !capability.tables.contains(&dinner.table));
    let fullness = if capability.sparse { Change::SparseTable } else { Change::FullTable };
    let all = [
        table.map(|table| Change::Table(table.name())),
        (dinner.habits.has_french() && !capability.french).then_some(Change::NoFrench),
        (dinner.is_sparse() != capability.sparse).then_some(fullness),
    ];
    all.into_iter().flatten().collect()
}

/// Whether an expectation in floats takes microseconds.
pub fn is_instant(capability: &Capability, dinner: &Dinner) -> bool {
    capability.has_narrow_traps && Policy::is_instant(&dinner.habits)
}

/// The quantity that a refusal blames for too many diners. At a full table, the seats set their number.
fn size_of(dinner: &Dinner) -> Quantity {
    if dinner.is_sparse() { Quantity::Diners } else { Quantity::Seats }
}

/// Checks the number of diners `to_come` against the maximum `sizes`, and returns the cost of the answer.
pub fn admit_diners(sizes: Sizes, dinner: &Dinner, to_come: u64, exact: bool) -> Result<Cost> {
    if !exact {
        size_of(dinner).at_most(to_come, sizes.float, Measure::Diners(None))?;
        let longer = Cost::LIGHT.and(Cost::share(to_come, sizes.float));
        return Ok(if to_come <= sizes.instant { Cost::NONE } else { longer });
    }
    let digits = dinner.habits.digits();
    let most = sizes.exact.min(sizes.exact_digits / digits);
    size_of(dinner).at_most(to_come, most, Measure::Diners(Some(digits)))?;
    Ok(Cost(Cost::share(to_come, most).0.powf(EXACT_GROWTH)))
}

/// Checks the diners `to_come` against the maximum sizes that `capability` has for an expectation.
pub fn admit_expectation(capability: &Capability, dinner: &Dinner, to_come: u64, exact: bool) -> Result<Cost> {
    admit_diners(capability.expectation.ok_or(Refusal::Internal("a solver has no limits"))?, dinner, to_come, exact)
}

/// Checks that `strategy` can compute the distribution of `dinner`, and returns the cost.
pub fn admit_distribution(strategy: &dyn Strategy, dinner: &Dinner, exact: bool) -> Result<Cost> {
    let sizes = find_capability(strategy, dinner)?.distribution.ok_or(Refusal::NoSparseDistribution)?;
    Ok(admit_diners(sizes, dinner, dinner.diners(), exact)?.and(strategy.admit(dinner, Work::Distribution { exact })?))
}

/// Checks a list of `count` values. `exact_digits` sums diners times digits over the exact ones.
pub fn admit_list(quantity: Quantity, count: u64, exact_digits: u64) -> Result<Cost> {
    quantity.at_most(count, MAX_POINTS, Measure::Points)?;
    quantity.at_most(exact_digits, MAX_LISTED_DIGITS, Measure::ListedDigits)?;
    Ok(Cost::share(count, POINTS_AT_FULL_COST).and(Cost::share(exact_digits, MAX_LISTED_DIGITS)))
}

/// Checks that the table is not too large to list, if the answer `is_described` seat by seat.
pub fn admit_descriptions(dinner: &Dinner, is_described: bool) -> Result<()> {
    if is_described { Quantity::DescribedSeats.at_most(dinner.n(), MAX_POINTS, Measure::Plain) } else { Ok(()) }
}

/// The work of getting the hosts of `strategy` ready for `dinner`.
pub fn admit_hosts(strategy: &dyn Strategy, dinner: &Dinner) -> Result<Cost> {
    let capability = fit(strategy, dinner)?;
    if let Some(most) = capability.seated_diners {
        Quantity::Diners.at_most(dinner.diners(), most, Measure::Plain)?;
    }
    Quantity::Seats.at_most(dinner.n(), capability.seats, Measure::Plain)?;
    // Hosts may need the values behind the expectation.
    let values =
        capability.expectation.map_or(Ok(Cost::NONE), |sizes| admit_diners(sizes, dinner, dinner.diners(), false))?;
    Ok(values.and(strategy.admit(dinner, Work::Hosts)?))
}
