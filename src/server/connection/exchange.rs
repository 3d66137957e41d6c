//! Passes one request from hyper to the service, and tracks its progress on the connection.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::http::header::CONNECTION;
use axum::http::{HeaderValue, Request, Response};
use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use http_body_util::BodyExt;
use hyper::body::Incoming;
use tower::ServiceExt;

use super::phase::Progress;
use crate::server::layers::Stack;

pub(super) async fn answer(
    service: Stack,
    request: Request<Incoming>,
    progress: Progress,
) -> Result<Response<impl Body<Data = Bytes, Error = axum::Error>>, Infallible> {
    let has_body = !request.body().is_end_stream();
    let answering = progress.on_request(has_body);
    let tracked = |body| axum::body::Body::new(TrackedBody { body, progress: progress.clone() });
    let request = request.map(|body| if has_body { tracked(body) } else { axum::body::Body::empty() });
    let mut response = service.oneshot(request).await?;
    // If part of the body is unread, the next request cannot be found. hyper then closes the connection, but would not
    // tell the client so.
    if !progress.is_answering() {
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    // The closure exists only to own `answering`, so that the phase lasts until hyper drops the body.
    Ok(response.map(|body| body.map_err(move |error| (&answering, error).1)))
}

/// Wraps a request's body, and records when it has been read to its end.
struct TrackedBody {
    body: Incoming,
    progress: Progress,
}

impl Body for TrackedBody {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        if frame.is_none() {
            self.progress.on_body_read();
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
