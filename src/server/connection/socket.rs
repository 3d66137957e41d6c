//! Wraps a TCP stream to add what hyper lacks: a timeout for sending, reports of progress, our own error response to a
//! request that it cannot parse, and a close that does not destroy the last response.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep, timeout};

use super::head::Head;
use super::head_error::MAX_HEAD_BYTES;
use super::phase::Progress;
use crate::compute::{MemoryPool, Reservation};

/// Closing a socket with unread input resets it, and the client may lose our answer. So input is drained this long.
const LINGER: Duration = Duration::from_secs(2);

/// A head above this size makes hyper grow its read buffer, and so needs a reservation in the memory pool.
const MAX_SHORT_HEAD_BYTES: usize = 8000;

pub struct Socket {
    stream: TcpStream,
    send_timeout: Duration,
    /// The timer for `send_timeout`. It starts when a write of the current response first has to wait for the client.
    send_timer: Option<Pin<Box<Sleep>>>,
    progress: Progress,
    head: Head,
    transit: MemoryPool,
    /// The memory for hyper's larger buffer. It is reserved when a head turns out to be long, and released after the
    /// response.
    long_head: Option<Reservation>,
    /// True if we stopped reading because there was no memory left for a long head.
    pub is_out_of_memory: bool,
}

impl Socket {
    pub fn new(stream: TcpStream, send_timeout: Duration, progress: Progress, transit: MemoryPool) -> Self {
        _ = stream.set_nodelay(true);
        let (head, long_head) = Default::default();
        Self { stream, send_timeout, send_timer: None, progress, head, transit, long_head, is_out_of_memory: false }
    }

    /// Takes the head of the request that hyper refused. It is empty if that request began before the previous response
    /// was sent.
    pub fn take_head(&mut self) -> Head {
        if self.progress.is_in_head() { std::mem::take(&mut self.head) } else { Head::default() }
    }

    /// Reads on after hyper has stopped at its maximum size. The headers that the error response needs come after a
    /// long URL.
    pub async fn read_rest_of_head(&mut self) {
        let read_rest = async {
            let mut bytes = vec![0; 4096];
            while !self.head.is_complete {
                let Ok(length @ 1..) = self.stream.read(&mut bytes).await else { return };
                self.head.read(&bytes[..length]);
            }
        };
        _ = timeout(LINGER, read_rest).await;
    }

    pub async fn close(mut self, error_response: &[u8]) {
        let close = async {
            self.stream.write_all(error_response).await?;
            self.stream.shutdown().await?;
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await
        };
        _ = timeout(LINGER, close).await;
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        ready!(Pin::new(&mut self.stream).poll_read(context, buffer))?;
        let received = &buffer.filled()[before..];
        if !received.is_empty() && self.progress.on_bytes_read() {
            self.head = Head::default();
        }
        self.head.read(received);
        if self.head.length > MAX_SHORT_HEAD_BYTES && self.long_head.is_none() && self.progress.is_in_head() {
            self.long_head = self.transit.reserve_buffer(MAX_HEAD_BYTES).ok();
            self.is_out_of_memory = self.long_head.is_none();
        }
        Poll::Ready(if self.is_out_of_memory { Err(io::ErrorKind::OutOfMemory.into()) } else { Ok(()) })
    }
}

impl AsyncWrite for Socket {
    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        parts: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if !self.progress.is_responding() {
            // Between our responses, hyper writes only its own empty response to a head that it cannot parse. That is
            // discarded, since we send a better one.
            return Poll::Ready(Ok(parts.iter().map(|part| part.len()).sum()));
        }
        let Poll::Ready(written) = Pin::new(&mut self.stream).poll_write_vectored(context, parts) else {
            let limit = self.send_timeout;
            ready!(self.send_timer.get_or_insert_with(|| Box::pin(sleep(limit))).as_mut().poll(context));
            return Poll::Ready(Err(io::ErrorKind::TimedOut.into()));
        };
        Poll::Ready(written)
    }

    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    /// hyper calls this when it has written all that it holds. TCP has nothing to flush.
    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        // hyper stops watching for the client to leave while it holds bytes past the request, such as a stray CRLF. It
        // still calls this on each turn, so the watch is kept here.
        if self.progress.is_answering()
            && self.stream.poll_peek(context, &mut ReadBuf::new(&mut [0]))? == Poll::Ready(0)
        {
            return Poll::Ready(Err(io::ErrorKind::UnexpectedEof.into()));
        }
        if self.progress.on_flush() {
            self.send_timer = None;
            self.long_head = None;
        }
        Poll::Ready(Ok(()))
    }

    /// Does nothing, because [`Socket::close`] may still have an error response to write.
    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
