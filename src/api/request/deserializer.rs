//! The one deserializer of requests. It forgives the spelling of names and flags, hands every other value to its type
//! as text, and names the field at fault.

use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};
use serde::forward_to_deserialize_any;

use super::pairs::{Pairs, Raw};
use crate::api::response::Problem;
use crate::api::text::{excerpt, nearest};

/// `example` shows how to send the field of a given name, should it be missing.
pub fn read<R: DeserializeOwned>(pairs: Pairs<'_>, example: impl Fn(&str) -> String) -> Result<R, Problem> {
    let mut request = Request { pairs, values: Vec::new(), field: "" };
    R::deserialize(&mut request).map_err(|fault| match (fault, request.field) {
        (Fault::Name(name, detail), _) => Problem::invalid(&name, detail),
        (Fault::Missing(name), _) => Problem::missing(name, &example(name)),
        (Fault::Invalid(fault), field) => Problem::invalid(field, format!("`{field}` {fault}.")),
        (Fault::TooLong(limit), field) => Problem::too_large(field, format!("`{field}` is too long. {limit}.")),
    })
}

/// A value type reports `custom` with words that follow its field's name, or `invalid_length` with its limit.
#[derive(Debug)]
enum Fault {
    Name(String, String),
    Missing(&'static str),
    Invalid(String),
    TooLong(String),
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

struct Request<'a> {
    pairs: Pairs<'a>,
    /// Those still to be read, each with its field. The next is last.
    values: Vec<(&'static str, Raw<'a>)>,
    /// The one that is being read.
    field: &'static str,
}

impl<'de> Deserializer<'de> for &mut Request<'_> {
    type Error = Fault;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut slots: Vec<Option<Raw<'_>>> = fields.iter().map(|_| None).collect();
        for (sent, raw) in self.pairs.drain(..) {
            let sent = sent.trim();
            let index = fields.iter().position(|field| field.eq_ignore_ascii_case(sent));
            let index = index.ok_or_else(|| unknown(excerpt(sent), fields))?;
            if slots[index].replace(raw).is_some() {
                let field = fields[index];
                return Err(Fault::Name(field.into(), format!("`{field}` is given twice. Send it once.")));
            }
        }
        // An empty value is as if left out. Fields are read in their own order, so the order sent changes no refusal.
        let given = fields.iter().zip(slots).filter_map(|(field, raw)| Some((*field, raw?)));
        self.values = given.filter(|(_, raw)| !raw.text().is_empty()).rev().collect();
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

fn unknown(sent: String, fields: &[&str]) -> Fault {
    let advice = match fields.join(", ") {
        all if all.is_empty() => "This endpoint takes none.".into(),
        all => format!("Did you mean `{}`? This endpoint takes: {all}.", nearest(&sent, fields.iter().copied())),
    };
    let detail = format!("There is no parameter {sent:?}. {advice}");
    Fault::Name(sent, detail)
}

impl<'de> MapAccess<'de> for Request<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Fault> {
        self.values.last().map(|(field, _)| seed.deserialize(field.into_deserializer())).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Fault> {
        let (field, raw) = self.values.pop().ok_or(Fault::Missing(self.field))?;
        self.field = field;
        seed.deserialize(Value(raw))
    }
}

struct Value<'a>(Raw<'a>);

impl<'de> Deserializer<'de> for Value<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.0.text())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0.text().to_ascii_lowercase().as_str() {
            "true" | "1" | "yes" => visitor.visit_bool(true),
            "false" | "0" | "no" => visitor.visit_bool(false),
            _ => Err(Fault::Invalid("is neither true nor false. Send one of those".into())),
        }
    }

    /// A list of numbers may be sent as an array or as one string, and its type is given the string.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(&self.0.list(|_| true)?)
    }

    /// So may a text of symbols. There the `-` of an unquoted -3 and the `.` of 2.5 would pass for empty seats.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(&self.0.list(|json| json.bytes().all(|byte| byte.is_ascii_digit()))?)
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char string bytes byte_buf unit unit_struct tuple tuple_struct
        map struct enum identifier ignored_any
    }
}
