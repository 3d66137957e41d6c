//! Parameters whose defaults and ranges depend on others. Defaults are written into the request, so that it is the
//! same key whether they were sent or not.

use super::choice::{StrategyName, TableName};
use super::numbers::{Chance, Count, Width, out_of_range};
use crate::api::response::{Problem, naming};
use crate::engine::cost::Cost;
use crate::engine::question::expectation::Question;
use crate::engine::refusal::{self, Bound, Quantity};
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

/// The full tables from the `smallest` on, once `admit` has taken them. A refusal names the end that is at fault.
pub fn series(
    smallest: Question,
    Count(to): Count,
    Count(step): Count,
    admit: fn(&Question) -> refusal::Result<Cost>,
) -> Result<(Question, Cost), Problem> {
    admit(&smallest).map_err(naming(Quantity::Seats, "from"))?;
    let span = to.checked_sub(smallest.from).ok_or_else(|| out_of_range("to", smallest.from..=u64::MAX))?;
    let n = to - span % step;
    let question = Question { dinner: Dinner { n, diners: n, ..smallest.dinner }, step, ..smallest };
    let cost = admit(&question).map_err(naming(Quantity::Seats, "to"))?;
    for (field, seats) in [("to", to), ("step", step)] {
        Quantity::Seats.at_most(seats, ENDLESS, Bound::Plain).map_err(naming(Quantity::Seats, field))?;
    }
    Ok((question, cost))
}
