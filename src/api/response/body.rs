//! Bytes as a response.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::body::Body;
use axum::http::header::{ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use http_body::{Frame, SizeHint};
use smallvec::SmallVec;

use super::problem::Problem;

const CHUNK_BYTES: usize = 128 << 10;

/// Room for the headers of every layer.
const USUAL_HEADERS: usize = 12;

/// Compression runs on the async threads. Yielding between chunks keeps one large answer from holding a thread.
struct Chunks {
    rest: [Bytes; 2],
    owes_a_turn: bool,
}

impl http_body::Body for Chunks {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        if self.is_end_stream() {
            return Poll::Ready(None);
        }
        if std::mem::take(&mut self.owes_a_turn) {
            context.waker().wake_by_ref();
            return Poll::Pending;
        }
        self.owes_a_turn = true;
        let [start, end] = &mut self.rest;
        let part = if start.is_empty() { end } else { start };
        Poll::Ready(Some(Ok(Frame::data(part.split_to(part.len().min(CHUNK_BYTES))))))
    }

    fn is_end_stream(&self) -> bool {
        self.rest.iter().all(Bytes::is_empty)
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.rest.iter().map(|part| part.len() as u64).sum())
    }
}

pub fn bytes(content: [Bytes; 2]) -> Response {
    let mut response = Response::new(Body::new(Chunks { rest: content, owes_a_turn: false }));
    *response.headers_mut() = HeaderMap::with_capacity(USUAL_HEADERS);
    response
}

/// Its body has no stated size, or axum would tell a HEAD request that the answer's length is 0.
fn not_modified() -> Response {
    let no_content = futures_util::stream::empty::<Result<Bytes, Infallible>>();
    (StatusCode::NOT_MODIFIED, Body::from_stream(no_content)).into_response()
}

/// The fingerprint in hexadecimal, with no leading zeros. Spelt out by hand, since `format!` is slow.
fn weak_tag(fingerprint: u64) -> SmallVec<[u8; r#"W/"0123456789abcdef""#.len()]> {
    let places = (0..=fingerprint.checked_ilog2().unwrap_or(0) / 4).rev();
    let mut tag = SmallVec::from_slice(b"W/\"");
    tag.extend(places.map(|place| b"0123456789abcdef"[(fingerprint >> (4 * place)) as usize % 16]));
    tag.push(b'"');
    tag
}

/// The lists of tags in a request's `If-None-Match`.
pub struct KnownTags(Vec<HeaderValue>);

impl KnownTags {
    pub fn of(request: &HeaderMap) -> Self {
        Self(request.get_all(IF_NONE_MATCH).into_iter().cloned().collect())
    }

    /// The `content` with an ETag, or 304 if the client has it. The tag is weak because the body may be compressed.
    pub fn reply(
        &self,
        fingerprint: u64,
        content: impl FnOnce() -> Result<[Bytes; 2], Problem>,
    ) -> Result<Response, Problem> {
        let tag = weak_tag(fingerprint);
        let mut known = self.0.iter().filter_map(|list| list.to_str().ok()).flat_map(|list| list.split(','));
        let is_known = known.any(|known| [b"*", &tag[..], &tag[2..]].contains(&known.trim().as_bytes()));
        let mut response = if is_known { not_modified() } else { bytes(content()?) };
        if let Ok(tag) = HeaderValue::from_bytes(&tag) {
            response.headers_mut().insert(ETAG, tag);
        }
        Ok(response)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_tag_is_the_fingerprint_in_hexadecimal() {
        for fingerprint in [0, 15, 16, 0x0123_4567_89ab_cdef, u64::MAX] {
            assert_eq!(super::weak_tag(fingerprint).as_slice(), format!("W/\"{fingerprint:x}\"").as_bytes());
        }
    }
}
