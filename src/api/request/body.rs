//! Turns the body of a request into text, and the text into names and values. JSON and forms are told apart by their
//! content, whatever media type the client declared.

use std::borrow::Cow;

use axum::http::HeaderMap;
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use encoding_rs::{Encoding, UTF_8};
use mime::Mime;

use super::pairs::{self, Pairs};
use crate::api::response::Problem;
use crate::text::quoted;

const GZIP_START: &[u8] = b"\x1f\x8b";

/// The number of bytes that are read from the body of a GET: enough for the excerpt in an error, in any encoding.
const START_BYTES: usize = 256;

/// A body that has arrived in full, with what its headers say about it.
pub struct Body {
    bytes: Vec<u8>,
    /// The `charset` of the Content-Type, or UTF-8 if it has none that we know.
    charset: &'static Encoding,
    is_compressed: bool,
}

impl Body {
    pub fn new(headers: &HeaderMap, bytes: Vec<u8>) -> Self {
        let is_encoded = headers.get(CONTENT_ENCODING).is_some_and(|coding| coding != "identity");
        let is_compressed = is_encoded || bytes.starts_with(GZIP_START);
        Self { bytes, charset: declared_charset(headers).unwrap_or(UTF_8), is_compressed }
    }

    pub fn length(&self) -> usize {
        self.bytes.len()
    }

    /// Decodes the body. A byte-order mark overrides the charset.
    ///
    /// Decoding can triple the size, and parsing may copy the text twice more. So `max_bytes` applies to the text too.
    pub fn text(&self, max_bytes: usize) -> Result<Cow<'_, str>, Problem> {
        let (encoding, mark_length) = Encoding::for_bom(&self.bytes).unwrap_or((self.charset, 0));
        match encoding.decode_without_bom_handling_and_without_replacement(&self.bytes[mark_length..]) {
            Some(text) if text.len() > max_bytes => Err(Problem::text_too_large(max_bytes)),
            Some(text) => Ok(text),
            None if self.is_compressed => Err(compressed()),
            None => Err(Problem::malformed(format!(
                "The body is not valid {}. Send UTF-8, or name its encoding in the header, as in \
                 Content-Type: application/json; charset=windows-1252.",
                encoding.name()
            ))),
        }
    }

    /// Finds the members of a JSON object, or the fields of a form, in the `text` of this body. If it is neither, the
    /// error shows the `example`.
    pub fn pairs<'a>(&self, text: &'a str, example: impl Fn() -> String) -> Result<Pairs<'a>, Problem> {
        if text.trim().is_empty() || is_form(text) {
            return Ok(pairs::query(pairs::trim(text)));
        }
        let text = text.trim();
        pairs::object(text).map_err(|error| {
            if self.is_compressed {
                return compressed();
            }
            let cause = cause(text, &error);
            Problem::malformed(format!("The body is {}. {cause}. Send one such as {}", quoted(text), example()))
        })
    }

    /// Refuses the body of a GET, unless it is the `{}` or `null` that some clients send in place of none.
    pub fn forbid(&self) -> Result<(), Problem> {
        let (start, ..) = self.charset.decode(&self.bytes[..self.length().min(START_BYTES)]);
        let plain: String = start.split_whitespace().collect();
        if self.length() <= START_BYTES && ["", "{}", "null"].contains(&plain.as_str()) {
            return Ok(());
        }
        let advice = "The parameters belong in the URL, after a ?; curl puts them there with -G.";
        Err(Problem::malformed(format!("This GET has the body {}. {advice}", quoted(start.trim()))))
    }
}

fn declared_charset(headers: &HeaderMap) -> Option<&'static Encoding> {
    let media_type: Mime = headers.get(CONTENT_TYPE)?.to_str().ok()?.parse().ok()?;
    Encoding::for_label_no_replacement(media_type.get_param(mime::CHARSET)?.as_str().as_bytes())
}

fn compressed() -> Problem {
    Problem::malformed("The body is compressed, and only a plain body is read. Send it without compression.")
}

fn is_form(text: &str) -> bool {
    let is_in_name = |symbol: char| symbol.is_ascii_alphanumeric() || symbol.is_whitespace() || "_-&+".contains(symbol);
    text.trim_start_matches(is_in_name).starts_with('=') && !text.starts_with("--")
}

/// Explains why `text` is not a JSON object.
fn cause(text: &str, error: &serde_json::Error) -> String {
    let has_bare_names = text.starts_with('{') && text.contains(':') && !text.contains(['"', '\'', '“']);
    if text.contains('\0') {
        // UTF-16 that holds only ASCII is also valid UTF-8, so it gets this far.
        "It has zero bytes, as UTF-16 does. Use UTF-8, or add charset=utf-16le or utf-16be to the Content-Type".into()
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
