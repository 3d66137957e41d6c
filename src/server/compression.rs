//! Wraps tower-http's `CompressionLayer`, to decide which answers are compressed, how many at once, and on which
//! threads.

use std::sync::{Arc, LazyLock};

use axum::BoxError;
use axum::body::{Body, Bytes, HttpBody};
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH};
use axum::http::{Extensions, HeaderMap, StatusCode, Version};
use axum::response::Response;
use futures_util::stream::try_unfold;
use http_body_util::BodyExt;
use tokio::runtime::Handle;
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::compute::{MemoryPool, Reservation};

/// An answer below this size fits into one packet, and so gains nothing from compression.
const MIN_COMPRESSED_BYTES: u64 = 1400;

/// A thread is given back after it has produced this much output, which takes about a millisecond.
const CHUNK_BYTES: usize = 32 << 10;

/// The memory of one compressor. It is held until the client has read the whole answer.
const COMPRESSOR_BYTES: usize = 440 << 10;

/// Caps how many answers are being compressed at once. Further ones are sent uncompressed.
static COMPRESSORS: Semaphore = Semaphore::const_new(64);

/// One permit for each thread that may compress at once. There are as many as the runtime has async threads.
static THREADS: LazyLock<Semaphore> = LazyLock::new(|| Semaphore::new(Handle::current().metrics().num_workers()));

/// The right to run one compressor, and the memory that is reserved for it.
type CompressorPermit = Arc<(SemaphorePermit<'static>, Reservation)>;

fn try_acquire_compressor(transit: &MemoryPool) -> Option<CompressorPermit> {
    Some(Arc::new((COMPRESSORS.try_acquire().ok()?, transit.reserve_buffer(COMPRESSOR_BYTES).ok()?)))
}

/// A record of a response before the compression layer, so that two of the layer's changes can be undone. If the client
/// accepts no coding that we have, the layer sets the status to 406; we send the answer uncompressed instead, as RFC
/// 9110, 12.4.1 allows. And for a HEAD, the layer would compress the empty body into one that is not empty.
#[derive(Clone)]
struct Original {
    status: StatusCode,
    is_empty: bool,
    permit: Option<CompressorPermit>,
}

/// Decides whether a response may be compressed, and records what it was for [`after_layer`].
pub fn before_layer<B: HttpBody>(mut response: Response<B>, transit: &MemoryPool) -> Response<B> {
    // The length is read from the header, since the answer to a HEAD has lost its body by now.
    let length = response.headers().get(CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
    let permit = if length >= Some(MIN_COMPRESSED_BYTES) { try_acquire_compressor(transit) } else { None };
    let original = Original { status: response.status(), is_empty: response.body().is_end_stream(), permit };
    response.extensions_mut().insert(original);
    response
}

/// The predicate for the layer, which compresses only the responses that [`before_layer`] allowed.
pub fn has_permit(_: StatusCode, _: Version, _: &HeaderMap, extensions: &Extensions) -> bool {
    extensions.get().is_some_and(|original: &Original| original.permit.is_some())
}

/// Restores what the layer should not have changed, and moves its compressing off the async threads.
pub fn after_layer(response: Response<impl HttpBody<Data = Bytes, Error = BoxError> + Send + 'static>) -> Response {
    let mut response = response.map(Body::new);
    let Some(Original { status, is_empty, permit }) = response.extensions_mut().remove() else { return response };
    *response.status_mut() = status;
    if !response.headers().contains_key(CONTENT_ENCODING) {
        return response;
    }
    response.map(|body| if is_empty { Body::empty() } else { read_on_blocking_threads(body, permit) })
}

/// The layer compresses while its body is read, which would stall an async thread. So the body is read on blocking
/// threads, one chunk at a time, and a slow client holds no thread in between.
fn read_on_blocking_threads(body: Body, permit: Option<CompressorPermit>) -> Body {
    Body::from_stream(try_unfold((Some(body), permit), async |(rest, permit)| -> Result<_, BoxError> {
        let Some(body) = rest else { return Ok(None) };
        let thread = THREADS.acquire().await?;
        let chunk = tokio::task::spawn_blocking(move || {
            let _thread = thread;
            Handle::current().block_on(read_chunk(body))
        });
        let (bytes, rest) = chunk.await??;
        Ok(Some((bytes, (rest, permit))))
    }))
}

/// Returns the next chunk, and also the rest of the body unless it has ended.
async fn read_chunk(mut body: Body) -> Result<(Vec<u8>, Option<Body>), axum::Error> {
    let mut bytes = Vec::new();
    while bytes.len() < CHUNK_BYTES {
        let Some(frame) = body.frame().await else { return Ok((bytes, None)) };
        bytes.extend_from_slice(frame?.data_ref().map_or(&[], |data| data));
    }
    Ok((bytes, Some(body)))
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;
    use std::thread;

    use futures_util::{StreamExt, stream};

    use super::*;

    #[test]
    fn past_the_first_few_a_compressor_needs_room_in_transit() {
        let transit = MemoryPool::new(2 * COMPRESSOR_BYTES as u64);
        let permits: Vec<CompressorPermit> = std::iter::from_fn(|| try_acquire_compressor(&transit)).collect();
        assert_eq!((permits.len(), transit.bytes_in_use()), (4 + 2, 2 * COMPRESSOR_BYTES));
        drop(permits);
        assert_eq!(transit.bytes_in_use(), 0);
    }

    #[tokio::test]
    async fn a_compressed_body_is_read_whole_and_on_another_thread() {
        let ours = thread::current().id();
        let parts = stream::iter(0..=255).map(move |byte: u8| {
            assert_ne!(thread::current().id(), ours);
            Ok::<_, Infallible>(vec![byte; 1000])
        });
        let read = read_on_blocking_threads(Body::from_stream(parts), None).collect().await.unwrap().to_bytes();
        assert_eq!(read, (0..=255).flat_map(|byte: u8| [byte; 1000]).collect::<Vec<_>>());
    }
}
