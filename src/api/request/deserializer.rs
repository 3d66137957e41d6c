//! The serde deserializer for all requests. It accepts several spellings of names and booleans, passes every other
//! value to its type as text, and names the field at fault in its errors.

use std::fmt;
use std::ops::Range;

use serde::de::value::SeqDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use serde::forward_to_deserialize_any;

use super::pairs::{List, MAX_PAIRS, Pairs, Raw, STATE};
use crate::api::response::Problem;
use crate::compute::Failure;
use crate::engine::context::Context;
use crate::engine::refusal::Refusal;
use crate::engine::table::notation;
use crate::error::Error;
use crate::error::value::ValueError;
use crate::text::{did_you_mean, excerpt, quoted};

/// Placeholders for a blank cell when a string is split into the items of a list. `BLANK_AT_AN_END` is used where the
/// first or the last cell is blank, and none between them is.
pub const BLANK: &str = ",";
pub const BLANK_AT_AN_END: &str = ",,";

/// Something that can be read from names and values: any struct that serde can deserialize, or one that `params!`
/// declared.
pub trait FromPairs: Sized {
    fn list_fields(fields: &mut Vec<&'static str>);
    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError>;
}

impl<G: DeserializeOwned> FromPairs for G {
    fn list_fields(fields: &mut Vec<&'static str>) {
        _ = Self::deserialize(FieldLister(fields));
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        Self::deserialize(from)
    }
}

/// Reads a request from its `pairs`. If a required field is missing, the error shows what `example` gives for its name.
pub fn read<R: FromPairs>(pairs: Pairs<'_>, example: impl Fn(&str) -> String, context: &Context) -> Result<R, Problem> {
    let mut fields = Vec::with_capacity(MAX_PAIRS);
    R::list_fields(&mut fields);
    let mut values = [None; MAX_PAIRS];
    for (sent, raw) in &pairs {
        let sent = sent.trim();
        let index = fields.iter().position(|field| field.eq_ignore_ascii_case(sent));
        let index = index.ok_or_else(|| unknown(sent, &fields))?;
        if values[index].replace(raw).is_some() {
            let field = fields[index];
            return Err(Error::invalid(field, format!("`{field}` is given twice. Send it once.")).into());
        }
    }
    let mut reader = Reader { fields: &fields, values: &values, group: 0..0, field: "", raw: None, context };
    R::read(&mut reader).map_err(|fault| match fault {
        ReadError::Missing(name) => Error::missing(name, &example(name)).into(),
        ReadError::Value(error) => {
            let sent = reader.raw.map_or("", Raw::text);
            error.of(reader.field, sent, semicolon(sent)).into()
        }
        ReadError::Cancelled => Failure::Refused(Refusal::Cancelled).into(),
        ReadError::FieldsListed => Error::internal("the fields were listed, not read").into(),
    })
}

const AMPERSAND: &str = " Put a plain & between parameters: a semicolon does not separate them.";

/// Returns a hint if `value` seems to hold the next parameter too, as in `n=8;p=0.3`.
fn semicolon(value: &str) -> &'static str {
    if value.split_once(';').is_some_and(|(_, rest)| rest.contains('=')) { AMPERSAND } else { "" }
}

#[derive(Debug)]
pub enum ReadError {
    Missing(&'static str),
    Value(ValueError),
    Cancelled,
    /// [`FieldLister`] has the names that it wants, and an error is its only way to stop serde.
    FieldsListed,
}

/// Wraps `error` as a serde error, from which [`ReadError`] recovers its kind and its text.
pub fn to_serde<E: de::Error>(error: ValueError) -> E {
    match error {
        ValueError::Invalid(fault) => E::custom(fault),
        ValueError::TooLong(limit) => E::invalid_length(0, &limit.as_str()),
    }
}

impl de::Error for ReadError {
    fn custom<T: fmt::Display>(fault: T) -> Self {
        Self::Value(ValueError::Invalid(fault.to_string()))
    }
    fn invalid_length(_: usize, limit: &dyn de::Expected) -> Self {
        Self::Value(ValueError::TooLong(limit.to_string()))
    }
    fn missing_field(field: &'static str) -> Self {
        Self::Missing(field)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl std::error::Error for ReadError {}

/// A deserializer that only records the field names of a struct, and then stops with an error.
struct FieldLister<'a>(&'a mut Vec<&'static str>);

impl<'de> Deserializer<'de> for FieldLister<'_> {
    type Error = ReadError;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, ReadError> {
        self.0.extend(fields);
        Err(ReadError::FieldsListed)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        self.deserialize_struct("", &[], visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// A deserializer that gives each group of parameters its own fields, one group after another.
pub struct Reader<'de> {
    /// The field names of all groups. `values` has what was sent for each, in the same order.
    fields: &'de [&'static str],
    values: &'de [Option<&'de Raw<'de>>],
    /// The indices in `fields` of the current group's fields that have not been read yet.
    group: Range<usize>,
    /// The field that is being read, whose value is `raw`. An error message names both.
    field: &'static str,
    raw: Option<&'de Raw<'de>>,
    context: &'de Context,
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = ReadError;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        self.group = self.group.end..self.group.end + fields.len();
        visitor.visit_map(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        self.deserialize_struct("", &[], visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

fn unknown(sent: &str, fields: &[&str]) -> Error {
    let guess = did_you_mean(sent, fields.iter().copied());
    let all = if fields.is_empty() { "none".into() } else { fields.join(", ") };
    // A name with a semicolon usually comes from `&amp;` in a link that was copied out of HTML.
    let cause = if sent.contains(';') { AMPERSAND } else { "" };
    let detail = format!("There is no parameter {}. {guess}This endpoint takes: {all}.{cause}", quoted(sent));
    Error::invalid(&excerpt(sent), detail)
}

impl<'de> MapAccess<'de> for Reader<'de> {
    type Error = ReadError;

    /// Skips empty values, which count as left out. Fields are read in the order of their declaration, so the order in
    /// which they were sent never changes the error.
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, ReadError> {
        let is_given = |index: &usize| match self.values[*index] {
            Some(Raw::BlankItem) => self.fields[*index] == STATE,
            raw => raw.is_some_and(|raw| !raw.is_blank()),
        };
        let Some(index) = self.group.find(is_given) else { return Ok(None) };
        self.field = self.fields[index];
        self.raw = self.values[index];
        seed.deserialize(self.field.into_deserializer()).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, ReadError> {
        seed.deserialize(Value(self.raw.ok_or(ReadError::Missing(self.field))?, self.context))
    }
}

struct Value<'de>(&'de Raw<'de>, &'de Context);

impl<'de> Value<'de> {
    /// Passes the `items` to the `visitor`. Each may take microseconds, so reading stops if the request is cancelled.
    fn visit_items<V: Visitor<'de>>(
        &self,
        items: impl Iterator<Item: IntoDeserializer<'de, ReadError>>,
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        let Self(_, context) = self;
        let list = visitor.visit_seq(SeqDeserializer::new(items.take_while(|_| context.check().is_ok())));
        context.check().map_err(|_| ReadError::Cancelled).and(list)
    }
}

impl<'de> Deserializer<'de> for Value<'de> {
    type Error = ReadError;

    /// States and preferences call this, and get what was sent: one string, or the items of an array.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match self.0.list().map_err(ReadError::Value)? {
            List::Text(row) => visitor.visit_str(row),
            List::Items(items) => self.visit_items(items, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match excerpt(self.0.text()).to_ascii_lowercase().as_str() {
            "true" | "1" | "yes" => visitor.visit_bool(true),
            "false" | "0" | "no" => visitor.visit_bool(false),
            _ => Err(de::Error::custom("is neither true nor false. Send one of those")),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_borrowed_str(self.0.text())
    }

    /// Gives the text with the white space at its ends, which `deserialize_str` trims.
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_borrowed_str(self.0.untrimmed())
    }

    /// Lists of numbers call this, and get single items even if the list was sent as one string.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match self.0.list().map_err(ReadError::Value)? {
            List::Text(row) => {
                let blank = if notation::has_blank_only_at_an_end(row) { BLANK_AT_AN_END } else { BLANK };
                self.visit_items(notation::words(row, blank), visitor)
            }
            List::Items(items) => self.visit_items(items, visitor),
        }
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct tuple tuple_struct map struct
        enum identifier ignored_any
    }
}
