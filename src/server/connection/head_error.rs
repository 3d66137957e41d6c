//! Answers a request whose head (its request line and headers) could not be read, and so never reaches the router.

use std::time::SystemTime;

use axum::body::Body;
use axum::extract::Request;
use axum::http::{Method, StatusCode, Uri};
use http_body_util::BodyExt;
use tower::ServiceExt;

use super::head::Head;
use crate::api::response::{Code, Problem};
use crate::compute::Failure;
use crate::server::layers::Stack;
use crate::server::observe::RequestLine;

/// The maximum size of the request line and the headers together. It is also the most that a connection buffers.
pub const MAX_HEAD_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeadError {
    Slow,
    Long,
    Malformed,
    /// The head needs a larger buffer, and the memory pool has none left.
    OutOfMemory,
}

impl HeadError {
    pub fn of(error: &hyper::Error) -> Option<Self> {
        error.is_parse().then(|| if error.is_parse_too_large() { Self::Long } else { Self::Malformed })
    }

    pub fn problem(self, url: &str) -> Problem {
        match self {
            Self::Slow => {
                let detail = "The headers did not arrive in time. Send them all at once.";
                Problem::new(StatusCode::REQUEST_TIMEOUT, Code::Timeout, detail)
            }
            Self::Long => {
                let limit = MAX_HEAD_BYTES >> 10;
                let detail = format!("The maximum is {limit} KiB and 100 lines for the URL and headers. Send less.");
                Problem::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE, Code::TooLarge, detail)
            }
            Self::OutOfMemory => Failure::MemoryPoolFull.into(),
            Self::Malformed => Problem::malformed(match forbidden_symbol(url) {
                Some(' ') => "The URL holds a space. Leave it out, or write it as %20.".into(),
                Some('"') => "The URL holds a quotation mark. Leave it out: no value needs quotes.".into(),
                Some(symbol) => format!("The URL holds {symbol:?}, which no value needs. Leave it out."),
                None => "The request is not HTTP/1.1. Use plain http://, and check the URL and the headers.".into(),
            }),
        }
    }

    /// Returns the bytes of the HTTP response. A made-up request carries the problem through the usual layers, so that
    /// it is logged and gets the usual headers.
    pub async fn answer(self, head: Head, error_service: Stack) -> Vec<u8> {
        let (method, url) = head.request_line();
        let mut request = Request::new(Body::empty());
        *request.method_mut() = if method == "HEAD" { Method::HEAD } else { Method::GET };
        *request.headers_mut() = head.headers;
        request.extensions_mut().insert(self.problem(&url));
        request.extensions_mut().insert(RequestLine::new(&method, &url));
        let Ok(response) = error_service.oneshot(request).await;
        let (head, body) = response.into_parts();
        let body = body.collect().await.unwrap_or_default().to_bytes();

        let date = httpdate::fmt_http_date(SystemTime::now());
        let mut text = format!("HTTP/1.1 {}\r\ndate: {date}\r\nconnection: close\r\n", head.status);
        for (name, value) in &head.headers {
            text += &format!("{name}: {}\r\n", value.to_str().unwrap_or_default());
        }
        [text.as_bytes(), b"\r\n", &body].concat()
    }
}

/// Finds the first ASCII character of `url` that hyper does not allow in its part, the path or the query.
fn forbidden_symbol(url: &str) -> Option<char> {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let first = |start: &str, part: &str| {
        part.chars().find(|symbol| symbol.is_ascii() && Uri::try_from(format!("{start}{symbol}")).is_err())
    };
    first("/", path).or_else(|| first("/?", query))
}
