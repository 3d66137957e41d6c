//! The one reader of input. Each value that it reads is also written down in canonical form, and that record is both
//! the cache key and the echo with which the answer begins.

mod shared;
pub mod source;
pub mod text;

use std::fmt::{Display, Write};
use std::ops::RangeInclusive;

use serde::Serialize;
use serde_json::value::RawValue;

use super::csv::Listing;
use super::parameter::{FORMAT, FORMATS, Kind, Parameter};
use super::problem::Problem;
use crate::compute::{Job, Load};
use crate::engine::budget::Budget;
use crate::engine::number::Probability;
use crate::engine::number::written::{self, Unreadable};
use crate::engine::refusal::{Refusal, Result, at_most, grouped};
use crate::engine::table::MOST_SEATS;
use source::{Pairs, Raw};
use text::{excerpt, nearest};

pub struct Input<'a> {
    given: Vec<(&'static str, Raw<'a>)>,
    /// `{"table":"circle","n":8`: the start of the answer.
    echo: String,
    /// The route, and the parameters that are not echoed.
    key: String,
}

fn invalid<T>(parameter: &Parameter, detail: String) -> Result<T> {
    Err(Refusal::Invalid(parameter.name, detail))
}

impl<'a> Input<'a> {
    /// Matches the names in `pairs` with the `parameters` of `route`.
    pub fn new(route: &str, parameters: &[&Parameter], pairs: Pairs<'a>) -> std::result::Result<Self, Problem> {
        let names = || parameters.iter().map(|parameter| parameter.name);
        let mut given: Vec<(&str, Raw<'_>)> = Vec::with_capacity(parameters.len());
        for (sent, raw) in pairs {
            let Some(name) = names().find(|name| name.eq_ignore_ascii_case(sent.trim())) else {
                let sent = excerpt(sent.trim());
                let advice = match names().collect::<Vec<_>>().join(", ") {
                    all if all.is_empty() => "This endpoint takes none.".into(),
                    all => format!("Did you mean `{}`? This endpoint takes: {all}.", nearest(&sent, names())),
                };
                return Err(Problem::malformed(format!("There is no parameter {sent:?}. {advice}")).at(&sent));
            };
            if given.iter().any(|(earlier, _)| *earlier == name) {
                return Err(Problem::malformed(format!("`{name}` is given twice. Send it once.")).at(name));
            }
            given.push((name, raw));
        }
        given.retain(|(_, raw)| !raw.text().is_empty());
        let (mut echo, mut key) = (String::with_capacity(128), String::with_capacity(192));
        echo.push('{');
        key.push_str(route);
        Ok(Self { given, echo, key })
    }

    pub fn has(&self, parameter: &Parameter) -> bool {
        self.given.iter().any(|(name, _)| *name == parameter.name)
    }

    /// Refuses any of `others` beside `given`.
    pub fn forbid(&self, others: &[&Parameter], given: &Parameter) -> Result<()> {
        others.iter().find(|other| self.has(other)).map_or(Ok(()), |other| {
            invalid(other, format!("`{}` does not go with `{}`. Leave one of them out.", other.name, given.name))
        })
    }

    /// Sets a default that depends on other parameters.
    pub fn default_to(&mut self, parameter: &Parameter, value: impl Display) {
        if !self.has(parameter) {
            self.given.push((parameter.name, Raw::Text(value.to_string().into())));
        }
    }

    /// Takes the value or its default.
    fn take(&mut self, parameter: &Parameter) -> Result<Raw<'a>> {
        let Parameter { name, example, default, .. } = parameter;
        match (self.given.iter().position(|(given, _)| given == name), default) {
            (Some(index), _) => Ok(self.given.swap_remove(index).1),
            (None, Some(default)) => Ok(Raw::Text((*default).into())),
            (None, None) => invalid(parameter, format!("`{name}` is required. Send it, for example as {example}.")),
        }
    }

    /// Writes down a canonical value, which needs no escaping in JSON.
    pub fn record(&mut self, parameter: &Parameter, value: impl Display) {
        let record = if parameter.echoed { &mut self.echo } else { &mut self.key };
        let quote = if matches!(parameter.kind, Kind::Count(_) | Kind::Flag) { "" } else { "\"" };
        record.extend(["\"", parameter.name, "\":", quote]);
        _ = write!(record, "{value}");
        record.extend([quote, ","]);
    }

    pub fn count(&mut self, parameter: &Parameter) -> Result<u64> {
        let range = if let Kind::Count(range) = &parameter.kind { range.clone() } else { 0..=u64::MAX };
        self.count_within(parameter, range)
    }

    /// A number too large to hold reads as `u64::MAX`, and so meets the limit of the question that it is for.
    pub fn count_within(&mut self, parameter: &Parameter, range: RangeInclusive<u64>) -> Result<u64> {
        let fault = match written::count(self.take(parameter)?.text()) {
            Ok(count) if range.contains(&count) => return Ok(self.recorded(parameter, count)),
            Err(Unreadable::Huge) if range.contains(&u64::MAX) => return Ok(self.recorded(parameter, u64::MAX)),
            Ok(_) | Err(Unreadable::Huge) => "is out of range",
            Err(Unreadable::Ambiguous) => "has a point that may be a decimal point or a thousands separator",
            Err(_) => "is negative or not a whole number",
        };
        let end = if *range.end() == u64::MAX { "up".into() } else { format!("to {}", grouped(*range.end())) };
        let (name, start) = (parameter.name, grouped(*range.start()));
        invalid(parameter, format!("`{name}` {fault}. Send a whole number from {start} {end}, in plain digits."))
    }

    fn recorded<T: Display>(&mut self, parameter: &Parameter, value: T) -> T {
        self.record(parameter, &value);
        value
    }

    pub fn chance(&mut self, parameter: &Parameter) -> Result<Probability> {
        let digits = if let Kind::Chance { digits } = parameter.kind { digits } else { Probability::MOST_DIGITS };
        let chance = Probability::read(parameter.name, self.take(parameter)?.text(), digits)?;
        Ok(self.recorded(parameter, chance))
    }

    pub fn flag(&mut self, parameter: &Parameter) -> Result<bool> {
        let raw = self.take(parameter)?;
        let is_one_of = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(raw.text()));
        if !is_one_of(["true", "1", "yes"]) && !is_one_of(["false", "0", "no"]) {
            return invalid(parameter, format!("`{}` is neither true nor false. Send one of those.", parameter.name));
        }
        Ok(self.recorded(parameter, is_one_of(["true", "1", "yes"])))
    }

    /// The one of `choices` that is named, by its name or by the first of a pair in `aliases`.
    pub fn choice<T: Copy>(
        &mut self,
        parameter: &Parameter,
        choices: &[T],
        name: impl Fn(T) -> &'static str,
        aliases: &[(&str, &str)],
    ) -> Result<T> {
        let raw = self.take(parameter)?;
        let plain = |byte: u8| if matches!(byte, b'_' | b' ') { b'-' } else { byte.to_ascii_lowercase() };
        let is_sent = |word: &str| raw.text().bytes().map(plain).eq(word.bytes());
        let alias = aliases.iter().find(|(alias, _)| is_sent(alias)).map(|(_, name)| *name);
        if let Some(choice) = choices.iter().find(|choice| is_sent(name(**choice)) || alias == Some(name(**choice))) {
            self.record(parameter, name(*choice));
            return Ok(*choice);
        }
        let sent = excerpt(raw.text());
        let names: Vec<&str> = choices.iter().copied().map(name).collect();
        let (field, guess, all) = (parameter.name, nearest(&sent, names.iter().copied()), names.join(", "));
        invalid(parameter, format!("There is no {field} {sent:?}. Did you mean `{guess}`? Send one of: {all}."))
    }

    /// A string as it is, or the items of an array with spaces between them. The caller records what it makes of that.
    pub fn list(&mut self, parameter: &Parameter) -> Result<String> {
        let Parameter { name, example, .. } = parameter;
        let malformed = || Refusal::Invalid(name, format!("`{name}` has the wrong form. Send it like {example}."));
        // Unquoted, the `-` of -3 and the `.` of 2.5 would pass for empty seats.
        let is_plain = |raw: &Raw<'_>| match raw {
            Raw::Text(_) => !raw.text().is_empty(),
            Raw::Json(json) => {
                json.bytes().all(|byte| byte.is_ascii_digit()) || matches!(parameter.kind, Kind::Numbers)
            }
        };
        match self.take(parameter)? {
            Raw::Json(array) if array.starts_with('[') => {
                at_most(name, array.bytes().filter(|byte| *byte == b',').count() as u64 + 1, MOST_SEATS, "items")?;
                let mut list = String::new();
                for item in serde_json::from_str::<Vec<&RawValue>>(array).map_err(|_| malformed())? {
                    let item = Some(Raw::from_json(item)).filter(is_plain).ok_or_else(malformed)?;
                    list.extend([item.text(), " "]);
                }
                Ok(list)
            }
            raw => is_plain(&raw).then(|| raw.text().into()).ok_or_else(malformed),
        }
    }

    /// A list of diners' numbers.
    pub fn numbers(&mut self, parameter: &Parameter) -> Result<Vec<u32>> {
        let (name, list) = (parameter.name, self.list(parameter)?);
        let inside = list.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&list);
        let mut numbers = Vec::new();
        for item in inside.split(|mark: char| mark == ',' || mark.is_whitespace()).filter(|item| !item.is_empty()) {
            let position = numbers.len() as u64 + 1;
            at_most(name, position, MOST_SEATS, "items")?;
            let Some(number) = written::count(item).ok().and_then(|count| u32::try_from(count).ok()) else {
                let (item, example) = (excerpt(item), parameter.example);
                let fault = format!("Item {position} of `{name}` is {item:?}, which is not a diner's number");
                return invalid(parameter, format!("{fault}. Send it like {example}."));
            };
            numbers.push(number);
        }
        Ok(numbers)
    }

    /// The job of answering with bytes that `work` writes, given the echo.
    fn raw_job(self, load: Load, work: impl FnOnce(String, &Budget) -> Result<Vec<u8>> + Send + 'static) -> Job {
        let Self { echo, key, .. } = self;
        Job { key: key + &echo, load, work: Box::new(move |budget| work(echo, budget)) }
    }

    /// The job of answering with the echo and the members of what `work` gives.
    pub fn job<T: Serialize>(self, load: Load, work: impl FnOnce(&Budget) -> Result<T> + Send + 'static) -> Job {
        self.raw_job(load, move |echo, budget| Ok(json(echo, &work(budget)?)))
    }

    /// Like [`Input::job`], but in the `format` that was asked for.
    pub fn list_job<T: Listing>(
        mut self,
        load: Load,
        work: impl FnOnce(&Budget) -> Result<T> + Send + 'static,
    ) -> Result<Job> {
        Ok(match self.choice(&FORMAT, &FORMATS, |name| name, &[])? {
            "csv" => self.raw_job(load, move |_, budget| Ok(work(budget)?.csv())),
            _ => self.job(load, work),
        })
    }
}

/// One object, of the members in `echo` and those of `answer`, and a line end.
fn json(echo: String, answer: &impl Serialize) -> Vec<u8> {
    // The answer's opening brace stands in for the echo's last character, which is a comma or that same brace.
    let mut bytes = echo.into_bytes();
    let (joint, seam) = (bytes.pop().unwrap_or(b'{'), bytes.len());
    // Writing plain structs to memory cannot fail.
    _ = serde_json::to_writer(&mut bytes, answer);
    bytes[seam] = joint;
    bytes.push(b'\n');
    bytes
}
