//! Builds the response to a batch. The answers in it are JSON already, and are copied in as they are.

use std::sync::Arc;

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::Response;
use bytes::{Buf, BufMut};

use super::{JSON, Problem, body};
use crate::compute::{Failure, MemoryPool, Reservation};
use crate::engine::refusal::Refusal;

/// The space that is kept for each entry. It holds the JSON around an answer, or an error in place of the answer.
const NOTICE_BYTES: usize = 320;

pub struct BatchWriter<'a> {
    bytes: Vec<u8>,
    /// The number of entries that have not been written yet.
    open: usize,
    /// The size of the URLs. One reservation covers them and the response, so that neither can take the memory that the
    /// other needs.
    request_bytes: usize,
    transit: &'a MemoryPool,
    reservation: Reservation,
}

impl<'a> BatchWriter<'a> {
    pub const MAX_BYTES: usize = 16 << 20;

    pub fn new(requests: usize, request_bytes: usize, transit: &'a MemoryPool) -> Result<Self, Failure> {
        let room = requests * NOTICE_BYTES;
        let reservation = transit.reserve(request_bytes + room)?;
        let mut bytes = Vec::with_capacity(room);
        bytes.extend_from_slice(br#"{"answers":["#);
        Ok(Self { bytes, open: requests, request_bytes, transit, reservation })
    }

    /// Adds the next answer. If that does not fit, an error is written in its place, and is also returned.
    pub fn add(&mut self, status: StatusCode, body: impl Buf) -> Result<(), Problem> {
        let needed = self.bytes.len() + body.remaining() + self.open * NOTICE_BYTES;
        let room = if needed > Self::MAX_BYTES {
            Err(Problem::batch_too_large(Self::MAX_BYTES))
        } else {
            self.transit.grow(&mut self.reservation, self.request_bytes + needed).map_err(Problem::from)
        };
        match &room {
            Ok(()) => self.write(status, body),
            Err(refusal) => self.refuse(refusal),
        }
        room
    }

    fn refuse(&mut self, problem: &Problem) {
        self.write(problem.status_code(), &serde_json::to_vec(problem).unwrap_or_default()[..]);
    }

    fn write(&mut self, status: StatusCode, body: impl Buf) {
        for part in [r#"{"status":"#, status.as_str(), r#","body":"#] {
            self.bytes.extend_from_slice(part.as_bytes());
        }
        self.bytes.put(body);
        self.bytes.pop_if(|last| *last == b'\n');
        self.open -= 1;
        self.bytes.extend_from_slice(if self.open > 0 { b"}," } else { b"}" });
    }

    /// Closes the list and returns the response. Entries not yet written get the error for a missed deadline.
    pub fn finish(mut self) -> Response {
        while self.open > 0 {
            self.refuse(&Failure::Refused(Refusal::Cancelled).into());
        }
        self.bytes.extend_from_slice(b"]}\n");
        let mut response = body::bytes(Arc::new(self.reservation).attach_to(self.bytes.into()));
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(JSON));
        response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        response
    }
}

#[cfg(test)]
mod tests {
    use http_body_util::BodyExt;
    use serde_json::Value;

    use super::*;

    #[tokio::test]
    async fn each_notice_fits_the_room_that_is_kept_for_it_and_memory_is_held_until_the_bytes_go() {
        let transit = MemoryPool::new(1 << 20);
        let _other = transit.reserve(1 << 19).unwrap();
        let mut answers = BatchWriter::new(4, 0, &transit).unwrap();
        for length in [BatchWriter::MAX_BYTES, 1 << 19, 1 << 16] {
            let added = answers.add(StatusCode::OK, format!("\"{}\"\n", "x".repeat(length)).as_bytes());
            assert_eq!(added.is_ok(), length == 1 << 16);
        }
        let bytes = answers.finish().into_body().collect().await.unwrap().to_bytes();
        let written: Value = serde_json::from_slice(&bytes).unwrap();
        let entries = written["answers"].as_array().unwrap();
        let codes: Vec<_> = entries.iter().map(|it| it["body"]["code"].as_str()).collect();
        assert_eq!(codes, [Some("too-large"), Some("busy"), None, Some("timeout")]);
        assert!(entries.iter().all(|it| it["status"] == 200 || it.to_string().len() + 20 < NOTICE_BYTES));
        assert!(transit.bytes_in_use() >= (1 << 19) + bytes.len());
        drop(bytes);
        assert_eq!(transit.bytes_in_use(), 1 << 19);
    }
}
