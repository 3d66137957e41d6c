//! A request id, a log line and the metrics for every request.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::extract::Request;
use axum::http::{HeaderName, HeaderValue, Method, Uri};
use axum::response::Response;
use smallvec::SmallVec;

use super::metrics::{Metrics, Routes};
use crate::api::response::Code;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// As nginx logs a client who left before the answer.
const CLIENT_LEFT: u16 = 499;

const MOST_ID_BYTES: usize = 64;
const MOST_LOGGED_BYTES: usize = 400;

pub struct Observer {
    routes: Routes,
    /// Starts at random, so that replicas and restarts do not repeat ids.
    next_id: AtomicU64,
}

impl Observer {
    pub fn new(metrics: Arc<Metrics>, paths: &[String]) -> Self {
        Self { routes: Routes::new(metrics, paths), next_id: RandomState::new().hash_one(()).into() }
    }

    pub fn begin(&self, request: &Request) -> Record<'_> {
        let fresh_id = || itoa::Buffer::new().format(self.next_id.fetch_add(1, Ordering::Relaxed)).as_bytes().into();
        let id = request.headers().get(REQUEST_ID).map(HeaderValue::as_bytes).filter(|id| is_plain(id));
        Record {
            routes: &self.routes,
            id: id.map_or_else(fresh_id, Into::into),
            method: request.method().clone(),
            uri: request.uri().clone(),
            start: Instant::now(),
            status: CLIENT_LEFT,
            code: None,
        }
    }
}

/// Reports when dropped, so that a request whose client leaves is reported too.
pub struct Record<'a> {
    routes: &'a Routes,
    id: SmallVec<[u8; MOST_ID_BYTES]>,
    method: Method,
    uri: Uri,
    start: Instant,
    status: u16,
    code: Option<Code>,
}

impl Record<'_> {
    pub fn end(mut self, response: &mut Response) {
        self.status = response.status().as_u16();
        self.code = response.extensions().get().copied();
        if let Ok(id) = HeaderValue::from_bytes(&self.id) {
            response.headers_mut().insert(REQUEST_ID, id);
        }
    }
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let time = self.start.elapsed();
        self.routes.record(self.uri.path(), self.status, self.code, time);
        let uri = self.uri.path_and_query().map_or("", |uri| uri.as_str());
        tracing::info!(
            id = str::from_utf8(&self.id).unwrap_or_default(),
            method = start_of(self.method.as_str()),
            uri = start_of(uri),
            status = self.status,
            micros = time.as_micros() as u64,
        );
    }
}

fn start_of(text: &str) -> &str {
    (0..=MOST_LOGGED_BYTES).rev().find_map(|end| text.get(..end.min(text.len()))).unwrap_or_default()
}

/// A client's id is kept only if it is short and plain.
fn is_plain(id: &[u8]) -> bool {
    (1..=MOST_ID_BYTES).contains(&id.len())
        && id.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte))
}
