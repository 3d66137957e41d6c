//! States, preferences and the numbers of diners. Each may be sent as a string or as an array.

use std::fmt;

use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use super::deserializer::{BLANK, to_serde};
use crate::engine::number::parse;
use crate::engine::table::notation;
use crate::engine::table::{MOST_SEATS, Mark, Side};
use crate::error::value::{self, ValueError};
use crate::text::quoted;

/// Reads the one string that the deserializer makes of a list, where it lies.
struct Row<T>(fn(&str) -> Result<Vec<T>, ValueError>);

impl<T> Visitor<'_> for Row<T> {
    type Value = Box<[T]>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        self.0(text).map(Vec::into_boxed_slice).map_err(to_serde)
    }
}

#[derive(Hash, PartialEq, Eq)]
pub struct Marks(pub Box<[Mark]>);

impl<'de> Deserialize<'de> for Marks {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_string(Row(value::marks)).map(Self)
    }
}

impl Serialize for Marks {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&notation::write(self.0.iter().copied()))
    }
}

#[derive(Hash, PartialEq, Eq)]
pub struct Preferences(pub Box<[Side]>);

impl<'de> Deserialize<'de> for Preferences {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_string(Row(value::preferences)).map(Self)
    }
}

impl Serialize for Preferences {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&notation::write(self.0.iter().copied().map(Mark::Happy)))
    }
}

/// Diners, by their numbers in order of arrival. Also read as one string: `2,1,3` or `(2, 1, 3)`.
#[derive(Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = Vec<u64>)]
pub struct DinerNumbers(pub Box<[u32]>);

impl<'de> Deserialize<'de> for DinerNumbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Numbers { has_empty_seats: false }).map(Self)
    }
}

/// The diner in each seat. An empty seat is 0, a dash or a blank cell.
#[derive(Serialize, Hash, PartialEq, Eq)]
pub struct SeatedDiners(pub Box<[u32]>);

impl<'de> Deserialize<'de> for SeatedDiners {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Numbers { has_empty_seats: true }).map(Self)
    }
}

struct Numbers {
    has_empty_seats: bool,
}

impl<'de> Visitor<'de> for Numbers {
    type Value = Box<[u32]>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of diners")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Box<[u32]>, A::Error> {
        let mut numbers = Vec::new();
        while let Some(item) = items.next_element::<String>()? {
            let item = match item.as_str() {
                BLANK | "-" if self.has_empty_seats => "0",
                BLANK => continue,
                item => item,
            };
            let position = numbers.len() as u64 + 1;
            if position > MOST_SEATS {
                return Err(to_serde(ValueError::too_many()));
            }
            numbers.push(parse::count(item).ok().and_then(|number| number.try_into().ok()).ok_or_else(|| {
                A::Error::custom(format_args!(
                    "has {} as item {position}, where a diner's number belongs. Send it like [2, 1, 3]",
                    quoted(item)
                ))
            })?);
        }
        Ok(numbers.into())
    }
}
