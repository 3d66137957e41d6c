//! A request id, a log line and the metrics for every request.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Context, Poll};
use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderName, HeaderValue, Method, Response, Uri};
use futures_util::future::BoxFuture;
use tower::{Layer, Service};

use super::metrics::Metrics;
use crate::api::response::Code;

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// As nginx logs a client who left before the answer.
const CLIENT_LEFT: u16 = 499;

const MOST_LOGGED_BYTES: usize = 400;

struct Shared {
    metrics: Arc<Metrics>,
    /// Starts at random, so that replicas and restarts do not repeat ids.
    next_id: AtomicU64,
}

#[derive(Clone)]
pub struct Observer<S> {
    shared: Arc<Shared>,
    inner: S,
}

impl Observer<()> {
    pub fn new(metrics: Arc<Metrics>) -> Self {
        Self { shared: Arc::new(Shared { metrics, next_id: RandomState::new().hash_one(()).into() }), inner: () }
    }
}

impl<S> Layer<S> for Observer<()> {
    type Service = Observer<S>;

    fn layer(&self, inner: S) -> Observer<S> {
        Observer { shared: self.shared.clone(), inner }
    }
}

/// Reports when dropped, so that a request whose client leaves is reported too.
struct Record {
    shared: Arc<Shared>,
    id: HeaderValue,
    method: Method,
    uri: Uri,
    route: Option<MatchedPath>,
    start: Instant,
    status: u16,
    code: Option<Code>,
}

impl Drop for Record {
    fn drop(&mut self) {
        let time = self.start.elapsed();
        self.shared.metrics.record(
            self.route.as_ref().map_or("unknown", MatchedPath::as_str),
            self.status,
            self.code,
            time,
        );
        let uri = self.uri.path_and_query().map_or("", |uri| uri.as_str());
        tracing::info!(
            id = self.id.to_str().unwrap_or_default(),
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
fn is_plain(id: &&HeaderValue) -> bool {
    (1..=64).contains(&id.len())
        && id.as_bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte))
}

impl<S, B> Service<Request> for Observer<S>
where
    S: Service<Request, Response = Response<B>, Future: Send + 'static>,
{
    type Response = Response<B>;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Response<B>, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let fresh_id = || self.shared.next_id.fetch_add(1, Ordering::Relaxed).into();
        let mut record = Record {
            shared: self.shared.clone(),
            id: request.headers().get(REQUEST_ID).filter(is_plain).cloned().unwrap_or_else(fresh_id),
            method: request.method().clone(),
            uri: request.uri().clone(),
            route: request.extensions().get().cloned(),
            start: Instant::now(),
            status: CLIENT_LEFT,
            code: None,
        };
        let response = self.inner.call(request);
        Box::pin(async move {
            let mut response = response.await?;
            let record = &mut record;
            record.status = response.status().as_u16();
            record.code = response.extensions().get().copied();
            response.headers_mut().insert(REQUEST_ID, record.id.clone());
            Ok(response)
        })
    }
}
