//! The values that describe a question, and how they are read and written as text.

use std::fmt;
use std::str::FromStr;

use crate::engine::number::Probability;
use crate::engine::rule;
use crate::engine::table::{Mark, Table, notation};
use crate::error::{Error, value};

/// Reads `circle`, `left`, `right`, `inner` or `outer`, in any case. The paper's letters work too: `C`, `L`, `R`, `I`
/// and `O`.
///
/// ```
/// let table: maitre::Table = "Inner".parse()?;
/// assert_eq!((table, table.to_string().as_str()), (maitre::Table::Inner, "inner"));
/// # Ok::<(), maitre::Error>(())
/// ```
impl FromStr for Table {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        value::table(text.trim()).map_err(|error| error.of("table", text, ""))
    }
}

/// Writes the table's name in lower case.
impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// An exact chance from 0 to 1, with up to 40 digits in its numerator and in its denominator. It is made from text,
/// from a ratio or from a float.
///
/// ```
/// use maitre::Chance;
///
/// let chance: Chance = "0.3".parse()?;
/// assert_eq!(chance, "30%".parse()?);
/// assert_eq!(chance, Chance::from_ratio(3, 10)?);
/// assert_eq!(chance, Chance::try_from(0.3)?);
/// assert_eq!(chance.to_string(), "3/10");
/// assert!("3/2".parse::<Chance>().is_err());
/// # Ok::<(), maitre::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chance(pub(super) Probability);

impl Chance {
    /// Exactly `numerator` / `denominator`.
    ///
    /// # Errors
    ///
    /// If `denominator` is 0, or is less than `numerator`.
    pub fn from_ratio(numerator: u64, denominator: u64) -> Result<Self, Error> {
        if denominator == 0 || numerator > denominator {
            let remedy = "Use a denominator that is above 0, and at least the numerator";
            return Err(Error::invalid("chance", format!("{numerator}/{denominator} is not a chance. {remedy}.")));
        }
        Ok(Self(Probability::step(numerator, denominator)))
    }

    /// The nearest float.
    pub fn float(&self) -> f64 {
        self.0.to()
    }
}

impl FromStr for Chance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        value::chance(text.trim(), Probability::MAX_DIGITS).map(Self).map_err(|error| error.of("chance", text, ""))
    }
}

/// Reads the float as the decimal that Rust prints, so `0.3` is exactly 3/10. But `1.0 / 3.0` is 0.3333333333333333,
/// and not 1/3: use [`Chance::from_ratio`] for that.
///
/// The conversion fails for NaN, for a number that is not from 0 to 1, and for one that needs more than 40 digits.
impl TryFrom<f64> for Chance {
    type Error = Error;

    fn try_from(float: f64) -> Result<Self, Error> {
        // `Debug` writes a very small or very large number with an exponent, unlike `Display`, so errors stay short.
        format!("{float:?}").parse()
    }
}

/// Writes the chance as a fraction in lowest terms.
impl fmt::Display for Chance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.to_string())
    }
}

/// What has happened at each seat of a table, from seat 1 on.
///
/// | mark | meaning |
/// | --- | --- |
/// | `-`, or a number | an empty seat, or that many |
/// | `L`, `R` | took the left or the right napkin |
/// | `L'`, `R'` | preferred that side, and took the other |
/// | `L*`, `R*`, `X` | napkinless, with that preference or an unknown one |
///
/// Whether a state can arise depends on the dinner, so [`Dinner::advice`](crate::Dinner::advice) checks that.
///
/// ```
/// let state: maitre::State = "r 3 l".parse()?;
/// assert_eq!((state.to_string().as_str(), state.seats()), ("R---L", 5));
/// # Ok::<(), maitre::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State(pub(super) Vec<Mark>);

impl State {
    /// The number of seats, taken or not.
    pub fn seats(&self) -> u64 {
        self.0.len() as u64
    }
}

impl FromStr for State {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        notation::marks(text).map(Self).map_err(|error| value::in_state(error).of("state", text, ""))
    }
}

/// Writes one mark for each seat.
impl fmt::Display for State {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&notation::write(self.0.iter().copied()))
    }
}

impl fmt::Debug for State {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("State").field(&self.to_string()).finish()
    }
}

/// A rule for [`Strategy::Custom`](crate::Strategy::Custom): where the next diner sits in each kind of gap.
///
/// A gap is a run of empty seats. Its kind is the [`Table`] that has the same napkins at its ends: `inner`, `left`,
/// `right` or `outer`. A place counts from 1 at the left end of the gap, or from -1 at the right, and goes up to 8. A
/// place beyond the gap means the nearest seat. If a kind has a list of m places, then a gap of k seats uses number
/// k mod m, counted from 0. The lists may have a common period of up to 6.
///
/// The gap with the lowest-numbered empty seat is served first. Kinds that are left out are played as in Algorithm B
/// for p up to 1/2. The rule stays the same at a larger p, where Algorithm B would be mirrored.
///
/// ```
/// let places: maitre::Places = "inner:-2,-2,-3".parse()?;
/// assert_eq!(places.to_string(), "inner:-2,-2,-3 left:1 right:-1 outer:1");
/// # Ok::<(), maitre::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Places(pub(super) rule::Places);

impl FromStr for Places {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        value::places(text).map(Self).map_err(|error| error.of("places", text, ""))
    }
}

/// Writes all four kinds, each with its shortest list.
impl fmt::Display for Places {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Places {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Places").field(&self.to_string()).finish()
    }
}
