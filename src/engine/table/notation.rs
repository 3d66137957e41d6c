//! From text to marks: states and preferences as people write them.

use super::{MOST_SEATS, Mark, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misread {
    /// `1,500`, where the comma could also stand between two runs of empty seats.
    GroupedNumber,
    /// The seat or diner of this number has a character that means nothing.
    Symbol(usize, char),
    /// There are more than [`MOST_SEATS`].
    TooMany,
}

/// The text inside its outer brackets, without the characters that only separate marks.
/// Each character comes with whether a separator stood before it, so that `R1 2` is not `R12`.
fn symbols(text: &str) -> impl Iterator<Item = (char, bool)> {
    let text = text.trim();
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let mut separated = false;
    [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(text).chars().filter_map(
        move |symbol| {
            if symbol.is_whitespace() || symbol == ',' {
                separated = true;
                return None;
            }
            Some((symbol.to_ascii_uppercase(), std::mem::take(&mut separated)))
        },
    )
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

/// Reads `R-LR'2X`: one mark a seat, a number for that many empty seats.
pub fn marks(text: &str) -> Result<Vec<Mark>, Misread> {
    if has_grouped_number(text) {
        return Err(Misread::GroupedNumber);
    }
    let mut marks = Vec::new();
    let mut symbols = symbols(text).peekable();
    while let Some((symbol, _)) = symbols.next() {
        let (mark, repeats) = if let Some(side) = side(symbol) {
            match symbols.next_if(|(suffix, _)| "'’′*".contains(*suffix)) {
                Some(('*', _)) => (Mark::Napkinless(Some(side)), 1),
                Some(_) => (Mark::Frustrated(side), 1),
                None => (Mark::Content(side), 1),
            }
        } else if let Some(digit) = symbol.to_digit(10) {
            let mut run = u64::from(digit);
            while let Some((digit, _)) = symbols.next_if(|(next, separated)| next.is_ascii_digit() && !separated) {
                run = run.saturating_mul(10).saturating_add(digit as u64 - '0' as u64);
            }
            (Mark::Empty, run)
        } else if "-._–−".contains(symbol) {
            (Mark::Empty, 1)
        } else if symbol == 'X' {
            (Mark::Napkinless(None), 1)
        } else {
            return Err(Misread::Symbol(marks.len() + 1, symbol));
        };
        let seats = Some(repeats.saturating_add(marks.len() as u64)).filter(|seats| *seats <= MOST_SEATS);
        marks.resize(seats.ok_or(Misread::TooMany)? as usize, mark);
    }
    Ok(marks)
}

/// Reads `RRLR`: one letter a diner.
pub fn preferences(text: &str) -> Result<Vec<Side>, Misread> {
    let read = |(diner, (symbol, _)): (usize, _)| match diner as u64 {
        ..=MOST_SEATS => side(symbol).ok_or(Misread::Symbol(diner, symbol)),
        _ => Err(Misread::TooMany),
    };
    (1..).zip(symbols(text)).map(read).collect()
}

pub fn write(marks: impl IntoIterator<Item = Mark>) -> String {
    marks.into_iter().flat_map(|mark| mark.name().chars()).collect()
}
