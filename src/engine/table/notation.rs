//! From text to marks: states and preferences as people write them.

use std::iter::Peekable;

use super::{MAX_SEATS, Mark, Side};

const PRIMES: &str = "'’′‘´";
const ASTERISKS: &str = "*∗";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotationError {
    /// `1,500`, where the comma could also stand between two runs of empty seats.
    GroupedNumber,
    /// `2.5`, where the point could also be an empty seat.
    Fraction,
    /// `0,0` or `00`, where each zero could also be an empty seat.
    Zeros,
    /// The seat or diner of this number has a character that means nothing.
    Symbol(usize, char),
    /// There are more than [`MAX_SEATS`].
    TooMany,
}

/// The cells of a row inside its outer brackets, with `blank` for each blank one. They lie between commas or, where
/// there is none, between tabs. Blanks at the two ends alone are only stray separators, and stay blank.
pub fn cells<'a>(row: &'a str, blank: &'a str) -> impl Iterator<Item = &'a str> + Clone {
    let inside = |(open, close)| row.trim().strip_prefix(open)?.strip_suffix(close);
    let row = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(row);
    let cells = row.split(if row.contains(',') { ',' } else { '\t' }).map(str::trim);
    let mut inner = cells.clone();
    inner.next();
    inner.next_back();
    let has_blanks = inner.any(str::is_empty);
    cells.map(move |cell| if has_blanks && cell.is_empty() { blank } else { cell })
}

/// A character, and whether it is the first of a word, so that `R1 2` is not `R12`.
type Symbol = (char, bool);

fn symbols<'a>(row: &'a str, blank: &'a str) -> impl Iterator<Item = Symbol> + Clone {
    let words = cells(row, blank).flat_map(str::split_whitespace);
    words.flat_map(|word| word.char_indices().map(|(index, symbol)| (symbol.to_ascii_uppercase(), index == 0)))
}

fn side(symbol: char) -> Option<Side> {
    match symbol {
        'L' => Some(Side::Left),
        'R' => Some(Side::Right),
        _ => None,
    }
}

fn has_grouped_number(text: &str) -> bool {
    text.as_bytes()
        .windows(5)
        .any(|part| b",._ ".contains(&part[1]) && part[0].is_ascii_digit() && part[2..].iter().all(u8::is_ascii_digit))
}

/// Whether a point stands between digits other than as in `12.0`, which is how spreadsheets write a whole number.
fn has_fraction(text: &str) -> bool {
    text.match_indices('.').any(|(point, _)| {
        let decimals = text[point + 1..].trim_start_matches('0');
        let is_digit = |symbol: char| symbol.is_ascii_digit();
        text[..point].ends_with(is_digit)
            && text[point + 1..].starts_with(is_digit)
            && decimals.strip_prefix('.').unwrap_or(decimals).starts_with(is_digit)
    })
}

/// The diner who prefers `side`, with the prime or the asterisk that may follow.
fn diner(side: Side, symbols: &mut Peekable<impl Iterator<Item = Symbol>>) -> Option<Mark> {
    let mut takes = |any: &str| symbols.next_if(|(symbol, _)| any.contains(*symbol)).is_some();
    let is_raised = takes("^");
    if takes(ASTERISKS) {
        Some(Mark::Napkinless(Some(side)))
    } else if takes(PRIMES) {
        Some(Mark::Frustrated(side))
    } else {
        (!is_raised).then_some(Mark::Happy(side))
    }
}

/// The number that begins with `first`.
fn run(first: u32, symbols: &mut Peekable<impl Iterator<Item = Symbol> + Clone>) -> Result<u64, NotationError> {
    let mut run = u64::from(first);
    let mut digits = 1;
    while let Some((digit, _)) = symbols.next_if(|(next, begins_word)| next.is_ascii_digit() && !begins_word) {
        run = run.saturating_mul(10).saturating_add(digit as u64 - '0' as u64);
        digits += 1;
    }
    if symbols.peek() == Some(&('.', false)) && symbols.clone().nth(1) == Some(('0', false)) {
        symbols.next();
        while symbols.next_if_eq(&('0', false)).is_some() {}
    }
    if run == 0 && digits > 1 { Err(NotationError::Zeros) } else { Ok(run) }
}

/// A text of marks that are one letter each, as most are. It needs no search for cells, words or numbers.
fn plain_marks(text: &str) -> Option<Vec<Mark>> {
    let mark = |letter| match letter {
        b'-' => Some(Mark::Empty),
        b'X' => Some(Mark::Napkinless(None)),
        _ => side(char::from(letter)).map(Mark::Happy),
    };
    (text.len() as u64 <= MAX_SEATS).then(|| text.bytes().map(mark).collect())?
}

/// Reads `R-LR'2X`: one mark a seat, a number for that many empty seats.
pub fn marks(text: &str) -> Result<Vec<Mark>, NotationError> {
    let mut reader = MarkReader::default();
    reader.push(text).map(|()| reader.marks)
}

/// Reads a state that may come as several items. No mark and no number runs on from one item into the next.
#[derive(Default)]
pub struct MarkReader {
    pub marks: Vec<Mark>,
    /// Whether the last thing read was a run of no seats.
    follows_zero: bool,
}

impl MarkReader {
    pub fn push(&mut self, text: &str) -> Result<(), NotationError> {
        let Self { marks, follows_zero } = self;
        if let Some(plain) = marks.is_empty().then(|| plain_marks(text)).flatten() {
            (*marks, *follows_zero) = (plain, false);
            return Ok(());
        }
        if has_grouped_number(text) {
            return Err(NotationError::GroupedNumber);
        }
        if has_fraction(text) {
            return Err(NotationError::Fraction);
        }
        let mut symbols = symbols(text, "-").peekable();
        while let Some((symbol, _)) = symbols.next() {
            let (mark, repeats) = if let Some(side) = side(symbol) {
                (diner(side, &mut symbols).ok_or(NotationError::Symbol(marks.len() + 1, '^'))?, 1)
            } else if let Some(digit) = symbol.to_digit(10) {
                (Mark::Empty, run(digit, &mut symbols)?)
            } else if "-._–−".contains(symbol) {
                (Mark::Empty, 1)
            } else if symbol == 'X' {
                (Mark::Napkinless(None), 1)
            } else {
                return Err(NotationError::Symbol(marks.len() + 1, symbol));
            };
            if *follows_zero && repeats == 0 {
                return Err(NotationError::Zeros);
            }
            *follows_zero = repeats == 0;
            let seats = Some(repeats.saturating_add(marks.len() as u64)).filter(|seats| *seats <= MAX_SEATS);
            marks.resize(seats.ok_or(NotationError::TooMany)? as usize, mark);
        }
        Ok(())
    }
}

/// Reads `RRLR`, one letter a diner, and adds it to the `sides` so far.
pub fn push_preferences(sides: &mut Vec<Side>, text: &str) -> Result<(), NotationError> {
    for (symbol, _) in symbols(text, "") {
        if sides.len() as u64 == MAX_SEATS {
            return Err(NotationError::TooMany);
        }
        sides.push(side(symbol).ok_or(NotationError::Symbol(sides.len() + 1, symbol))?);
    }
    Ok(())
}

pub fn write(marks: impl IntoIterator<Item = Mark>) -> String {
    marks.into_iter().flat_map(|mark| mark.name().chars()).collect()
}
