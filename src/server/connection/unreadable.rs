//! The answer to a request that never reached the router.

use std::time::SystemTime;

use axum::http::{HeaderValue, StatusCode};
use axum::response::IntoResponse;
use http_body_util::BodyExt;

use crate::api::response::{Code, Problem};
use crate::server::origins::Origins;

/// The request line and the headers together; also the most that a connection buffers.
pub const MOST_HEAD_BYTES: usize = 64 << 10;

/// Room for the header's name, a scheme, the longest name in the DNS and a port.
const MOST_ORIGIN_LINE_BYTES: usize = 320;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    Slow,
    Long,
    Malformed,
}

impl Fault {
    pub fn of(error: &hyper::Error) -> Option<Self> {
        error.is_parse().then(|| if error.is_parse_too_large() { Self::Long } else { Self::Malformed })
    }

    fn problem(self) -> Problem {
        match self {
            Self::Slow => {
                let detail = "The headers did not arrive in time. Send them all at once.";
                Problem::new(StatusCode::REQUEST_TIMEOUT, Code::Timeout, detail)
            }
            Self::Long => {
                let limit = MOST_HEAD_BYTES >> 10;
                let detail = format!("The limit is {limit} KiB and 100 lines for the URL and headers. Send less.");
                Problem::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE, Code::TooLarge, detail)
            }
            Self::Malformed => Problem::malformed(
                "The request is not HTTP/1.1. Use plain http://, and write a space in the URL as %20.",
            ),
        }
    }

    /// The response as it goes on the wire, with the CORS headers that any other request from `origin` gets.
    pub async fn answer(self, allowed: &Origins, origin: Option<HeaderValue>) -> Vec<u8> {
        let (mut head, body) = self.problem().into_response().into_parts();
        allowed.allow(origin, &mut head.headers);
        let body = body.collect().await.unwrap_or_default().to_bytes();
        tracing::info!(status = head.status.as_u16(), "unreadable request");

        let date = httpdate::fmt_http_date(SystemTime::now());
        let mut text = format!("HTTP/1.1 {}\r\ndate: {date}\r\n", head.status);
        for (name, value) in &head.headers {
            text += &format!("{name}: {}\r\n", value.to_str().unwrap_or_default());
        }
        text += &format!("content-length: {}\r\nconnection: close\r\n\r\n", body.len());
        [text.as_bytes(), &body].concat()
    }
}

/// Looks for `Origin` in a head as it passes, since hyper keeps nothing of one that it refuses.
#[derive(Default)]
pub struct OriginSearch {
    line: Vec<u8>,
    pub found: Option<HeaderValue>,
    pub is_over: bool,
}

impl OriginSearch {
    pub fn read(&mut self, bytes: &[u8]) {
        const NAME: &[u8] = b"origin:";
        for &byte in bytes {
            if self.is_over {
                return;
            } else if byte == b'\n' {
                let line = self.line.split_at_checked(NAME.len()).filter(|(name, _)| name.eq_ignore_ascii_case(NAME));
                self.found = line.and_then(|(_, value)| HeaderValue::from_bytes(value.trim_ascii()).ok());
                self.is_over = self.found.is_some() || self.line.trim_ascii().is_empty();
                self.line.clear();
            } else if self.line.len() < MOST_ORIGIN_LINE_BYTES {
                self.line.push(byte);
            }
        }
    }
}
