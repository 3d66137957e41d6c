//! From text to marks: states and preferences as people write them.

use std::iter::Peekable;

use super::{MAX_STORED_SEATS, Mark, Side};

const PRIMES: &str = "'’′‘´";
const ASTERISKS: &str = "*∗";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotationError {
    /// `1,500`, where the comma could also stand between two runs of empty seats.
    GroupedNumber,
    /// `2.5`, where the point could also be an empty seat.
    Fraction,
    /// `R,0,R` or `R00`, where each zero could also be an empty seat.
    Zero,
    /// `1,5,2,8`, which could also be a seating.
    OnlyNumbers,
    /// `1R_3L`, which could also be moves.
    Underscore,
    /// `R,R,R,`, where the blank cell could also be a stray separator.
    BlankAtAnEnd,
    /// `R,,L`, where the blank cell could also be a stray separator.
    MissingDiner,
    /// A character that means nothing, with the number of its seat or diner.
    Symbol(usize, char),
    /// The text has more seats or diners than [`MAX_STORED_SEATS`].
    TooMany,
}

/// The cells of a row inside its outer brackets. They lie between commas or, where there is none, between tabs.
fn cells(row: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    let trimmed = row.trim();
    let inside = |(open, close)| trimmed.strip_prefix(open)?.strip_suffix(close);
    let row = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(row);
    row.split(if row.contains(',') { ',' } else { '\t' }).map(str::trim)
}

/// The words in the cells of a row, with `blank` for each blank cell. A row with nothing in it has no cell.
pub fn words<'a>(row: &'a str, blank: &'a str) -> impl Iterator<Item = &'a str> + Clone {
    let blank = if cells(row).nth(1).is_some() { blank } else { "" };
    cells(row).flat_map(move |cell| if cell.is_empty() { blank } else { cell }.split_whitespace())
}

/// Whether the first or the last of several cells is blank, and no cell between them is.
pub fn has_blank_only_at_an_end(row: &str) -> bool {
    let mut cells = cells(row);
    let ends = cells.next().zip(cells.next_back());
    ends.is_some_and(|(first, last)| first.is_empty() || last.is_empty()) && !cells.any(str::is_empty)
}

/// The words of a list of diners in order of arrival. Blank cells may stand before and after them, but not between.
pub fn diner_words(row: &str) -> Result<impl Iterator<Item = &str>, NotationError> {
    let mut after_a_blank = cells(row).skip_while(|cell| cell.is_empty()).skip_while(|cell| !cell.is_empty());
    let has_hole = row.trim().is_empty() || after_a_blank.any(|cell| !cell.is_empty());
    if has_hole { Err(NotationError::MissingDiner) } else { Ok(words(row, "")) }
}

/// A character, and whether it is the first of a word, so that `R1 2` is not `R12`.
type Symbol = (char, bool);

fn symbols(word: &str) -> impl Iterator<Item = Symbol> + Clone {
    word.char_indices().map(|(index, symbol)| (symbol.to_ascii_uppercase(), index == 0))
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

/// Whether an underscore stands between a diner's mark and a digit.
fn has_moves(text: &str) -> bool {
    let ends_a_mark = |symbol| ["LRXlrx", PRIMES, ASTERISKS].iter().any(|any| any.contains(symbol));
    text.match_indices('_').any(|(at, _)| {
        text[..at].ends_with(ends_a_mark) && text[at + 1..].starts_with(|symbol: char| symbol.is_ascii_digit())
    })
}

/// The digits of a word that is a whole number and nothing more, such as `7` or `7.0`.
fn whole_number(word: &str) -> Option<&str> {
    let (digits, decimals) = word.split_once('.').unwrap_or((word, "0"));
    let is_whole = digits.bytes().all(|byte| byte.is_ascii_digit()) && decimals.bytes().all(|byte| byte == b'0');
    (is_whole && !digits.is_empty() && !decimals.is_empty()).then_some(digits)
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

/// Reads a word that is one diner's mark, such as `L'`, and gives the preferred side too.
pub fn one_diner(word: &str) -> Option<(Side, Mark)> {
    let mut symbols = symbols(word).peekable();
    let side = side(symbols.next()?.0)?;
    Some((side, diner(side, &mut symbols)?)).filter(|_| symbols.next().is_none())
}

/// Reads the length of a run of empty seats, whose first digit is `first`.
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
    if run == 0 && digits > 1 { Err(NotationError::Zero) } else { Ok(run) }
}

/// Reads a text of up to `room` marks that are one letter each, as most are. It needs no search for cells or numbers.
fn plain_marks(text: &str, room: u64) -> Option<Vec<Mark>> {
    let mark = |letter| match letter {
        b'-' => Some(Mark::Empty),
        b'X' => Some(Mark::Napkinless(None)),
        _ => side(char::from(letter)).map(Mark::Happy),
    };
    (text.len() as u64 <= room).then(|| text.bytes().map(mark).collect())?
}

/// Reads `R-LR'2X`: one mark a seat, a number for that many empty seats.
pub fn marks(text: &str) -> Result<Vec<Mark>, NotationError> {
    let mut reader = MarkReader::default();
    reader.push(text).and_then(|()| reader.finish())
}

/// Reads a state that may come as several items. No mark and no number runs on from one item into the next.
#[derive(Default)]
pub struct MarkReader {
    marks: Vec<Mark>,
    /// How many words were numbers of their own, and how many of those were 0.
    numbers: usize,
    zeros: usize,
    /// Whether a 0 stood on its own, other than at both ends of a row.
    has_stray_zero: bool,
}

impl MarkReader {
    pub fn push(&mut self, text: &str) -> Result<(), NotationError> {
        if let Some(plain) = plain_marks(text, MAX_STORED_SEATS - self.marks.len() as u64) {
            self.marks.extend(plain);
            return Ok(());
        }
        if has_grouped_number(text) {
            return Err(NotationError::GroupedNumber);
        }
        if has_fraction(text) {
            return Err(NotationError::Fraction);
        }
        if has_moves(text) {
            return Err(NotationError::Underscore);
        }
        if has_blank_only_at_an_end(text) {
            return Err(NotationError::BlankAtAnEnd);
        }
        if text.bytes().any(|byte| byte.is_ascii_digit()) {
            self.count_numbers(text);
        }
        let marks = &mut self.marks;
        let mut symbols = words(text, "-").flat_map(symbols).peekable();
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
            let seats = Some(repeats.saturating_add(marks.len() as u64)).filter(|seats| *seats <= MAX_STORED_SEATS);
            marks.resize(seats.ok_or(NotationError::TooMany)? as usize, mark);
        }
        Ok(())
    }

    fn count_numbers(&mut self, text: &str) {
        let mut zeros = 0;
        for number in words(text, "").filter_map(whole_number) {
            self.numbers += 1;
            zeros += usize::from(number == "0");
        }
        // A spreadsheet formula puts a 0 at each end of its row, so that a blank first or last cell lies inside.
        let is_framed = || [cells(text).next(), cells(text).next_back()].map(|it| whole_number(it?)) == [Some("0"); 2];
        self.has_stray_zero |= zeros > 0 && !(zeros == 2 && is_framed());
        self.zeros += zeros;
    }

    /// The marks of all items, unless their numbers could also be those of a seating.
    pub fn finish(self) -> Result<Vec<Mark>, NotationError> {
        if self.numbers > self.zeros.max(1) && self.marks.iter().all(|mark| *mark == Mark::Empty) {
            return Err(NotationError::OnlyNumbers);
        }
        if self.has_stray_zero { Err(NotationError::Zero) } else { Ok(self.marks) }
    }
}

/// Reads `RRLR`, one letter a diner, and adds it to the `sides` so far.
pub fn push_preferences(sides: &mut Vec<Side>, text: &str) -> Result<(), NotationError> {
    for (symbol, _) in diner_words(text)?.flat_map(symbols) {
        if sides.len() as u64 == MAX_STORED_SEATS {
            return Err(NotationError::TooMany);
        }
        sides.push(side(symbol).ok_or(NotationError::Symbol(sides.len() + 1, symbol))?);
    }
    Ok(())
}

pub fn write(marks: impl IntoIterator<Item = Mark>) -> String {
    marks.into_iter().flat_map(|mark| mark.name().chars()).collect()
}
