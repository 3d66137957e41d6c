//! A TCP stream with what hyper lacks: a time limit on sending, word of its progress, room for our own answer to a
//! request that it cannot parse, and a close that does not destroy the last answer.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::http::HeaderValue;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep, timeout};

use super::phase::Progress;
use super::unreadable::OriginSearch;

/// Closing a socket with unread input resets it, and the client may lose our answer. So input is drained this long.
const LINGER: Duration = Duration::from_secs(2);

pub struct Socket {
    stream: TcpStream,
    send_timeout: Duration,
    /// Runs from the first time that the client is slow to take the current answer.
    send_timer: Option<Pin<Box<Sleep>>>,
    progress: Progress,
    /// None where any origin is allowed.
    search: Option<OriginSearch>,
}

/// hyper answers what it cannot parse with a 4xx of no content, and says so within 100 bytes. None of ours is empty.
fn is_empty_error(bytes: &[u8]) -> bool {
    const NO_CONTENT: &[u8] = b"\r\ncontent-length: 0\r\n";
    bytes.starts_with(b"HTTP/1.1 4") && bytes.windows(NO_CONTENT.len()).take(100).any(|part| part == NO_CONTENT)
}

impl Socket {
    pub fn new(stream: TcpStream, send_timeout: Duration, progress: Progress, search: Option<OriginSearch>) -> Self {
        _ = stream.set_nodelay(true);
        Self { stream, send_timeout, send_timer: None, progress, search }
    }

    /// Of the last request, where it matters and was seen.
    pub fn origin(&self) -> Option<HeaderValue> {
        self.search.as_ref()?.found.clone()
    }

    /// hyper stops reading at its limit, and `Origin` comes after a long URL.
    pub async fn read_on_for_origin(&mut self) {
        let Some(search) = &mut self.search else { return };
        let read_on = async {
            let mut bytes = vec![0; 4096];
            while !search.is_over {
                let Ok(length @ 1..) = self.stream.read(&mut bytes).await else { return };
                search.read(&bytes[..length]);
            }
        };
        _ = timeout(LINGER, read_on).await;
    }

    pub async fn close(mut self, last_word: &[u8]) {
        let close = async {
            self.stream.write_all(last_word).await?;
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
        let heard = &buffer.filled()[before..];
        let is_new_request = !heard.is_empty() && self.progress.heard();
        if let Some(search) = &mut self.search {
            if is_new_request {
                *search = OriginSearch::default();
            }
            search.read(heard);
        }
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Socket {
    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        parts: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let first: &[u8] = parts.first().map_or(&[], |part| part);
        if is_empty_error(first) {
            return Poll::Ready(Ok(first.len()));
        }
        let Poll::Ready(written) = Pin::new(&mut self.stream).poll_write_vectored(context, parts) else {
            let limit = self.send_timeout;
            ready!(self.send_timer.get_or_insert_with(|| Box::pin(sleep(limit))).as_mut().poll(context));
            return Poll::Ready(Err(io::ErrorKind::TimedOut.into()));
        };
        if first.starts_with(b"HTTP/1.") {
            self.send_timer = None;
        }
        Poll::Ready(written)
    }

    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    /// hyper calls this when it has written all that it holds. TCP has nothing to flush.
    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.progress.flushed();
        Poll::Ready(Ok(()))
    }

    /// Left to [`Socket::close`].
    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
