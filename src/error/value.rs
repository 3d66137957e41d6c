//! Reads one value from text, or says why it cannot. The library and the HTTP API get the same words.

use std::ops::RangeInclusive;

use super::Error;
use crate::engine::number::parse::{self, NumberError};
use crate::engine::number::{Probability, Ratio};
use crate::engine::rule::{Places, PlacesError};
use crate::engine::table::notation::NotationError;
use crate::engine::table::{MAX_STORED_SEATS, Table};
use crate::text::{did_you_mean, excerpt, grouped, quoted};

#[derive(Debug)]
pub enum ValueError {
    /// The fault, as words that complete "`field` is …, which".
    Invalid(String),
    /// A sentence that gives the maximum.
    TooLong(String),
}

impl ValueError {
    /// The error for a list with more items than any table has seats.
    pub fn too_many() -> Self {
        Self::TooLong(format!("The maximum is {} seats or diners. Use fewer", grouped(MAX_STORED_SEATS)))
    }

    /// Makes the error for the text that was `sent` as `field`. The message ends with `hint`.
    pub fn of(self, field: &str, sent: &str, hint: &str) -> Error {
        let worded = |fault: &str| format!("`{field}` is {}, which {fault}.{hint}", quoted(sent));
        match self {
            Self::Invalid(fault) => Error::invalid(field, worded(&fault)),
            Self::TooLong(limit) => Error::too_large(field, worded(&format!("is too long. {limit}"))),
        }
    }
}

/// Reads a whole number. If `range` is open-ended, a huge one reads as `u64::MAX`, for its question to refuse by size.
pub fn whole(text: &str, range: RangeInclusive<u64>) -> Result<u64, ValueError> {
    let fault = match parse::count(text) {
        Ok(count) if range.contains(&count) => return Ok(count),
        Err(NumberError::Huge) if *range.end() == u64::MAX => return Ok(u64::MAX),
        Ok(_) | Err(NumberError::Huge) => "is out of range",
        Err(NumberError::Ambiguous) => "has a point that may be a decimal point or a thousands separator",
        Err(_) => "is negative or not a whole number",
    };
    Err(ValueError::Invalid(format!("{fault}. {}", ask_for(range))))
}

pub(super) fn ask_for(range: RangeInclusive<u64>) -> String {
    format!("Send a whole number {}, in plain digits", from_to(range))
}

/// Words a range as "from 1 to 100", or "from 1 up".
pub(super) fn from_to(range: RangeInclusive<u64>) -> String {
    let end = if *range.end() == u64::MAX { "up".into() } else { format!("to {}", grouped(*range.end())) };
    format!("from {} {end}", grouped(*range.start()))
}

/// Reads a chance whose numerator and denominator each have at most `digits` digits.
pub fn chance(text: &str, digits: u64) -> Result<Probability, ValueError> {
    let fault = match Probability::read(text, digits) {
        Ok(chance) => return Ok(chance),
        Err(NumberError::TooLong) => {
            let decimals = digits.min(parse::MAX_LENGTH as u64 / 2);
            let plain = if decimals < digits { " of a fraction in plain digits" } else { "" };
            return Err(ValueError::TooLong(format!(
                "The maximum is {digits} digits above and below the line{plain}. Round it to {decimals} decimals"
            )));
        }
        Err(NumberError::Huge) => "is above 1",
        Err(NumberError::Ambiguous) => "has a mark that may be a decimal point or a separator",
        Err(NumberError::Malformed) => "is negative or not a number",
    };
    Err(ValueError::Invalid(format!("{fault}. Use a chance from 0 to 1, such as 0.3, 3/10 or 30%")))
}

pub fn fraction(text: &str) -> Result<Ratio, ValueError> {
    let fault = match Ratio::read(text) {
        Ok(_) if parse::starts_with_thousands(text) => {
            let [small, large] = [".", ""].map(|mark| excerpt(&text.replace(',', mark)));
            return Err(ValueError::Invalid(format!(
                "has a comma that may be a decimal point or a thousands separator. Send {small} or {large}"
            )));
        }
        Ok(number) => return Ok(number),
        Err(NumberError::TooLong | NumberError::Huge) => {
            let digits = Probability::MAX_DIGITS;
            return Err(ValueError::TooLong(format!(
                "The maximum is {digits} digits above and below the line. Send fewer"
            )));
        }
        Err(NumberError::Ambiguous) => "has a mark that may be a decimal point or a separator",
        Err(NumberError::Malformed) => "is not a number",
    };
    Err(ValueError::Invalid(format!("{fault}. Send a fraction, such as 2, 0.5 or -1/3")))
}

/// Finds the member of `all` whose `name` is `text`. Case is ignored, and `_` or a space may stand for `-`.
pub fn one_of<T: Copy>(text: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T, ValueError> {
    let plain = plain_name(text);
    all.iter().copied().find(|choice| name(*choice) == plain).ok_or_else(|| {
        let names: Vec<&str> = all.iter().copied().map(name).collect();
        let guess = did_you_mean(&plain, names.iter().copied());
        ValueError::Invalid(format!("is not known. {guess}Use one of: {}", names.join(", ")))
    })
}

fn plain_name(text: &str) -> String {
    excerpt(text).to_ascii_lowercase().replace(['_', ' '], "-")
}

/// Reads a table by its name, or as the paper and people write it.
pub fn table(text: &str) -> Result<Table, ValueError> {
    match plain_name(text).as_str() {
        "c" | "circular" | "round" => Ok(Table::Circle),
        "l" | "left-leaning" => Ok(Table::Left),
        "r" | "right-leaning" => Ok(Table::Right),
        "i" | "inner-facing" => Ok(Table::Inner),
        "o" | "outer-facing" => Ok(Table::Outer),
        _ => one_of(text, &Table::ALL, Table::name),
    }
}

pub fn places(text: &str) -> Result<Places, ValueError> {
    const GOOD: &str = "Use a rule such as \"inner:-2,-2,-3 left:1\": commas between places, and spaces between kinds";
    let fault = match text.parse() {
        Ok(places) => return Ok(places),
        Err(PlacesError::TooFar | PlacesError::TooLong) => {
            let (distance, period) = (Places::MAX_DISTANCE, Places::MAX_PERIOD);
            let limit =
                format!("The maximum is {distance} seats from an end, and a period of {period} for all lists together");
            return Err(ValueError::TooLong(format!("{limit}. {GOOD}")));
        }
        Err(PlacesError::NoPlace) => "has no whole number where a place belongs".into(),
        Err(PlacesError::Zero) => {
            "has the place 0. Places count from 1 at the left end, or from -1 at the right".into()
        }
        Err(PlacesError::NoSuchRow) => "names a kind other than inner, left, right and outer".into(),
        Err(PlacesError::Twice(table)) => format!("has two lists for `{}`", table.name()),
    };
    Err(ValueError::Invalid(format!("{fault}. {GOOD}")))
}

pub fn in_state(error: NotationError) -> ValueError {
    in_list(error, "seat", "L, R, L', R', L*, R*, X, a dash for an empty seat, or a number of empty seats")
}

pub fn in_preferences(error: NotationError) -> ValueError {
    in_list(error, "diner", "L or R for each diner")
}

/// Words an error in a list. Each symbol stands for one `item`, such as a seat, and `wanted` names the valid symbols.
fn in_list(error: NotationError, item: &str, wanted: &str) -> ValueError {
    ValueError::Invalid(match error {
        NotationError::TooMany => return ValueError::too_many(),
        NotationError::Symbol(number, symbol) => format!("has {symbol:?} for {item} {number}. Use {wanted}"),
        NotationError::GroupedNumber => {
            "has what may be one number or two. Write a number of empty seats in plain digits, as in R1000".into()
        }
        NotationError::Fraction => {
            "has a point between digits. Write a number of empty seats as a whole number, as in R7".into()
        }
        NotationError::Zero => {
            "has a 0 that may mean no seat, or an empty seat as in `seating`. For no seat, leave the 0 out. For an empty \
             seat, write a dash, as in R-R-"
                .into()
        }
        NotationError::OnlyNumbers => {
            "has only numbers, and may be one long gap or a seating. For a gap, write one number, as in 16. A seating \
             belongs in `seating` at /v1/play"
                .into()
        }
        NotationError::Underscore => {
            "has an underscore that may be an empty seat, or may separate moves. For an empty seat, write a dash, as in \
             1R-3L. Moves belong in `moves` at /v1/play"
                .into()
        }
        NotationError::BlankAtAnEnd => {
            "has a blank cell only at an end, which may be a stray separator or an empty seat. For the first, take the \
             separator away. For an empty seat, write a dash in that cell"
                .into()
        }
        NotationError::MissingDiner => {
            "has a blank among its diners, which may be a stray separator or a diner who is missing. Take the blank \
             away, or write that diner in it"
                .into()
        }
    })
}
