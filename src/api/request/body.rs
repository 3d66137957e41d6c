//! What a body holds, whatever its Content-Type claims; or why it cannot be read.

use super::pairs::{self, Pairs};
use crate::api::response::Problem;
use crate::encoding::{decode, is_utf16};
use crate::engine::table::MOST_SEATS;
use crate::text::quoted;

/// Enough for an excerpt in any encoding.
const START_BYTES: usize = 256;

/// Room for a sign and a no-break space at every seat.
const MOST_BEYOND_ASCII: usize = 2 * MOST_SEATS as usize;

/// In text that is not UTF-8, decoding makes up to three bytes of each one beyond ASCII. Past as many as a request can
/// use, a no-break space is made a plain one, and any other a sign that no value may hold.
pub fn limit_growth(bytes: &mut [u8]) {
    const NO_BREAK_SPACE: u8 = 0xa0;
    if !is_utf16(bytes) && str::from_utf8(bytes).is_err() {
        let surplus = bytes.iter_mut().filter(|byte| !byte.is_ascii()).skip(MOST_BEYOND_ASCII);
        surplus.for_each(|byte| *byte = if *byte == NO_BREAK_SPACE { b' ' } else { b'?' });
    }
}

/// The members of a JSON object, or the fields of a form. `example` gives a body to show when `text` is neither.
pub fn pairs(text: &str, is_compressed: bool, example: impl Fn() -> String) -> Result<Pairs<'_>, Problem> {
    if text.trim().is_empty() || is_form(text) {
        return Ok(pairs::query(pairs::trim(text)));
    }
    let text = text.trim();
    pairs::object(text).map_err(|error| {
        let cause = cause(text, is_compressed, &error);
        Problem::malformed(format!("The body is {}. {cause}. Send one such as {}", quoted(text), example()))
    })
}

fn is_form(text: &str) -> bool {
    let is_in_name = |symbol: char| symbol.is_ascii_alphanumeric() || symbol.is_whitespace() || "_-&+".contains(symbol);
    text.trim_start_matches(is_in_name).starts_with('=') && !text.starts_with("--")
}

fn cause(text: &str, is_compressed: bool, error: &serde_json::Error) -> String {
    let has_bare_names = text.starts_with('{') && text.contains(':') && !text.contains(['"', '\'', '“']);
    if is_compressed {
        "It is compressed, and only a plain body is read".into()
    } else if text.starts_with('\'') || has_bare_names || text.starts_with("{\\\"") {
        "Its quotes were eaten or changed, as cmd.exe and PowerShell on Windows do. There, use a form (-d name=value) or \
         a file (-d @body.json)"
            .into()
    } else if text.starts_with("--") {
        "It is a multipart form, and only JSON or a plain form (curl -d) is read".into()
    } else if text.starts_with('{') {
        format!("It is not a well-formed JSON object: {error}")
    } else {
        "It is neither a JSON object nor a form".into()
    }
}

/// Refuses a body on a GET, but for the `{}` or `null` that some clients send in place of none.
pub fn forbid(bytes: &[u8]) -> Result<(), Problem> {
    let start = decode(&bytes[..bytes.len().min(START_BYTES)]);
    let plain: String = start.split_whitespace().collect();
    if bytes.len() <= START_BYTES && ["", "{}", "null"].contains(&plain.as_str()) {
        return Ok(());
    }
    let advice = "The parameters belong in the URL, after a ?; curl puts them there with -G.";
    Err(Problem::malformed(format!("This GET has the body {}. {advice}", quoted(start.trim()))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_that_would_triple_is_changed_and_only_past_any_use() {
        let limited = |mut bytes: Vec<u8>| {
            limit_growth(&mut bytes);
            decode(&bytes).into_owned()
        };
        let useful = "’".repeat(MOST_BEYOND_ASCII);
        assert!(limited([vec![0x92; MOST_BEYOND_ASCII], b"R\xa0\x92".into()].concat()) == useful.clone() + "R ?");
        let text = format!("\u{feff}{useful}½½");
        assert!(limited(text.clone().into()) == text[3..]);
        let text = text.replace('’', "½");
        assert!(limited(text.encode_utf16().flat_map(u16::to_le_bytes).collect()) == text[3..]);
    }
}
