//! The one deserializer of requests. It forgives the spelling of names and flags, hands every other value to its type
//! as text, and names the field at fault.

use std::fmt;

use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use serde::forward_to_deserialize_any;

use super::pairs::{MOST_PAIRS, Pairs, Raw};
use crate::api::response::Problem;
use crate::engine::context::Context;
use crate::engine::refusal::Refusal;
use crate::engine::table::notation;
use crate::text::{did_you_mean, excerpt, quoted};

/// A blank cell, among the items of a list. No other item holds a comma.
pub const BLANK: &str = ",";

/// `example` shows how to send the field of a given name, should it be missing.
pub fn read<R: DeserializeOwned>(
    pairs: Pairs<'_>,
    example: impl Fn(&str) -> String,
    context: &Context,
) -> Result<R, Problem> {
    let values = [None; MOST_PAIRS];
    let mut request = Request { pairs: &pairs, values, fields: &[], index: 0, field: "", sent: "", context };
    R::deserialize(&mut request).map_err(|fault| {
        let Request { field, sent, .. } = request;
        let worded = |fault: &str| format!("`{field}` is {}, which {fault}.{}", quoted(sent), semicolon(sent));
        match fault {
            Fault::Name(name, detail) => Problem::invalid(&name, detail),
            Fault::Missing(name) => Problem::missing(name, &example(name)),
            Fault::Invalid(fault) => Problem::invalid(field, worded(&fault)),
            Fault::TooLong(limit) => Problem::too_large(field, worded(&format!("is too long. {limit}"))),
            Fault::Cancelled(refusal) => refusal.into(),
        }
    })
}

const AMPERSAND: &str = " Put a plain & between parameters: a semicolon does not separate them.";

/// Names the cause if `value` has swallowed the next parameter.
fn semicolon(value: &str) -> &'static str {
    if value.split_once(';').is_some_and(|(_, rest)| rest.contains('=')) { AMPERSAND } else { "" }
}

/// A value type reports `custom` with words that follow "which", or `invalid_length` with its limit.
#[derive(Debug)]
enum Fault {
    Name(String, String),
    Missing(&'static str),
    Invalid(String),
    TooLong(String),
    Cancelled(Refusal),
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(fault: T) -> Self {
        Self::Invalid(fault.to_string())
    }
    fn invalid_length(_: usize, limit: &dyn de::Expected) -> Self {
        Self::TooLong(limit.to_string())
    }
    fn missing_field(field: &'static str) -> Self {
        Self::Missing(field)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl std::error::Error for Fault {}

struct Request<'de> {
    pairs: &'de Pairs<'de>,
    fields: &'static [&'static str],
    /// One for each of the `fields`, until it is read. The next to be read is at `index`.
    values: [Option<&'de Raw<'de>>; MOST_PAIRS],
    index: usize,
    /// The one that is being read, and its value.
    field: &'static str,
    sent: &'de str,
    context: &'de Context,
}

impl<'de> Deserializer<'de> for &mut Request<'de> {
    type Error = Fault;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.fields = fields;
        for (sent, raw) in self.pairs {
            let sent = sent.trim();
            let index = fields.iter().position(|field| field.eq_ignore_ascii_case(sent));
            let index = index.ok_or_else(|| unknown(sent, fields))?;
            if self.values[index].replace(raw).is_some() {
                let field = fields[index];
                return Err(Fault::Name(field.into(), format!("`{field}` is given twice. Send it once.")));
            }
        }
        visitor.visit_map(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_struct("", &[], visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

fn unknown(sent: &str, fields: &[&str]) -> Fault {
    let guess = did_you_mean(sent, fields.iter().copied());
    let all = if fields.is_empty() { "none".into() } else { fields.join(", ") };
    // As from `&amp;` in a link that was copied out of HTML.
    let cause = if sent.contains(';') { AMPERSAND } else { "" };
    let detail = format!("There is no parameter {}. {guess}This endpoint takes: {all}.{cause}", quoted(sent));
    Fault::Name(excerpt(sent), detail)
}

impl<'de> MapAccess<'de> for Request<'de> {
    type Error = Fault;

    /// An empty value is as if left out. Fields are read in their own order, so the order sent changes no refusal.
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Fault> {
        let is_given = |index: &usize| self.values[*index].is_some_and(|raw| !raw.is_blank());
        let Some(index) = (self.index..self.fields.len()).find(is_given) else { return Ok(None) };
        self.index = index;
        self.field = self.fields[index];
        seed.deserialize(self.field.into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let raw = self.values[self.index].take().ok_or(Fault::Missing(self.field))?;
        self.sent = raw.text();
        seed.deserialize(Value(raw, self.context))
    }
}

struct Value<'de>(&'de Raw<'de>, &'de Context);

impl<'de> Deserializer<'de> for Value<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_borrowed_str(self.0.text())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match excerpt(self.0.text()).to_ascii_lowercase().as_str() {
            "true" | "1" | "yes" => visitor.visit_bool(true),
            "false" | "0" | "no" => visitor.visit_bool(false),
            _ => Err(Fault::Invalid("is neither true nor false. Send one of those".into())),
        }
    }

    /// A list may be sent as an array or as one string, and a row of marks is given the string.
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(&self.0.row()?)
    }

    /// A list of numbers is given its items. Each may take microseconds to read, so cancelling ends the list.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Self(raw, context) = self;
        let row = raw.row()?;
        let items = notation::cells(&row, BLANK).flat_map(str::split_whitespace);
        let list = visitor.visit_seq(SeqDeserializer::new(items.take_while(|_| context.check().is_ok())));
        context.check().map_err(Fault::Cancelled).and(list)
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf unit unit_struct tuple tuple_struct map struct
        enum identifier ignored_any
    }
}
