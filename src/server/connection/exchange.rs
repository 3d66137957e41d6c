//! Passes one request from hyper to the service, and tracks its progress on the connection.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};

use axum::http::header::CONNECTION;
use axum::http::{HeaderValue, Request, Response};
use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use http_body_util::BodyExt;
use hyper::body::Incoming;
use tower::ServiceExt;

use super::phase::Answering;
use crate::server::layers::Stack;

pub(super) async fn answer(
    service: Stack,
    request: Request<Incoming>,
    answering: Answering,
) -> Result<Response<impl Body<Data = Bytes, Error = axum::Error>>, Infallible> {
    let is_read = (!request.body().is_end_stream()).then(Arc::<AtomicBool>::default);
    let request = request.map(|body| {
        is_read.clone().map(|is_read| axum::body::Body::new(TrackedBody { body, is_read })).unwrap_or_default()
    });
    let mut response = service.oneshot(request).await?;
    // If part of the body is unread, the next request cannot be found. hyper then closes the connection, but would not
    // tell the client so.
    if is_read.is_some_and(|is_read| !is_read.load(Ordering::Relaxed)) {
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    // The closure exists only to own `answering`, so that the phase lasts until hyper drops the body.
    Ok(response.map(|body| body.map_err(move |error| (&answering, error).1)))
}

/// Wraps a request's body, and records whether it was read to its end.
struct TrackedBody {
    body: Incoming,
    is_read: Arc<AtomicBool>,
}

impl Body for TrackedBody {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        self.is_read.store(frame.is_none(), Ordering::Relaxed);
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
