//! Counts and chances, read as people write them.

use std::ops::RangeInclusive;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use crate::api::response::Problem;
use crate::engine::number::Probability;
use crate::engine::number::parse::{self, NumberError};
use crate::engine::table::Habits;
use crate::text::grouped;

/// A whole number from 1 up. Also read as text: `1e6`, `10^6` or `1,000,000`.
#[derive(Clone, Copy, Deserialize, Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = u64, minimum = 1)]
pub struct Count(#[serde(deserialize_with = "whole::<_, 1, { u64::MAX }>")] pub u64);

/// A number of napkinless diners. One too large to hold is as impossible as `u64::MAX`, and reads as that.
#[derive(Clone, Copy, Deserialize, Serialize, Hash, PartialEq, Eq)]
pub struct Napkinless(#[serde(deserialize_with = "whole::<_, 0, { u64::MAX }>")] pub u64);

/// The empty seats in a trap.
#[derive(Clone, Copy, Deserialize, Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = u64, minimum = 1, maximum = 100)]
pub struct Width(#[serde(deserialize_with = "whole::<_, 1, { Habits::MOST_WIDTH }>")] pub u64);

/// Any whole number below 2^64 − 1.
#[derive(Clone, Copy, Default, Deserialize, Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(default = 0)]
pub struct Seed(#[serde(deserialize_with = "whole::<_, 0, { u64::MAX - 1 }>")] pub u64);

impl Count {
    pub fn of<const COUNT: u64>() -> Self {
        Self(COUNT)
    }
}

/// For `diners`, where `all` is as if left out.
pub fn count_or_all<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Count>, D::Error> {
    let text = <&str>::deserialize(deserializer)?;
    if text.eq_ignore_ascii_case("all") {
        return Ok(None);
    }
    whole::<_, 1, { u64::MAX }>(BorrowedStrDeserializer::new(text)).map(|count| Some(Count(count)))
}

/// A number too large to hold reads as `u64::MAX`, and so meets the limit of the question that it is for.
fn whole<'de, D: Deserializer<'de>, const LEAST: u64, const MOST: u64>(deserializer: D) -> Result<u64, D::Error> {
    let fault = match parse::count(<&str>::deserialize(deserializer)?) {
        Ok(count) if (LEAST..=MOST).contains(&count) => return Ok(count),
        Err(NumberError::Huge) if MOST == u64::MAX => return Ok(u64::MAX),
        Ok(_) | Err(NumberError::Huge) => "is out of range",
        Err(NumberError::Ambiguous) => "has a point that may be a decimal point or a thousands separator",
        Err(_) => "is negative or not a whole number",
    };
    Err(D::Error::custom(format_args!("{fault}. {}", ask_for(LEAST..=MOST))))
}

fn ask_for(range: RangeInclusive<u64>) -> String {
    let end = if *range.end() == u64::MAX { "up".into() } else { format!("to {}", grouped(*range.end())) };
    format!("Send a whole number from {} {end}, in plain digits", grouped(*range.start()))
}

/// For a `range` that other parameters set.
pub fn out_of_range(field: &str, range: RangeInclusive<u64>) -> Problem {
    Problem::invalid(field, format!("`{field}` is out of range. {}.", ask_for(range)))
}

/// A chance with up to `DIGITS` digits above and below the line, read exactly.
#[derive(Hash, PartialEq, Eq)]
pub struct Chance<const DIGITS: u64 = { Probability::MOST_DIGITS }>(pub Probability);

impl Chance {
    pub fn zero() -> Self {
        Self(Probability::ZERO)
    }

    pub fn half() -> Self {
        Self(Probability::half())
    }

    pub fn one() -> Self {
        Self(Probability::ONE)
    }
}

impl<'de, const DIGITS: u64> Deserialize<'de> for Chance<DIGITS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = <&str>::deserialize(deserializer)?;
        let fault = match Probability::read(text, DIGITS) {
            Ok(chance) => return Ok(Self(chance)),
            Err(NumberError::TooLong) => {
                let decimals = DIGITS.min(parse::LONGEST as u64 / 2);
                let plain = if decimals < DIGITS { " of a fraction in plain digits" } else { "" };
                let limit = format!(
                    "The limit is {DIGITS} digits above and below the line{plain}. Round it to {decimals} decimals"
                );
                return Err(D::Error::invalid_length(text.len(), &limit.as_str()));
            }
            Err(NumberError::Huge) => "is above 1",
            Err(NumberError::Ambiguous) => "has a mark that may be a decimal point or a separator",
            Err(NumberError::Malformed) => "is negative or not a number",
        };
        Err(D::Error::custom(format_args!("{fault}. Send a chance from 0 to 1, such as 0.3, 3/10 or 30%")))
    }
}

impl<const DIGITS: u64> Serialize for Chance<DIGITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}
