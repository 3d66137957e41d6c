//! The outermost layer, which gives every request an id, a tracing span, a log line and its metrics.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::Next;
use axum::response::Response;
use rustc_hash::FxHashSet;
use tracing::{Instrument, Level};

use super::log::UNFILTERED_TARGET;
use super::metrics::Metrics;
use crate::api::response::Code;

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
pub const TRACEPARENT: HeaderName = HeaderName::from_static("traceparent");

const PROBES: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

/// The status that is logged for a client who left before the answer, as in nginx.
const CLIENT_LEFT: u16 = 499;

const MAX_ID_BYTES: usize = 64;
const MAX_LOGGED_BYTES: usize = 400;

pub struct Observer {
    metrics: Arc<Metrics>,
    /// The paths that may be metric labels. Any other is counted as `unknown`, so no request can add a label.
    routes: FxHashSet<String>,
    /// The counter starts at a random number, so that replicas and restarts do not repeat ids.
    next_id: AtomicU64,
}

impl Observer {
    pub fn new(metrics: Arc<Metrics>, routes: &[String]) -> Arc<Self> {
        let next_id = RandomState::new().hash_one(()).into();
        Arc::new(Self { metrics, routes: routes.iter().cloned().collect(), next_id })
    }
}

/// The method and the URL as they are logged. The made-up request for an unreadable head carries the real ones as an
/// extension.
#[derive(Clone)]
pub struct RequestLine {
    method: String,
    uri: String,
}

impl RequestLine {
    pub fn new(method: &str, uri: &str) -> Self {
        let start =
            |text: &str| (0..=MAX_LOGGED_BYTES.min(text.len())).rev().find_map(|end| Some(text.get(..end)?.into()));
        Self { method: start(method).unwrap_or_default(), uri: start(uri).unwrap_or_default() }
    }
}

pub async fn observe(State(observer): State<Arc<Observer>>, mut request: Request, next: Next) -> Response {
    let mut record = Record::begin(&observer, &mut request);
    let Record { id, line: RequestLine { method, uri }, trace_id, .. } = &record;
    let span = tracing::error_span!(target: UNFILTERED_TARGET, "request", id, method, uri, trace_id);
    let mut response = next.run(request).instrument(span).await;
    record.status = response.status().as_u16();
    record.code = response.extensions().get().copied();
    response.headers_mut().extend(HeaderValue::try_from(&record.id).map(|id| (REQUEST_ID, id)));
    response
}

/// Writes the log line and the metrics when it is dropped, so that a request whose client leaves is reported too.
struct Record<'a> {
    observer: &'a Observer,
    id: String,
    trace_id: Option<String>,
    line: RequestLine,
    start: Instant,
    status: u16,
    code: Option<Code>,
}

impl<'a> Record<'a> {
    fn begin(observer: &'a Observer, request: &mut Request) -> Self {
        let line = request.extensions_mut().remove().unwrap_or_else(|| {
            RequestLine::new(request.method().as_str(), request.uri().path_and_query().map_or("", |uri| uri.as_str()))
        });
        let header = |name| request.headers().get(name)?.to_str().ok();
        let fresh_id = || observer.next_id.fetch_add(1, Ordering::Relaxed).to_string();
        let id = header(REQUEST_ID).filter(|id| is_plain(id)).map_or_else(fresh_id, Into::into);
        let trace_id = header(TRACEPARENT).and_then(trace_id).map(Into::into);
        Self { observer, id, trace_id, line, start: Instant::now(), status: CLIENT_LEFT, code: None }
    }
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let Self { observer, id, trace_id, line: RequestLine { method, uri }, status, .. } = &*self;
        let time = self.start.elapsed();
        let route = uri.split('?').next().filter(|path| observer.routes.contains(*path)).unwrap_or("unknown");
        let code = self.code.and_then(|code| Some(serde_json::json!(code).as_str()?.to_owned()));
        observer.metrics.record(route, *status, code.as_deref(), time);

        let micros = time.as_micros() as u64;
        // tracing needs a constant level, so each level has its own call.
        macro_rules! log {
            ($level:expr) => {
                tracing::event!($level, id, method, uri, status, micros, code, trace_id)
            };
        }
        match status {
            503 => log!(Level::WARN),
            500.. => log!(Level::ERROR),
            200 if PROBES.contains(&route) => log!(Level::DEBUG),
            _ => log!(Level::INFO),
        }
    }
}

/// Whether a client's request id is short and plain enough to be kept.
fn is_plain(id: &str) -> bool {
    (1..=MAX_ID_BYTES).contains(&id.len())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}

/// Returns the trace id of a valid header. By W3C Trace Context, 3.2, the parts are version, trace id, parent id and
/// flags, and only later versions may add more.
fn trace_id(traceparent: &str) -> Option<&str> {
    let is_hex = |part: &str, length| part.len() == length && part.bytes().all(|it| b"0123456789abcdef".contains(&it));
    let is_id = |part: &str, length| is_hex(part, length) && part.bytes().any(|digit| digit != b'0');
    let parts: Vec<&str> = traceparent.splitn(5, '-').collect();
    let [version, trace, parent, flags, ref more @ ..] = parts[..] else { return None };
    let is_version = is_hex(version, 2) && version != "ff" && (version != "00" || more.is_empty());
    (is_version && is_id(trace, 32) && is_id(parent, 16) && is_hex(flags, 2)).then_some(trace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_valid_traceparent_gives_a_trace_id() {
        let (trace, parent) = ("4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7");
        for text in [format!("00-{trace}-{parent}-01"), format!("01-{trace}-{parent}-00-more")] {
            assert_eq!(trace_id(&text), Some(trace));
        }
        for text in [
            format!("ff-{trace}-{parent}-01"),
            format!("00-{trace}-{parent}-01-more"),
            format!("00-{trace}-{parent}"),
            format!("00-{trace}-{parent}-1"),
            format!("00-{trace}0-{parent}-01"),
            format!("00-{}-{parent}-01", trace.to_uppercase()),
            format!("00-{:032}-{parent}-01", 0),
            format!("00-{trace}-{:016}-01", 0),
        ] {
            assert_eq!(trace_id(&text), None, "{text}");
        }
    }
}
