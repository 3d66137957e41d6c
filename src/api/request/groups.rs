//! The parameters that endpoints share, each declared once.
//!
//! Some defaults depend on other parameters. The method that works one out also writes it into its group, so that the
//! request has the same cache key whether the default was sent or left out.

use serde::{Deserialize, Serialize};
use utoipa::IntoParams;

use super::choice::{FormatName, Named, StrategyName, TableName, VariableName};
use super::lists::Marks;
use super::numbers::{Chance, Count, DinerCount, Places, Seed, Width};
use super::{params, unechoed};
use crate::engine::number::Probability;
use crate::engine::refusal::{self, Measure, Quantity};
use crate::engine::rule;
use crate::engine::strategy::{Constructor, MAX_TABLE_SEATS, Strategy};
use crate::engine::table::{Dinner, Habits, OpenHabits, Series, State, Table, Variable};
use crate::error::{Caller, Error};

params! {
    /// How the diners behave.
    pub struct HabitParams {
        p: PParam,
        french: FrenchParam,
    }
}

params! {
    /// The table, and how many diners come to it.
    pub struct SizeParams {
        table: TableParam,
        seats: SeatsParam,
        diners: DinersParam,
    }
}

params! {
    /// One whole dinner.
    pub struct DinnerParams {
        size: SizeParams,
        habits: HabitParams,
    }
}

params! {
    /// Full tables of several sizes, all with the same `p` and `french`.
    pub struct SeriesParams {
        table: TableParam,
        range: RangeParams,
        habits: HabitParams,
    }
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct StrategyParams {
    /// How the maitre d' chooses seats.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strategy: Option<StrategyName>,
    /// The number of empty seats that `wide-traps` leaves between a diner and an end without a napkin. It is 2 if left
    /// out, and no other strategy takes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<Width>,
    /// Your own rule, only with `custom`: where the next diner sits in each kind of gap, as in `inner:-2,-2,-3 left:1`.
    /// A place counts from 1 at the left end, or from -1 at the right. Given m places, a gap of k seats uses number k
    /// mod m, counted from 0. Kinds that are left out have `inner:-3 left:1 right:-1 outer:1`, which is the paper's
    /// optimal Algorithm B.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    pub places: Option<Places>,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct TableParam {
    /// A round table, or a row named by the ends that have a napkin: `inner` has none, `outer` both.
    #[serde(default)]
    pub table: TableName,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct SeatsParam {
    /// The number of seats. /v1/strategies gives the maximum.
    #[param(example = 8)]
    pub n: Count,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct StateParams {
    /// One mark a seat, as a string or an array. `-` or a blank cell is empty, and a number stands for that many empty
    /// seats. `L` and `R` took the left and the right napkin. `L'` and `R'` preferred that side, and took the other.
    /// `L*`, `R*` and `X` are napkinless.
    #[param(value_type = String, example = "R---")]
    state: Marks,
    /// The number of seats, as a check: a `state` with any other number is refused.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(write_only)]
    n: Option<Count>,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct DinersParam {
    /// How many diners come in all, from 1 to the number of seats. If it is left out or `all`, every seat is filled.
    /// Swagger UI's form takes only digits.
    #[serde(default)]
    #[param(value_type = Option<Count>)]
    pub diners: DinerCount,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct RangeParams {
    /// The number of seats at the smallest table.
    #[serde(default = "Count::of::<1>")]
    #[param(default = 1)]
    from: Count,
    /// The series stops at this number of seats, or at the last step before it.
    #[param(example = 8)]
    to: Count,
    /// How many seats each table has more than the one before.
    #[serde(default = "Count::of::<1>")]
    #[param(default = 1)]
    step: Count,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct PParam {
    /// The chance that a diner prefers the left napkin, as a number or text: 0.3, 3/10, 30% or ⅓.
    #[serde(default = "Chance::half")]
    #[param(value_type = String, default = "1/2")]
    p: Chance,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct FrenchParam {
    /// The chance that a diner is French, and takes the preferred napkin or none.
    #[serde(default = "Chance::zero")]
    #[param(value_type = String, default = "0")]
    pub french: Chance,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct VariableParams {
    /// The variable of the formula, which is written `p` or `f`. The other chance is a fixed number.
    #[serde(default)]
    over: VariableName,
    /// The chance that a diner prefers the left napkin, with `over=french`: 1/2 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    p: Option<Chance>,
    /// The chance that a diner is French, and takes the preferred napkin or none, with `over=p`: 0 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[param(value_type = Option<String>)]
    french: Option<Chance>,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct ExactParam {
    /// Adds a field `x_exact` beside each computed number `x`, with its value as a fraction in lowest terms.
    #[serde(default)]
    pub exact: bool,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct BoundsParam {
    /// Accepts nearly optimal play where there are fewer diners than seats, and too many of them for the exact search.
    /// Adds `low` and `high`, which enclose the optimal expectation. It is echoed only when it is true.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bounds: bool,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct SeedParams {
    /// Fixes every random draw: the same seed gives the same answer. It is 0 if left out. It may be a date, such as
    /// 2026-12-24, but Swagger UI's form takes only digits here: put a date into `seed_text`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(write_only)]
    seed: Option<Seed>,
    /// The seed as a string, which JavaScript and R do not round. Send it in place of `seed`.
    #[serde(skip_serializing_if = "unechoed")]
    #[param(value_type = Option<String>, write_only)]
    seed_text: Option<Seed>,
}

#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct FormatParam {
    #[serde(default, skip_serializing_if = "unechoed")]
    pub format: FormatName,
}

impl StrategyParams {
    pub fn strategy(&mut self) -> Result<Box<dyn Strategy>, Error> {
        let about = self.strategy.get_or_insert_default().0;
        let settings = [("width", self.width.is_some(), "wide-traps"), ("places", self.places.is_some(), "custom")];
        let stray = settings.into_iter().find(|(name, is_sent, _)| *is_sent && about.new.setting() != Some(name));
        if let Some((name, _, owner)) = stray {
            let message = format!("`{}` has no `{name}`; only `{owner}` does. Leave it out.", about.name);
            return Err(Error::invalid(name, message));
        }
        Ok(match about.new {
            Constructor::Plain(new) => new(),
            Constructor::WithWidth(new) => new(self.width.get_or_insert(Width(rule::Width::BEST)).0),
            Constructor::WithPlaces(new) => new(&self.places.get_or_insert_default().0),
        })
    }
}

impl SeedParams {
    pub fn seed(&mut self) -> Result<u64, Error> {
        let text = self.seed_text.take();
        let seed = *self.seed.get_or_insert(text.unwrap_or_default());
        if let Some(other) = text.filter(|text| *text != seed) {
            let fault = format!("`seed_text` is {}, but `seed` is {}", other.0, seed.0);
            return Err(Error::invalid("seed_text", format!("{fault}, perhaps by rounding. Leave `seed` out.")));
        }
        Ok(seed.0)
    }
}

impl StateParams {
    /// Returns the state, if it can arise at this `table`. The check `n` is dropped, because it changes no answer.
    pub fn state(&mut self, table: Table, habits: &Habits) -> Result<State, Error> {
        let marks = &self.state.0;
        self.n.take().map_or(Ok(()), |n| Error::check_seats(marks.len() as u64, n.0))?;
        Ok(State::new(table, marks.to_vec(), habits.has_french())?)
    }
}

impl HabitParams {
    pub fn habits(&self) -> Habits {
        let Self { p: PParam { p }, french: FrenchParam { french } } = self;
        Habits { p: p.0.clone(), french: french.0.clone() }
    }
}

/// Returns the chance that was sent as `field`, or its `default`. The chance that `over` names varies instead: sending
/// it is an error, and its first value, 0, is returned.
pub fn fixed_unless_varied<T: Named>(
    (field, chance): (&str, &mut Option<Chance>),
    default: fn() -> Chance,
    over: T,
) -> Result<Probability, Error> {
    match chance {
        _ if field != over.name() => Ok(chance.get_or_insert_with(default).0.clone()),
        None => Ok(Probability::ZERO),
        Some(_) => {
            let others: Vec<&str> = T::all().iter().map(|it| it.name()).filter(|name| *name != field).collect();
            let fault = format!(
                "The answer runs over every `{field}`, which is fixed only where `over` is {}",
                others.join(" or ")
            );
            Err(Error::invalid(field, format!("{fault}. Leave `{field}` out.")))
        }
    }
}

impl VariableParams {
    pub fn habits(&mut self) -> Result<OpenHabits, Error> {
        let over = self.over.0;
        let p = fixed_unless_varied(("p", &mut self.p), Chance::half, over)?;
        let french = fixed_unless_varied(("french", &mut self.french), Chance::zero, over)?;
        Ok(OpenHabits { over, fixed: if over == Variable::P { french } else { p } })
    }
}

impl SizeParams {
    pub fn dinner_with(&mut self, habits: &HabitParams) -> Result<Dinner, Error> {
        let Self { table: TableParam { table }, seats: SeatsParam { n }, diners: DinersParam { diners } } = self;
        // All numbers beyond a `u64` are read as its maximum, so two of them would wrongly look like a full table.
        if *diners != DinerCount::All {
            Quantity::Seats.at_most(n.0, MAX_TABLE_SEATS, Measure::Plain)?;
        }
        Ok(Dinner::new(table.0, n.0, diners.resolve(n.0), habits.habits())?)
    }
}

impl DinnerParams {
    pub fn dinner(&mut self) -> Result<Dinner, Error> {
        self.size.dinner_with(&self.habits)
    }
}

impl SeriesParams {
    /// Builds the series and passes it to `admit`. If the tables are too large, the error names `to`, and also `from`
    /// if even the smallest table is too large.
    pub fn admit<T>(&self, admit: impl Fn(Series) -> refusal::Result<T>) -> Result<T, Error> {
        let Self { table: TableParam { table }, range: RangeParams { from, to, step }, habits } = self;
        let up_to = |end: &Count| Series::new(table.0, habits.habits(), from.0, end.0, step.0).and_then(&admit);
        let admitted = up_to(to).map_err(|refusal| {
            let is_from_too = to.0 >= from.0 && up_to(from).is_err_and(|refusal| refusal.has_too_many(Quantity::Seats));
            Caller::Http.naming([(Quantity::Seats, if is_from_too { &["from", "to"] } else { &["to"] })])(refusal)
        })?;
        Quantity::Seats
            .at_most(to.0, MAX_TABLE_SEATS, Measure::Plain)
            .map_err(Caller::Http.naming([(Quantity::Seats, &["to"])]))?;
        Quantity::Stride.at_most(step.0, MAX_TABLE_SEATS, Measure::Plain)?;
        Ok(admitted)
    }
}
