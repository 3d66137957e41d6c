//! Text as people save and type it.

use std::borrow::Cow;

use encoding_rs::{CoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const PIECE_BYTES: usize = 4096;

/// A byte-order mark decides. Without one, a zero byte beside the first character means UTF-16.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, _, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub fn is_utf16(bytes: &[u8]) -> bool {
    utf16(bytes).is_some()
}

/// What has no byte-order mark, and is neither UTF-16 nor UTF-8, is read as Windows-1252: there, every character that
/// we give a meaning to is as in the other Windows code pages.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match (utf16(bytes), str::from_utf8(bytes)) {
        (None, Ok(text)) => text.strip_prefix('\u{feff}').unwrap_or(text).into(),
        (encoding, _) => decode_in_pieces(encoding.unwrap_or(WINDOWS_1252), bytes).into(),
    }
}

/// Room that is never written to costs no memory. `Encoding::decode` writes to every page of room for the worst case,
/// which is three times the bytes.
fn decode_in_pieces(encoding: &'static Encoding, mut bytes: &[u8]) -> String {
    let mut decoder = encoding.new_decoder();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
    let mut piece = String::with_capacity(PIECE_BYTES);
    loop {
        let (result, read, _) = decoder.decode_to_string(bytes, &mut piece, true);
        text.push_str(&piece);
        if result == CoderResult::InputEmpty {
            return text;
        }
        piece.clear();
        bytes = &bytes[read..];
    }
}

/// As much of a user's text as an error message repeats.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// The excerpt between quotes, as it came but for the characters that would not show.
pub fn quoted(text: &str) -> String {
    let shown = |symbol: char| if symbol.is_control() { symbol.escape_debug().to_string() } else { symbol.into() };
    format!("\"{}\"", excerpt(text).chars().map(shown).collect::<String>())
}

/// The one of `names` that is most like `text`, if no more than a third of the letters differ.
pub fn near_miss<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text = excerpt(text).to_lowercase();
    let slips = names.into_iter().map(|name| (strsim::damerau_levenshtein(&text, name), name));
    let near = slips.filter(|(slips, name)| 3 * slips <= name.len().max(text.chars().count()));
    near.min_by_key(|(slips, _)| *slips).map(|(_, name)| name)
}

/// A sentence that offers the near miss, with a space after it; or nothing.
pub fn did_you_mean<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    near_miss(text, names).map(|name| format!("Did you mean `{name}`? ")).unwrap_or_default()
}

/// 1234567 as "1,234,567".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// As "1 seat" or "1,000 seats".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_to_the_whole_wherever_a_character_is_cut() {
        for length in PIECE_BYTES - 12..=PIECE_BYTES {
            let text = "R".repeat(length) + &"’😀½".repeat(PIECE_BYTES);
            let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
            for (mark, bytes, encoding) in [
                (&b"\xff\xfe"[..], wide(u16::to_le_bytes), UTF_16LE),
                (b"\xfe\xff", wide(u16::to_be_bytes), UTF_16BE),
                (b"\xef\xbb\xbf", text.clone().into(), WINDOWS_1252),
            ] {
                assert!(decode(&bytes) == text && decode(&[mark, &bytes].concat()) == text);
                for start in [mark, b""] {
                    let spoilt = [start, &bytes, b"\x92"].concat();
                    assert!(decode(&spoilt) == encoding.decode(&spoilt).0);
                }
            }
        }
    }
}
