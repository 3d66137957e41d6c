//! Notes the request line and a few headers as the bytes of a request's head arrive. hyper keeps nothing of a head that
//! it refuses, and our error response and the log need these.

use axum::http::header::ORIGIN;
use axum::http::{HeaderMap, HeaderName, HeaderValue};

use crate::server::observe::{REQUEST_ID, TRACEPARENT};

/// The most that is kept of a line, which is enough for any of the `KEPT_HEADERS` and for an ordinary URL.
const MAX_LINE_BYTES: usize = 2048;

const KEPT_HEADERS: [HeaderName; 3] = [ORIGIN, REQUEST_ID, TRACEPARENT];

#[derive(Default)]
pub struct Head {
    first_line: Option<Vec<u8>>,
    /// The start of the line that is arriving.
    line: Vec<u8>,
    pub headers: HeaderMap,
    pub length: usize,
    pub is_complete: bool,
}

impl Head {
    pub fn read(&mut self, bytes: &[u8]) {
        let mut parts = bytes.split_inclusive(|byte| *byte == b'\n');
        while !self.is_complete
            && let Some(part) = parts.next()
        {
            self.length += part.len();
            self.line.extend_from_slice(&part[..part.len().min(MAX_LINE_BYTES - self.line.len())]);
            if part.ends_with(b"\n") {
                self.end_line();
            }
        }
    }

    fn end_line(&mut self) {
        let line = self.line.trim_ascii();
        if line.is_empty() {
            // An empty line ends the head, unless it comes before the request line.
            self.is_complete = self.first_line.is_some();
        } else if self.first_line.is_none() {
            self.first_line = Some(line.into());
        } else if let Some(colon) = line.iter().position(|byte| *byte == b':')
            && let Some(name) = KEPT_HEADERS.into_iter().find(|name| line[..colon].eq_ignore_ascii_case(name.as_ref()))
            && let Ok(value) = HeaderValue::from_bytes(line[colon + 1..].trim_ascii())
        {
            self.headers.entry(name).or_insert(value);
        }
        self.line.clear();
    }

    /// Returns the method and the URL, which may hold spaces. Both are empty if the head does not begin like a request.
    pub fn request_line(&self) -> (String, String) {
        let line = String::from_utf8_lossy(self.first_line.as_ref().unwrap_or(&self.line));
        let line = line.rsplit_once(" HTTP/").map_or(&*line, |(start, _)| start);
        let words = line.split_once(' ').filter(|(method, _)| method.bytes().all(|byte| byte.is_ascii_alphabetic()));
        words.map(|(method, url)| (method.into(), url.into())).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_head_reads_the_same_however_it_is_cut() {
        let text = b"\r\nGET /a b HTTP/1.0\r\nhost: x\r\nORIGIN: https://a.example\r\n\r\nx-request-id: body\r\n";
        for length in 1..=text.len() {
            let mut head = Head::default();
            text.chunks(length).for_each(|part| head.read(part));
            assert_eq!(head.request_line(), ("GET".into(), "/a b".into()));
            assert!(head.is_complete && head.headers.len() == 1 && head.headers[ORIGIN] == "https://a.example");
        }
    }
}
