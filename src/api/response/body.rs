//! Builds a response from finished bytes, with an ETag where the client may cache it.

use std::convert::Infallible;

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use headers::{ETag, HeaderMapExt, IfNoneMatch};

use super::problem::Problem;
use crate::compute::Failure;

/// The header map starts with this capacity, which is enough for the headers that the layers add too.
const USUAL_HEADERS: usize = 12;

pub fn bytes(content: Bytes) -> Response {
    let mut response = Response::new(Body::from(content));
    *response.headers_mut() = HeaderMap::with_capacity(USUAL_HEADERS);
    response
}

/// Builds a 304. Its body is a stream of unknown size, or axum would tell a HEAD request that the length is 0.
fn not_modified() -> Response {
    let no_content = futures_util::stream::empty::<Result<Bytes, Infallible>>();
    (StatusCode::NOT_MODIFIED, Body::from_stream(no_content)).into_response()
}

/// The ETags in a request's `If-None-Match`, which name the answers that the client already has.
pub struct ClientEtags(Option<IfNoneMatch>);

impl ClientEtags {
    pub fn of(request: &HeaderMap) -> Self {
        Self(request.typed_get())
    }

    /// Responds with the `content` and its ETag, or with 304 if the client has it. The tag is weak because the body may
    /// be compressed.
    pub fn reply(
        &self,
        fingerprint: u64,
        content: impl FnOnce() -> Result<Bytes, Problem>,
    ) -> Result<Response, Problem> {
        let tag: ETag = format!("W/\"{fingerprint:x}\"").parse().map_err(|_| Failure::Crashed)?;
        let is_known = self.0.as_ref().is_some_and(|known| !known.precondition_passes(&tag));
        let mut response = if is_known { not_modified() } else { bytes(content()?) };
        response.headers_mut().typed_insert(tag);
        Ok(response)
    }
}
