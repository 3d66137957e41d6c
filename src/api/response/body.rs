//! Bytes as a response.

use std::convert::Infallible;

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use headers::{ETag, HeaderMapExt, IfNoneMatch};

use super::problem::Problem;
use crate::compute::Failure;

/// Room for those that the layers add too.
const USUAL_HEADERS: usize = 12;

pub fn bytes(content: Bytes) -> Response {
    let mut response = Response::new(Body::from(content));
    *response.headers_mut() = HeaderMap::with_capacity(USUAL_HEADERS);
    response
}

/// Its body has no stated size, or axum would tell a HEAD request that the answer's length is 0.
fn not_modified() -> Response {
    let no_content = futures_util::stream::empty::<Result<Bytes, Infallible>>();
    (StatusCode::NOT_MODIFIED, Body::from_stream(no_content)).into_response()
}

/// A request's `If-None-Match`.
pub struct ClientEtags(Option<IfNoneMatch>);

impl ClientEtags {
    pub fn of(request: &HeaderMap) -> Self {
        Self(request.typed_get())
    }

    /// The `content` with an ETag, or 304 if the client has it. The tag is weak because the body may be compressed.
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
