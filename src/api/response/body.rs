//! Bytes as a response.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use headers::{ETag, HeaderMapExt, IfNoneMatch};
use http_body::{Frame, SizeHint};

use super::problem::Problem;
use crate::compute::Failure;

/// Room for those that the layers add too.
const USUAL_HEADERS: usize = 12;

/// A stream would lose the length, and joining the parts would copy them.
struct Parts([Bytes; 2]);

impl http_body::Body for Parts {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        Poll::Ready(self.0.iter_mut().find(|part| !part.is_empty()).map(|part| Ok(Frame::data(std::mem::take(part)))))
    }

    fn is_end_stream(&self) -> bool {
        self.0.iter().all(Bytes::is_empty)
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.0.iter().map(|part| part.len() as u64).sum())
    }
}

pub fn bytes(content: [Bytes; 2]) -> Response {
    let mut response = Response::new(Body::new(Parts(content)));
    *response.headers_mut() = HeaderMap::with_capacity(USUAL_HEADERS);
    response
}

/// Its body has no stated size, or axum would tell a HEAD request that the answer's length is 0.
fn not_modified() -> Response {
    let no_content = futures_util::stream::empty::<Result<Bytes, Infallible>>();
    (StatusCode::NOT_MODIFIED, Body::from_stream(no_content)).into_response()
}

/// A request's `If-None-Match`.
pub struct KnownTags(Option<IfNoneMatch>);

impl KnownTags {
    pub fn of(request: &HeaderMap) -> Self {
        Self(request.typed_get())
    }

    /// The `content` with an ETag, or 304 if the client has it. The tag is weak because the body may be compressed.
    pub fn reply(
        &self,
        fingerprint: u64,
        content: impl FnOnce() -> Result<[Bytes; 2], Problem>,
    ) -> Result<Response, Problem> {
        let tag: ETag = format!("W/\"{fingerprint:x}\"").parse().map_err(|_| Failure::Crashed)?;
        let is_known = self.0.as_ref().is_some_and(|known| !known.precondition_passes(&tag));
        let mut response = if is_known { not_modified() } else { bytes(content()?) };
        response.headers_mut().typed_insert(tag);
        Ok(response)
    }
}
