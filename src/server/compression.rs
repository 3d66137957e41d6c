//! Which answers are compressed, and a bound on how many at once.

use std::sync::Arc;

use axum::body::Body;
use axum::http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, VARY};
use axum::http::{Extensions, HeaderMap, StatusCode, Version};
use axum::response::Response;
use http_body::Body as _;
use http_body_util::BodyExt;
use tokio::sync::{Semaphore, SemaphorePermit};
use tower_http::CompressionLevel;
use tower_http::compression::{CompressionBody, CompressionLayer, Predicate};

/// Less than a packet gains nothing from compression.
const LEAST_COMPRESSED_BYTES: u64 = 1400;

/// Each compressor holds about a third of a MiB for as long as its client takes. Past this many, answers go plain.
static COMPRESSORS: Semaphore = Semaphore::const_new(64);

/// Goes with a response from [`before`] through the [`layer`] to [`after`]. The default, a plain 200, is left off.
#[derive(Clone, Default)]
struct Ticket {
    status: StatusCode,
    compressor: Option<Arc<SemaphorePermit<'static>>>,
}

pub fn before(mut response: Response) -> Response {
    // On every response, so that it depends neither on the load nor on whether the client gets 200 or 304.
    response.headers_mut().append(VARY, ACCEPT_ENCODING.into());
    let is_large = response.body().size_hint().lower() >= LEAST_COMPRESSED_BYTES;
    let compressor = is_large.then(|| COMPRESSORS.try_acquire().ok()).flatten().map(Arc::new);
    if compressor.is_some() || response.status() != StatusCode::OK {
        let ticket = Ticket { status: response.status(), compressor };
        response.extensions_mut().insert(ticket);
    }
    response
}

pub fn layer() -> CompressionLayer<impl Predicate> {
    let has_compressor = |_: StatusCode, _: Version, _: &HeaderMap, marks: &Extensions| {
        marks.get::<Ticket>().is_some_and(|ticket| ticket.compressor.is_some())
    };
    CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(has_compressor)
}

pub fn after(mut response: Response<CompressionBody<Body>>) -> Response {
    let Ticket { status, compressor } = response.extensions_mut().remove().unwrap_or_default();
    // Where the client accepts no coding that we have, the layer relabels the answer as 406. We disregard the wish
    // instead, as RFC 9110, 12.4.1 allows.
    *response.status_mut() = status;
    let compressor = compressor.filter(|_| response.headers().contains_key(CONTENT_ENCODING));
    // The closure only keeps the permit for as long as the body lives.
    response.map(|body| Body::new(body.map_err(move |error| (&compressor, error).1)))
}
