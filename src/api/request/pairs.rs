//! Splits a query string, a form or a JSON object into pairs of a name and an unparsed value.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::engine::table::MAX_STORED_SEATS;
use crate::error::value::ValueError;

/// A value that has not been read as any type yet. A JSON number stays text, so that it can be read exactly.
pub enum Raw<'a> {
    Text(Cow<'a, str>),
    /// Any JSON but a string or null, as it was sent.
    Json(&'a str),
    /// An array whose only item is null or blank.
    BlankItem,
}

impl<'a> Raw<'a> {
    fn from_json(json: &'a RawValue) -> Self {
        match json.get() {
            "null" => Self::Text("".into()),
            quoted if quoted.starts_with('"') && !quoted.contains('\\') => Self::Text(quoted.trim_matches('"').into()),
            quoted if quoted.starts_with('"') => serde_json::from_str(quoted).map_or(Self::Json(quoted), Self::Text),
            other => Self::Json(other),
        }
    }

    /// Reads JSON, taking an array of one item for that item, because R's jsonlite sends every single value so.
    fn unboxed(json: &'a RawValue) -> Self {
        let boxed = json.get().starts_with('[').then(|| serde_json::from_str::<[&RawValue; 1]>(json.get()).ok());
        match boxed.flatten().map(|[item]| Self::from_json(item)) {
            Some(item) if item.is_blank() => Self::BlankItem,
            Some(item) => item,
            None => Self::from_json(json),
        }
    }

    /// Whether the value is empty or only white space. Two or more tabs are not blank: they are a row of empty
    /// spreadsheet cells.
    pub fn is_blank(&self) -> bool {
        self.text().is_empty() && self.untrimmed().matches('\t').count() < 2
    }

    pub fn text(&self) -> &str {
        self.untrimmed().trim()
    }

    pub fn untrimmed(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Json(json) => json,
            Self::BlankItem => "",
        }
    }

    /// The value as a list, which may be sent as one string or as an array.
    pub fn list(&self) -> Result<List<'_, impl Iterator<Item = Cow<'_, str>>>, ValueError> {
        let wrong_form =
            || ValueError::Invalid("has the wrong form. Send a string, or an array of strings or whole numbers".into());
        // A negative number is refused as an item, because the minus of -3 would be read as an empty seat.
        let is_item =
            |json: &str| json == "null" || json.starts_with(|first: char| first == '"' || first.is_ascii_digit());
        let array = match self {
            Self::Text(text) => return Ok(List::Text(text)),
            Self::Json(number) if is_item(number) => return Ok(List::Text(number)),
            Self::Json(array) => array,
            Self::BlankItem => "[null]",
        };
        if array.matches(',').count() as u64 >= MAX_STORED_SEATS {
            return Err(ValueError::too_many());
        }
        let items: Vec<&RawValue> = serde_json::from_str(array).map_err(|_| wrong_form())?;
        if !items.iter().all(|item| is_item(item.get())) {
            return Err(wrong_form());
        }
        Ok(List::Items(items.into_iter().map(|item| match Raw::from_json(item) {
            Raw::Text(text) if !text.trim().is_empty() => text,
            Raw::Json(number) => number.into(),
            _ => "".into(),
        })))
    }
}

pub enum List<'a, I> {
    Text(&'a str),
    /// The items of an array, with an empty text for each blank one.
    Items(I),
}

/// The name of the parameter that describes a whole table. A single blank cell is a value for it (one empty seat), and
/// a short value can stand for a million seats.
pub const STATE: &str = "state";

/// Takes spaces and line ends off a form or a URL. Tabs at its end stay, since they may be blank cells.
pub fn trim(text: &str) -> &str {
    text.trim_start().trim_end_matches([' ', '\r', '\n'])
}

pub type Pairs<'a> = Vec<(Cow<'a, str>, Raw<'a>)>;

/// The maximum number of pairs that are read. No endpoint has so many parameters, so one of that many is sure to be
/// refused as unknown or repeated.
pub const MAX_PAIRS: usize = 32;

/// Splits a query string, or a form, which has the same syntax.
pub fn query(query: &str) -> Pairs<'_> {
    form_urlencoded::parse(query.as_bytes()).take(MAX_PAIRS).map(|(name, value)| (name, Raw::Text(value))).collect()
}

pub fn asks_for_csv((name, value): &(Cow<'_, str>, Raw<'_>)) -> bool {
    name.trim().eq_ignore_ascii_case("format") && value.text().eq_ignore_ascii_case("csv")
}

/// The name of a JSON member. It is borrowed from the body unless it has escapes.
#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

/// A serde visitor that collects the members of an object. Unlike a map it keeps repeated names, so that they can be
/// refused. serde_json skips over nested values without recursion.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Pairs<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<Pairs<'a>, A::Error> {
        let mut pairs = Pairs::new();
        while let Some((Name(name), json)) = members.next_entry()? {
            pairs.push((name, Raw::unboxed(json)));
            if pairs.len() == MAX_PAIRS {
                while members.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
                break;
            }
        }
        Ok(pairs)
    }
}

pub fn object(json: &str) -> serde_json::Result<Pairs<'_>> {
    let mut json = serde_json::Deserializer::from_str(json);
    json.deserialize_map(Members).and_then(|pairs| json.end().map(|()| pairs))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn plain(pairs: Pairs<'_>) -> Vec<(String, String)> {
        let text = |raw| if let Raw::Text(text) = raw { text.into_owned() } else { panic!("not text") };
        pairs.into_iter().map(|(name, raw)| (name.into(), text(raw))).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_string_is_read_the_same_with_and_without_escapes(value in r#"[a "\\½]{0,5}"#) {
            let json = serde_json::json!({"name": value}).to_string();
            prop_assert_eq!(plain(object(&json).unwrap()), [("name".into(), value)]);
        }
    }
}
