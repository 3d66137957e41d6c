//! States, preferences, moves and the numbers of diners. Each may be sent as a string or as an array.

use std::fmt;

use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use super::deserializer::{BLANK, BLANK_AT_AN_END, to_serde};
use crate::engine::number::parse;
use crate::engine::table::notation::{self, MarkReader, NotationError};
use crate::engine::table::{MAX_STORED_SEATS, Mark, Move, Side};
use crate::error::value::{self, ValueError};
use crate::text::quoted;

/// A serde visitor that calls its function with each item of an array, or once with a string.
struct ForEachItem<F>(F);

impl<'de, F: FnMut(&str) -> Result<(), ValueError>> Visitor<'de> for ForEachItem<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_str<E: Error>(mut self, text: &str) -> Result<(), E> {
        self.0(text).map_err(to_serde)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element::<String>()? {
            self.0(&item).map_err(to_serde)?;
        }
        Ok(())
    }
}

#[derive(Hash, PartialEq, Eq)]
pub struct Marks(pub Box<[Mark]>);

impl<'de> Deserialize<'de> for Marks {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut reader = MarkReader::default();
        let push = |item: &str| reader.push(if item.is_empty() { "-" } else { item }).map_err(value::in_state);
        deserializer.deserialize_any(ForEachItem(push))?;
        Ok(Self(reader.finish().map_err(value::in_state).map_err(to_serde)?.into()))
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
        let mut sides = Vec::new();
        let push = |item: &str| notation::push_preferences(&mut sides, item).map_err(value::in_preferences);
        deserializer.deserialize_any(ForEachItem(push))?;
        if sides.is_empty() {
            return Err(D::Error::custom("has no diners. Send L or R for each diner"));
        }
        Ok(Self(sides.into()))
    }
}

impl Serialize for Preferences {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&notation::write(self.0.iter().copied().map(Mark::Happy)))
    }
}

/// A game in the order of play.
#[derive(Hash, PartialEq, Eq)]
pub struct Moves(pub Vec<Move>);

impl<'de> Deserialize<'de> for Moves {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const WANTED: &str = "Send a seat and then L or R for each diner, as in 1R_3L_2L";
        let mut moves = Vec::new();
        deserializer.deserialize_any(ForEachItem(|item: &str| {
            let words = notation::diner_words(item).map_err(value::in_preferences)?;
            for word in words.flat_map(|word| word.split('_')).filter(|word| !word.is_empty()) {
                let number = moves.len() as u64 + 1;
                if number > MAX_STORED_SEATS {
                    return Err(ValueError::too_many());
                }
                let fault = || ValueError::Invalid(format!("has {} as move {number}. {WANTED}", quoted(word)));
                moves.push(Move::read(word).ok_or_else(fault)?);
            }
            Ok(())
        }))?;
        if moves.is_empty() { Err(D::Error::custom(format!("has no move. {WANTED}"))) } else { Ok(Self(moves)) }
    }
}

impl Serialize for Moves {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Move::to_string))
    }
}

/// Diners, by their numbers in order of arrival. Also read as one string, such as `2,1,3` or `(2, 1, 3)`, but not by
/// Swagger UI's form.
#[derive(Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = Vec<u64>)]
pub struct DinerNumbers(pub Box<[u32]>);

impl<'de> Deserialize<'de> for DinerNumbers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        numbers(deserializer, false).map(Self)
    }
}

/// The diner in each seat. An empty seat is 0, a dash or a blank cell.
#[derive(Serialize, Hash, PartialEq, Eq)]
pub struct SeatedDiners(pub Box<[u32]>);

impl<'de> Deserialize<'de> for SeatedDiners {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        numbers(deserializer, true).map(Self)
    }
}

fn numbers<'de, D: Deserializer<'de>>(deserializer: D, has_empty_seats: bool) -> Result<Box<[u32]>, D::Error> {
    let mut numbers = Vec::new();
    deserializer.deserialize_seq(ForEachItem(|item: &str| {
        let item = match item.trim() {
            BLANK_AT_AN_END if has_empty_seats => return Err(value::in_state(NotationError::BlankAtAnEnd)),
            BLANK | "" | "-" if has_empty_seats => "0",
            BLANK | BLANK_AT_AN_END => return Ok(()),
            item => item,
        };
        let position = numbers.len() as u64 + 1;
        if position > MAX_STORED_SEATS {
            return Err(ValueError::too_many());
        }
        numbers.push(parse::count(item).ok().and_then(|number| number.try_into().ok()).ok_or_else(|| {
            let found = if item.is_empty() { "a blank".into() } else { quoted(item) };
            let fault = format!("has {found} as item {position}, where a diner's number belongs");
            ValueError::Invalid(format!("{fault}. Send it like [2, 1, 3]"))
        })?);
        Ok(())
    }))?;
    Ok(numbers.into())
}
