//! Names and raw values, from a query string or a JSON body.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::api::problem::Problem;

/// A value that has not been read as any type yet. A JSON number stays text, so that it can be read exactly.
#[derive(Clone)]
pub enum Raw<'a> {
    Text(Cow<'a, str>),
    /// Any JSON but a string or null, as it was sent.
    Json(&'a str),
}

impl<'a> Raw<'a> {
    pub fn from_json(json: &'a RawValue) -> Self {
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

/// The members of a JSON object. `example` is a body to show when `body` is not one.
pub fn body<'a>(body: &'a str, example: &str) -> Result<Pairs<'a>, Problem> {
    let malformed = |fault: &str| Problem::malformed(format!("The body is {fault}. Send one such as {example}"));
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
