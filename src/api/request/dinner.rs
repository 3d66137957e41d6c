//! Parameters whose defaults and ranges depend on others. Defaults are written into the request, so that it is the
//! same key whether they were sent or not.

use super::choice::{StrategyName, TableName};
use super::numbers::{Chance, Count, Width, out_of_range};
use crate::api::response::Problem;
use crate::engine::refusal::{Bound, Quantity};
use crate::engine::strategy::ENDLESS;
use crate::engine::table::{Dinner, Habits};

/// The `width` of a `strategy` that has one.
pub fn width(strategy: StrategyName, width: &mut Option<Width>) -> Result<Option<Width>, Problem> {
    let about = strategy.0.about();
    if about.has_width {
        width.get_or_insert(Width(Habits::BEST_WIDTH));
    } else if width.is_some() {
        let detail = format!("`{}` has no `width`. Leave it out, or use strategy=wide-traps.", about.name);
        return Err(Problem::invalid("width", detail));
    }
    Ok(*width)
}

pub fn habits(p: &Chance, french: &Chance, width: Option<Width>) -> Habits {
    Habits { p: p.0.clone(), french: french.0.clone(), width: width.map_or(Habits::BEST_WIDTH, |width| width.0) }
}

pub fn dinner(table: TableName, n: u64, diners: &mut Option<Count>, habits: Habits) -> Result<Dinner, Problem> {
    // The limits of a question count its diners. With fewer of them, this is the only bound on the seats.
    if diners.is_some() {
        Quantity::Seats.at_most(n, ENDLESS, Bound::Plain)?;
    }
    match diners.get_or_insert(Count(n)).0 {
        diners if diners <= n => Ok(Dinner { table: table.0, n, diners, habits }),
        _ => Err(out_of_range("diners", 1..=n)),
    }
}
