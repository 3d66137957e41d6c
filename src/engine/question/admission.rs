//! Holds a question against what its strategy offers.

use crate::engine::cost::Cost;
use crate::engine::refusal::{Bound, Change, Quantity, Refusal, Result};
use crate::engine::strategy::{MOST_POINTS, OPTIMAL, Offer, Sizes, Strategy};
use crate::engine::table::Dinner;

/// The most that diners times digits may add up to over all the exact values in a list.
pub const MOST_LISTED_DIGITS: u64 = 3_000_000;

/// Writing this many values is as much work as is ever accepted.
const POINTS_AT_FULL_COST: u64 = 4 * MOST_POINTS;

/// Exact work grows faster than diners · digits: at least with this power.
const EXACT_GROWTH: f64 = 1.5;

/// The offer under which `strategy` computes an answer for `dinner`.
pub fn find_offer(strategy: &dyn Strategy, dinner: &Dinner) -> Result<&'static Offer> {
    let about = strategy.about();
    if about.is_only_simulated() { Err(Refusal::OnlySimulated { strategy: about.name }) } else { fit(strategy, dinner) }
}

/// The offer of `strategy` that fits `dinner`, or a refusal that leads to the nearest.
fn fit(strategy: &dyn Strategy, dinner: &Dinner) -> Result<&'static Offer> {
    let about = strategy.about();
    let offers = || about.offers.iter().filter(|offer| offer.width.is_none_or(|width| width == dinner.habits.width));
    offers().find(|offer| changes(offer, dinner).is_empty()).ok_or_else(|| Refusal::NotOffered {
        strategy: about.name,
        changes: offers().map(|offer| changes(offer, dinner)).min_by_key(Vec::len).unwrap_or_default(),
        optimal_takes_it: OPTIMAL.admit(dinner, false).is_ok(),
    })
}

/// What must change in `dinner` for `offer` to fit it.
fn changes(offer: &Offer, dinner: &Dinner) -> Vec<Change> {
    let table = offer.tables.first().filter(|_| !offer.tables.contains(&dinner.table));
    let fullness = if offer.sparse { Change::SparseTable } else { Change::FullTable };
    let all = [
        table.map(|table| Change::Table(table.name())),
        (dinner.habits.has_french() && !offer.french).then_some(Change::NoFrench),
        (dinner.is_sparse() != offer.sparse).then_some(fullness),
    ];
    all.into_iter().flatten().collect()
}

/// What sets the number of diners: at a full table, the seats.
fn size_of(dinner: &Dinner) -> Quantity {
    if dinner.is_sparse() { Quantity::Diners } else { Quantity::Seats }
}

/// Checks the diners of `dinner` who are still `to_come`.
pub fn admit_diners(sizes: Sizes, dinner: &Dinner, to_come: u64, exact: bool) -> Result<Cost> {
    if !exact {
        size_of(dinner).at_most(to_come, sizes.float, Bound::Diners(None))?;
        return Ok(if to_come <= sizes.instant { Cost::NONE } else { Cost::FULL });
    }
    let digits = dinner.habits.digits();
    let most = sizes.exact.min(sizes.exact_digits / digits);
    size_of(dinner).at_most(to_come, most, Bound::Diners(Some(digits)))?;
    Ok(Cost(Cost::share(to_come, most).0.powf(EXACT_GROWTH)))
}

/// The work of the distribution of `dinner` under `strategy`.
pub fn admit_distribution(strategy: &dyn Strategy, dinner: &Dinner, exact: bool) -> Result<Cost> {
    let sizes = find_offer(strategy, dinner)?.distribution.ok_or(Refusal::NoSparseDistribution)?;
    let own = strategy.admit_distribution(dinner, exact)?;
    Ok(admit_diners(sizes, dinner, dinner.diners, exact)?.and(own))
}

/// Checks a list of `count` values. `exact_digits` sums diners times digits over the exact ones.
pub fn admit_list(quantity: Quantity, count: u64, exact_digits: u64) -> Result<Cost> {
    quantity.at_most(count, MOST_POINTS, Bound::Points)?;
    quantity.at_most(exact_digits, MOST_LISTED_DIGITS, Bound::ListedDigits)?;
    Ok(Cost::share(count, POINTS_AT_FULL_COST).and(Cost::share(exact_digits, MOST_LISTED_DIGITS)))
}

/// The work of getting the hosts of `strategy` ready for `dinner`.
pub fn admit_hosts(strategy: &dyn Strategy, dinner: &Dinner) -> Result<Cost> {
    let offer = fit(strategy, dinner)?;
    if dinner.is_sparse() {
        Quantity::Diners.at_most(dinner.diners, strategy.most_diners(offer.seats), Bound::Plain)?;
    }
    Quantity::Seats.at_most(dinner.n, offer.seats, Bound::Plain)?;
    // Hosts may need the values behind the expectation.
    let values = match strategy.about().is_only_simulated() {
        true => Cost::NONE,
        false => admit_diners(offer.expectation, dinner, dinner.diners, false)?,
    };
    Ok(values.and(strategy.admit_hosts(dinner)?))
}
