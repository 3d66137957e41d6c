//! Which answers are compressed, and a bound on how many at once.

use std::convert::Infallible;

use axum::body::Body;
use axum::http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_LENGTH};
use axum::http::{HeaderMap, HeaderValue, Request};
use axum::response::Response;
use http_body_util::BodyExt;
use tokio::sync::Semaphore;
use tower::ServiceExt;
use tower_http::CompressionLevel;
use tower_http::compression::Compression;
use tower_http::compression::predicate::SizeAbove;

/// Less than a packet gains nothing from compression.
const LEAST_COMPRESSED_BYTES: u64 = 1400;

/// Each compressor holds about a third of a MiB for as long as its client takes. Past this many, answers go plain.
static COMPRESSORS: Semaphore = Semaphore::const_new(64);

/// The lists in a request's `Accept-Encoding`.
pub struct Codings(Vec<HeaderValue>);

impl Codings {
    pub fn of(request: &HeaderMap) -> Self {
        Self(request.get_all(ACCEPT_ENCODING).into_iter().cloned().collect())
    }

    /// The length is read from the header, since the answer to a HEAD has lost its body by now.
    pub fn may_shorten(&self, response: &Response) -> bool {
        let length = || response.headers().get(CONTENT_LENGTH)?.to_str().ok()?.parse::<u64>().ok();
        !self.0.is_empty() && length() >= Some(LEAST_COMPRESSED_BYTES)
    }

    pub async fn compress(self, plain: Response) -> Response {
        let Ok(compressor) = COMPRESSORS.try_acquire() else { return plain };
        let status = plain.status();
        let mut plain = Some(plain);
        let source = tower::service_fn(|_| std::future::ready(Ok::<_, Infallible>(plain.take().unwrap_or_default())));
        let mut wish = Request::new(());
        wish.headers_mut().extend(self.0.into_iter().map(|list| (ACCEPT_ENCODING, list)));
        let gzip = Compression::new(source).quality(CompressionLevel::Fastest).compress_when(SizeAbove::new(0));
        let Ok(mut response) = gzip.oneshot(wish).await;
        // Where the client accepts no coding that we have, the answer was relabelled as 406. We disregard the wish
        // instead, as RFC 9110, 12.4.1 allows.
        *response.status_mut() = status;
        let compressor = response.headers().contains_key(CONTENT_ENCODING).then_some(compressor);
        // The closure only keeps the permit for as long as the body lives.
        response.map(|body| Body::new(body.map_err(move |error| (&compressor, error).1)))
    }
}
