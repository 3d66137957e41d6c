//! Turns the bytes of a body or a file into text.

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
