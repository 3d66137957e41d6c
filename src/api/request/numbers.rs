//! Counts, chances and places, read as people write them.

use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize, Serializer};
use time::{Date, Month};
use utoipa::ToSchema;

use super::deserializer::to_serde;
use crate::engine::number::{Probability, Ratio};
use crate::engine::rule;
use crate::error::value::{self, ValueError};

/// A whole number from 1 up. Also read as text, such as `1e6`, `10^6` or `1,000,000`, but Swagger UI's form takes only
/// digits.
#[derive(Clone, Copy, Deserialize, Serialize, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = u64, minimum = 1)]
pub struct Count(#[serde(deserialize_with = "whole::<_, 1, { u64::MAX }>")] pub u64);

/// A number of napkinless diners. It may be more than there are diners, but it is echoed and so must fit an int64.
#[derive(Clone, Copy, Deserialize, Serialize, Hash, PartialEq, Eq)]
pub struct Napkinless(#[serde(deserialize_with = "whole::<_, 0, { i64::MAX as u64 }>")] pub u64);

/// The number of empty seats in a trap.
#[derive(Clone, Copy, ToSchema, Hash, PartialEq, Eq)]
#[schema(value_type = u64, minimum = 1, maximum = 100)]
pub struct Width(pub rule::Width);

/// A whole number from 0. As text it may pass what an int64 holds, up to 2^64 − 2, or be a date: `2026-12-24` is
/// 20261224. Swagger UI's form takes only digits.
#[derive(Clone, Copy, Default, Serialize, ToSchema, Hash, PartialEq, Eq)]
pub struct Seed(pub u64);

impl Count {
    pub fn of<const COUNT: u64>() -> Self {
        Self(COUNT)
    }
}

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        seed(<&str>::deserialize(deserializer)?).map(Self).map_err(to_serde)
    }
}

/// Reads a whole number, or a date as its digits: 2026-12-24 is 20261224.
fn seed(text: &str) -> Result<u64, ValueError> {
    let is_number = |part: &&str| (1..=4).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<&str> = text.splitn(4, '-').collect();
    let ([year, month, day], true) = (&parts[..], parts.iter().all(is_number)) else {
        return value::whole(text, 0..=u64::MAX - 1).map_err(|fault| match fault {
            ValueError::Invalid(fault) => ValueError::Invalid(fault + ", or a date such as 2026-12-24"),
            other => other,
        });
    };
    let digits = || {
        let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
        let date =
            Date::from_calendar_date(year.parse().ok().filter(|_| year.len() == 4)?, month, day.parse().ok()?).ok()?;
        Some(10_000 * date.year() as u64 + 100 * month as u64 + u64::from(date.day()))
    };
    digits().ok_or_else(|| ValueError::Invalid("is no date. Send the year, month and day, as in 2026-12-24".into()))
}

impl<'de> Deserialize<'de> for Width {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let seats = value::whole(<&str>::deserialize(deserializer)?, rule::Width::RANGE).map_err(to_serde)?;
        rule::Width::new(seats).map(Self).ok_or_else(|| D::Error::custom("is out of range"))
    }
}

impl Serialize for Width {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(self.0.seats())
    }
}

/// A number of diners. `all` means one for each seat, and is replaced by that number before the request is echoed.
#[derive(Clone, Copy, Default, Serialize, Hash, PartialEq, Eq)]
#[serde(untagged)]
pub enum DinerCount {
    #[default]
    All,
    Exactly(u64),
}

impl DinerCount {
    /// Replaces `all` by `n`, the number of seats, and returns the number of diners.
    pub fn resolve(&mut self, n: u64) -> u64 {
        let count = if let Self::Exactly(count) = *self { count } else { n };
        *self = Self::Exactly(count);
        count
    }
}

impl<'de> Deserialize<'de> for DinerCount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match <&str>::deserialize(deserializer)? {
            text if text.eq_ignore_ascii_case("all") => Ok(Self::All),
            text => value::whole(text, 1..=u64::MAX).map(Self::Exactly).map_err(to_serde),
        }
    }
}

fn whole<'de, D: Deserializer<'de>, const MIN: u64, const MAX: u64>(deserializer: D) -> Result<u64, D::Error> {
    value::whole(<&str>::deserialize(deserializer)?, MIN..=MAX).map_err(to_serde)
}

/// A custom rule. A JSON array of numbers reaches the parser as text, and is read as the places for `inner` rows.
#[derive(Default, Hash, PartialEq, Eq)]
pub struct Places(pub rule::Places);

impl<'de> Deserialize<'de> for Places {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        value::places(<&str>::deserialize(deserializer)?).map(Self).map_err(to_serde)
    }
}

impl Serialize for Places {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A number that may be negative or above 1, read exactly as a fraction.
#[derive(Hash, PartialEq, Eq)]
pub struct AnyFraction(pub Ratio);

impl<'de> Deserialize<'de> for AnyFraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        value::fraction(<&str>::deserialize(deserializer)?).map(Self).map_err(to_serde)
    }
}

impl Serialize for AnyFraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A chance with up to `DIGITS` digits in its numerator and in its denominator, read exactly.
#[derive(Hash, PartialEq, Eq)]
pub struct Chance<const DIGITS: u64 = { Probability::MAX_DIGITS }>(pub Probability);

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
        value::chance(<&str>::deserialize(deserializer)?, DIGITS).map(Self).map_err(to_serde)
    }
}

impl<const DIGITS: u64> Serialize for Chance<DIGITS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}
