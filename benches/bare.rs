//! A bare axum service for benches/compare.py: fixed bytes, through the layers that maitre has.
//!
//! usage: bare PORT BODY

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::extract::{Request, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, VARY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::Response;
use axum::routing::any;
use axum::{Router, ServiceExt};
use bytes::Bytes;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use tower::ServiceBuilder;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::cors::{Any, CorsLayer};
use tower_http::set_header::SetResponseHeaderLayer;
use tracing::Instrument;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

static HEADERS: [(HeaderName, HeaderValue); 4] = [
    (CONTENT_TYPE, HeaderValue::from_static("application/json")),
    (CACHE_CONTROL, HeaderValue::from_static("public, max-age=86400")),
    (ETAG, HeaderValue::from_static("W/\"0123456789abcdef\"")),
    (HeaderName::from_static("cache-status"), HeaderValue::from_static("maitre; hit")),
];
const EXPOSED: [&str; 5] = ["cache-status", "content-disposition", "etag", "retry-after", "x-request-id"];

type Label<T> = [(&'static str, T); 1];

struct Observer {
    next_id: AtomicU64,
    requests: Family<(Label<String>, Label<u16>), Counter>,
    latency: Family<Label<String>, Histogram>,
}

/// As maitre's first layer: a request id, a span, a log line and the metrics.
async fn observe(State(observer): State<Arc<Observer>>, request: Request, next: Next) -> Response {
    let (id, start) = (observer.next_id.fetch_add(1, Ordering::Relaxed).to_string(), Instant::now());
    let (method, uri) = (request.method().to_string(), request.uri().to_string());
    let route = [("route", request.uri().path().to_owned())];
    let mut response = next.run(request).instrument(tracing::info_span!("request", id, method, uri)).await;
    let (status, time) = (response.status().as_u16(), start.elapsed());
    observer.latency.get_or_create(&route).observe(time.as_secs_f64());
    observer.requests.get_or_create(&(route, [("status", status)])).inc();
    tracing::info!(id, method, uri, status, micros = time.as_micros() as u64);
    response.headers_mut().extend(HeaderValue::try_from(id).map(|id| (HeaderName::from_static("x-request-id"), id)));
    response
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let [_, port, body] = &std::env::args().collect::<Vec<_>>()[..] else { return Err("usage: bare PORT BODY".into()) };
    let (writer, _flush) = tracing_appender::non_blocking(std::io::stderr());
    tracing_subscriber::fmt().with_env_filter("info").with_writer(writer).with_target(false).init();

    let observer = Observer {
        // Ids of as many digits as maitre's.
        next_id: AtomicU64::new(u64::MAX / 2),
        requests: Family::default(),
        latency: Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.000_25, 4.0, 10))),
    };
    let body = Bytes::from(body.clone());
    let answer = any(async || (HEADERS.clone(), body));
    let service = ServiceBuilder::new()
        .layer(from_fn_with_state(Arc::new(observer), observe))
        .layer(SetResponseHeaderLayer::overriding(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
        .layer(CorsLayer::new().allow_origin(Any).expose_headers(EXPOSED.map(HeaderName::from_static)).vary([]))
        .layer(CompressionLayer::new())
        .layer(SetResponseHeaderLayer::appending(VARY, HeaderValue::from_static("accept-encoding")))
        .layer(CatchPanicLayer::new())
        .service(Router::new().route("/{*path}", answer));
    let listener = tokio::net::TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    Ok(axum::serve(listener, ServiceExt::<Request>::into_make_service(service)).await?)
}
