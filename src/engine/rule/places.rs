//! A caller's own rule, as text: `inner:-2,-2,-3 left:1`.

use std::fmt;
use std::str::FromStr;

use smallvec::smallvec;

use super::{Cycle, Place, Rule};
use crate::engine::table::Table;

/// A cycle of places for each kind of row. Each is in its shortest form, so all spellings of a rule are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Places(Box<[Cycle; 4]>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlacesError {
    /// Something other than a whole number stands where a place belongs.
    NoPlace,
    Zero,
    NoSuchRow,
    Twice(Table),
    TooFar,
    /// The common period of the cycles is too long, or the text is.
    TooLong,
}

impl Places {
    /// The farthest place from an end, and the longest common period.
    pub const MAX_DISTANCE: u8 = 8;
    pub const MAX_PERIOD: u64 = 6;
    const MAX_BYTES: usize = 1000;
}

/// The default places are those of Algorithm B.
impl Default for Places {
    fn default() -> Self {
        Self([Place::FromRight(3), Place::FIRST, Place::LAST, Place::FIRST].map(|place| smallvec![place]).into())
    }
}

impl From<&Places> for Rule {
    fn from(places: &Places) -> Self {
        Self { early: Cycle::new(), cycles: (*places.0).clone(), pattern: None }
    }
}

fn place(text: &str) -> Result<Place, PlacesError> {
    let (end, digits): (fn(u8) -> Place, _) = match text.strip_prefix(['-', '−', '–']) {
        Some(digits) => (Place::FromRight, digits),
        None => (Place::FromLeft, text.strip_prefix('+').unwrap_or(text)),
    };
    match digits.parse() {
        _ if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) => Err(PlacesError::NoPlace),
        Ok(0) => Err(PlacesError::Zero),
        Ok(distance @ ..=Places::MAX_DISTANCE) => Ok(end(distance)),
        _ => Err(PlacesError::TooFar),
    }
}

/// Reads `-2,-3` or `[-2,-3]`, and cuts the cycle to its shortest period.
fn cycle(text: &str) -> Result<Cycle, PlacesError> {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let text = [('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(text);
    let mut cycle = text.split(',').map(place).collect::<Result<Cycle, _>>()?;
    let is_period = |length: &usize| cycle.chunks(*length).all(|chunk| chunk == &cycle[..*length]);
    cycle.truncate((1..cycle.len()).find(is_period).unwrap_or(cycle.len()));
    Ok(cycle)
}

/// Splits the text into one list for each kind of row, without spaces. A space ends a list unless a comma, a colon or
/// a bracket holds it open. A comma ends a list if a name follows.
fn lists(text: &str) -> Vec<String> {
    let mut lists: Vec<String> = Vec::new();
    let marks = [',', ':', '[', '(', ']', ')'];
    let words = text.split(|symbol: char| symbol.is_whitespace() || symbol == ';');
    for word in words.flat_map(|word| word.split_inclusive(marks)) {
        let is_name = word.starts_with(char::is_alphabetic);
        match lists.last_mut() {
            Some(list) if is_name && list.ends_with(',') => {
                list.pop();
                lists.push(word.into());
            }
            Some(list) if list.ends_with(&marks[..4]) || word.starts_with(marks) => *list += word,
            _ => lists.push(word.into()),
        }
    }
    lists
}

impl FromStr for Places {
    type Err = PlacesError;

    fn from_str(text: &str) -> Result<Self, PlacesError> {
        if text.len() > Self::MAX_BYTES {
            return Err(PlacesError::TooLong);
        }
        let mut places = Self::default();
        let mut named = Vec::new();
        for list in lists(text) {
            let (name, list) = list.split_once(':').unwrap_or((Table::Inner.name(), &list));
            let table = Table::ROWS.into_iter().find(|table| table.name().eq_ignore_ascii_case(name));
            let table = table.ok_or(PlacesError::NoSuchRow)?;
            places.0[table as usize] = cycle(list)?;
            if named.contains(&table) {
                return Err(PlacesError::Twice(table));
            }
            named.push(table);
        }
        match Rule::from(&places).period() {
            _ if named.is_empty() => Err(PlacesError::NoPlace),
            ..=Self::MAX_PERIOD => Ok(places),
            _ => Err(PlacesError::TooLong),
        }
    }
}

impl fmt::Display for Places {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = |place: &Place| match place {
            Place::FromLeft(distance) => format!("{distance}"),
            Place::FromRight(distance) => format!("-{distance}"),
        };
        let list = |table: Table| {
            format!("{}:{}", table.name(), self.0[table as usize].iter().map(place).collect::<Vec<_>>().join(","))
        };
        formatter.write_str(&Table::ROWS.map(list).join(" "))
    }
}
