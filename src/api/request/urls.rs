//! Reads and checks the URLs in a batch.

use std::fmt;

use axum::http::Uri;
use axum::http::uri::PathAndQuery;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, SeqAccess, Visitor};
use utoipa::ToSchema;

use super::deserializer::to_serde;
use super::pairs;
use crate::error::Error;
use crate::error::value::ValueError;
use crate::text::{did_you_mean, grouped, quoted};

/// The characters that are percent-encoded here, as a browser would do before it sent the URL.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

/// Paths with their queries. A single path may also be sent as a string.
#[derive(ToSchema)]
pub struct Urls(Vec<String>);

impl Urls {
    pub const MAX_COUNT: usize = 1000;
    /// The maximum length of all the URLs of a batch together, as they were sent.
    pub const MAX_BYTES: usize = 4 << 20;

    /// Parses the URLs, each of which must ask one of the `routes` for JSON.
    pub fn checked(self, routes: &[String]) -> Result<Vec<Uri>, Error> {
        let check = |(number, url): (usize, String)| {
            address(pairs::trim(&url), routes).map_err(|fault| {
                let good = "Send only paths under /v1/ that give JSON, with no host, such as \"/v1/expectation?n=8\"";
                Error::invalid("requests", format!("Request {number} is {}, which {fault}{good}.", quoted(&url)))
            })
        };
        (1..).zip(self.0).map(check).collect()
    }
}

/// Parses one URL. The error is a clause that fits after "which" in the message, and ends with a space.
fn address(url: &str, routes: &[String]) -> Result<Uri, String> {
    // The fragment is cut off first. A `Uri` would keep its bytes alive, and no memory reservation counts them.
    let url = url.split('#').next().unwrap_or_default();
    let (path, url) = url.split_once('?').map_or((url.trim_end(), url.trim_end()), |(path, _)| (path, url));
    if !routes.iter().any(|route| route == path) {
        return Err(format!("no batch can hold. {}", did_you_mean(path, routes.iter().map(String::as_str))));
    }
    let address = PathAndQuery::try_from(utf8_percent_encode(url, ESCAPED).to_string());
    let address = address.map_err(|_| "is too long for a URL. ")?;
    if pairs::query(address.query().unwrap_or_default()).iter().any(pairs::asks_for_csv) {
        return Err("asks for CSV. ".into());
    }
    Ok(address.into())
}

impl<'de> Deserialize<'de> for Urls {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_string(UrlsVisitor).map(Self)
    }
}

fn too_long<E: de::Error>(most: usize, unit: &str) -> E {
    let limit = format!("The maximum is {} {unit} in a batch. Send fewer requests", grouped(most as u64));
    to_serde(ValueError::TooLong(limit))
}

struct UrlsVisitor;

impl<'de> Visitor<'de> for UrlsVisitor {
    type Value = Vec<String>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an array")
    }

    /// Reads a `text` that is one URL, or a JSON array of them.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<String>, E> {
        let text = pairs::trim(text);
        if text.len() > Urls::MAX_BYTES {
            return Err(too_long(Urls::MAX_BYTES, "bytes of requests"));
        }
        if !text.starts_with('[') {
            return Ok(vec![text.into()]);
        }
        let mut json = serde_json::Deserializer::from_str(text);
        match json.deserialize_seq(self).and_then(|urls| json.end().map(|()| urls)) {
            Ok(urls) if urls.len() > Urls::MAX_COUNT => Err(too_long(Urls::MAX_COUNT, "requests")),
            Ok(urls) => Ok(urls),
            Err(_) => Err(E::custom("is not an array of strings. Send one such as [\"/v1/expectation?n=8\"]")),
        }
    }

    /// Keeps at most one URL more than a batch may hold, which is enough to refuse it. A million empty strings would
    /// take many times the memory of their text.
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<String>, A::Error> {
        let urls = std::iter::from_fn(|| items.next_element().transpose()).take(Urls::MAX_COUNT + 1);
        let urls = urls.collect::<Result<_, _>>()?;
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(urls)
    }
}
