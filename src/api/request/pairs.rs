//! Names and raw values, from a query string or a JSON body.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::api::response::Problem;
use crate::api::text::grouped;
use crate::engine::table::MOST_SEATS;

/// A value that has not been read as any type yet. A JSON number stays text, so that it can be read exactly.
pub enum Raw<'a> {
    Text(Cow<'a, str>),
    /// Any JSON but a string or null, as it was sent.
    Json(&'a str),
}

impl<'a> Raw<'a> {
    fn from_json(json: &'a RawValue) -> Self {
        match json.get() {
            "null" => Self::Text("".into()),
            quoted if quoted.starts_with('"') => serde_json::from_str(quoted).map_or(Self::Json(quoted), Self::Text),
            other => Self::Json(other),
        }
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text.trim(),
            Self::Json(json) => json,
        }
    }

    /// A string as it is, or the items of an array with spaces between them. An unquoted item must pass `is_plain`.
    pub fn list<E: Error>(&self, is_plain: fn(&str) -> bool) -> Result<String, E> {
        let wrong_form = || E::custom("has the wrong form. Send a string, or an array of strings or whole numbers");
        let check = |item: &Raw<'_>| match item {
            Raw::Json(json) if is_plain(json) => Ok(()),
            Raw::Text(_) if !item.text().is_empty() => Ok(()),
            _ => Err(wrong_form()),
        };
        let array = match self {
            Self::Json(array) if array.starts_with('[') => array,
            single => return check(single).map(|()| single.text().into()),
        };
        if array.matches(',').count() as u64 >= MOST_SEATS {
            return Err(too_many());
        }
        let mut list = String::new();
        for item in serde_json::from_str::<Vec<&RawValue>>(array).map_err(|_| wrong_form())? {
            let item = Raw::from_json(item);
            check(&item)?;
            list.extend([item.text(), " "]);
        }
        Ok(list)
    }
}

/// For a list with more items than any table has seats.
pub fn too_many<E: Error>() -> E {
    let limit = format!("The limit is {} seats or diners. Send fewer", grouped(MOST_SEATS));
    E::invalid_length(MOST_SEATS as usize + 1, &limit.as_str())
}

pub type Pairs<'a> = Vec<(Cow<'a, str>, Raw<'a>)>;

/// More than any endpoint has parameters, so among this many names one is unknown or repeated.
const MOST_PAIRS: usize = 32;

pub fn query(query: &str) -> Pairs<'_> {
    form_urlencoded::parse(query.as_bytes()).take(MOST_PAIRS).map(|(name, value)| (name, Raw::Text(value))).collect()
}

/// Keeps repeated names, which a map would drop. serde_json skips over nested values without recursion.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Pairs<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<Pairs<'a>, A::Error> {
        let mut pairs = Pairs::new();
        while let Some((name, json)) = members.next_entry()? {
            pairs.push((name, Raw::from_json(json)));
            if pairs.len() == MOST_PAIRS {
                while members.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
                break;
            }
        }
        Ok(pairs)
    }
}

/// The members of a JSON object. `example` gives a body to show when `body` is not one.
pub fn body(body: &str, example: impl Fn() -> String) -> Result<Pairs<'_>, Problem> {
    let malformed = |fault: &str| Problem::malformed(format!("The body is {fault}. Send one such as {}", example()));
    let body = body.trim();
    if body.is_empty() {
        return Ok(Pairs::new());
    }
    if !body.starts_with('{') {
        return Err(malformed("not a JSON object"));
    }
    let mut json = serde_json::Deserializer::from_str(body);
    let pairs = json.deserialize_map(Members).and_then(|pairs| json.end().map(|()| pairs));
    pairs.map_err(|error| malformed(&format!("not a well-formed JSON object: {error}")))
}
