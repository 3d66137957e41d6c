//! A bare axum service for benches/compare.py: fixed bytes, through a log line and the layers that maitre has.
//!
//! usage: bare PORT BODY

use std::error::Error;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use axum::extract::Request;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, VARY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderName, HeaderValue};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::any;
use axum::{Router, ServiceExt};
use bytes::Bytes;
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

static NEXT_ID: AtomicU64 = AtomicU64::new(0);

async fn log(request: Request, next: Next) -> Response {
    let (id, start) = (NEXT_ID.fetch_add(1, Ordering::Relaxed), Instant::now());
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let mut response = next.run(request).instrument(tracing::info_span!("request", id, %method, %uri)).await;
    tracing::info!(id, %method, %uri, status = response.status().as_u16(), micros = start.elapsed().as_micros());
    response.headers_mut().insert(HeaderName::from_static("x-request-id"), id.into());
    response
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let [_, port, body] = &std::env::args().collect::<Vec<_>>()[..] else { return Err("usage: bare PORT BODY".into()) };
    let (writer, _flush) = tracing_appender::non_blocking(std::io::stderr());
    tracing_subscriber::fmt().with_env_filter("info").with_writer(writer).with_target(false).init();

    let body = Bytes::from(body.clone());
    let answer = any(async || (HEADERS.clone(), body));
    let service = ServiceBuilder::new()
        .layer(from_fn(log))
        .layer(SetResponseHeaderLayer::overriding(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
        .layer(CorsLayer::new().allow_origin(Any).expose_headers(EXPOSED.map(HeaderName::from_static)).vary([]))
        .layer(CompressionLayer::new())
        .layer(SetResponseHeaderLayer::appending(VARY, HeaderValue::from_static("accept-encoding")))
        .layer(CatchPanicLayer::new())
        .service(Router::new().route("/{*path}", answer));
    let listener = tokio::net::TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    Ok(axum::serve(listener, ServiceExt::<Request>::into_make_service(service)).await?)
}
