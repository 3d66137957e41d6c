//! What a strategy supports, and its limits: the data behind both the refusals and `/v1/strategies`.

use super::budget::Cost;
use super::dinner::Dinner;
use super::refusal::{Refusal, Result, at_most};
use super::strategy::{ALL, Strategy};
use super::table::{MOST_SEATS, Table};

/// The most seats of any table. Whole numbers up to here are exact as floats.
pub const ENDLESS: u64 = 1_000_000_000_000_000;

/// The most points in a series, and the most seats that are valued one by one.
pub const MOST_POINTS: u64 = 100_000;

/// The most that diners times digits may add up to over all the exact values in a list.
pub const MOST_LISTED_DIGITS: u64 = 3_000_000;

/// The most diners for one question.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub float: u64,
    /// Up to here an answer in floats takes milliseconds.
    pub instant: u64,
    pub exact: u64,
    /// Under `exact`, the most that diners times the digits of `p` and `french` may be.
    pub exact_digits: u64,
}

/// One case that a strategy supports. Where several fit a dinner, the first applies.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub tables: &'static [Table],
    /// Whether `french` may be above 0.
    pub french: bool,
    /// Whether this is for fewer diners than seats, or for a full table.
    pub sparse: bool,
    /// The one trap width that this is for, if not for all.
    pub width: Option<u64>,
    pub expectation: Sizes,
    pub distribution: Option<Sizes>,
    /// The most seats in best-seat, advice, play and simulation.
    pub seats: u64,
}

impl Offer {
    /// Every table, full, with French diners or without.
    pub const fn everywhere(expectation: Sizes, distribution: Sizes) -> Self {
        let seats = if expectation.float < MOST_SEATS { expectation.float } else { MOST_SEATS };
        let distribution = Some(distribution);
        Self { tables: &Table::ALL, french: true, sparse: false, width: None, expectation, distribution, seats }
    }

    /// A full circle without French diners.
    pub const fn circle(expectation: Sizes, distribution: Sizes) -> Self {
        Self { tables: &[Table::Circle], french: false, ..Self::everywhere(expectation, distribution) }
    }

    /// A circle with fewer diners than seats, none of them French.
    pub const fn sparse_circle(expectation: Sizes) -> Self {
        Self { sparse: true, distribution: None, seats: MOST_SEATS, ..Self::circle(expectation, expectation) }
    }

    /// The offer of `strategy` that fits `dinner`, or a refusal that names the nearest.
    pub fn find(strategy: &dyn Strategy, dinner: &Dinner) -> Result<&'static Self> {
        let about = strategy.about();
        let offers = about.offers.iter().filter(|offer| offer.width.is_none_or(|width| width == dinner.habits.width));
        let nearest = offers.map(|offer| (offer, offer.changes(dinner))).min_by_key(|(_, changes)| changes.len());
        let (offer, changes) = nearest.ok_or_else(|| Refusal::Unsupported("width", "Leave `width` out.".into()))?;
        let Some((field, _)) = changes.first() else {
            return Ok(offer);
        };
        let changes: Vec<&str> = changes.iter().map(|(_, change)| change.as_str()).collect();
        let (name, changes) = (about.name, changes.join(" and "));
        let instead = if ALL[0].admit(dinner, false).is_ok() { ", or use strategy=optimal" } else { "" };
        let detail = format!("`{name}` is not offered for this dinner. Ask with {changes}{instead}.");
        Err(Refusal::Unsupported(field, detail))
    }

    /// What must change in `dinner` for this offer to fit it, field by field.
    fn changes(&self, dinner: &Dinner) -> Vec<(&'static str, String)> {
        let mut changes = Vec::new();
        if let [first, ..] = self.tables
            && !self.tables.contains(&dinner.table)
        {
            changes.push(("table", format!("table={}", first.name())));
        }
        if dinner.habits.has_french() && !self.french {
            changes.push(("french", "french=0".into()));
        }
        match (dinner.is_sparse(), self.sparse) {
            (true, false) => changes.push(("diners", "as many diners as seats".into())),
            (false, true) => {
                changes.push(("strategy", "fewer diners than seats (expectation, play or simulation)".into()))
            }
            _ => {}
        }
        changes
    }

    /// The sizes of a distribution, where there is one.
    pub fn distribution(&self, field: &'static str) -> Result<Sizes> {
        self.distribution.ok_or_else(|| {
            let nearest = "Seat as many diners as seats, or ask /v1/simulation for a histogram";
            Refusal::Unsupported(field, format!("There is no distribution for fewer diners than seats. {nearest}."))
        })
    }
}

impl Sizes {
    /// Checks the `diners` who are still to come, which `field` sets. `what` names the answer.
    pub fn admit(&self, field: &'static str, diners: u64, exact_digits: Option<u64>, what: &str) -> Result<Cost> {
        let Some(digits) = exact_digits else {
            at_most(field, diners, self.float, format_args!("diners for this {what}"))?;
            return Ok(if diners <= self.instant { Cost::NONE } else { Cost::FULL });
        };
        let limit = self.exact.min(self.exact_digits / digits);
        let what = format!("diners for this {what} with exact=true, when `p` and `french` have {digits} digits in all");
        at_most(field, diners, limit, &what)?;
        // Exact work grows faster than diners · digits: at least with its power 1.5.
        Ok(Cost(Cost::share(diners, limit).0.powf(1.5)))
    }
}

/// Checks a list of `count` values, which `field` asks for. `exact_digits` sums diners times digits over them.
pub fn admit_list(field: &'static str, count: u64, exact_digits: Option<u64>) -> Result<Cost> {
    at_most(field, count, MOST_POINTS, "values in a list")?;
    let digits = exact_digits.unwrap_or(0);
    let what =
        "digits in a list with exact=true, counting for each value its diners times the digits of `p` and `french`";
    at_most(field, digits, MOST_LISTED_DIGITS, what)?;
    Ok(Cost::share(count, 4 * MOST_POINTS).and(Cost::share(digits, MOST_LISTED_DIGITS)))
}
