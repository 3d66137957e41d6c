//! A TCP stream with the three things that hyper lacks: a time limit on sending, problem+json for a request that it
//! cannot parse, and a close that does not destroy the last answer.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::http::StatusCode;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep, timeout};

use crate::api::response::{PROBLEM_JSON, Problem};

/// Closing a socket with unread input resets it, and the client may lose our answer. So input is drained this long.
const LINGER: Duration = Duration::from_secs(2);

pub struct Socket {
    stream: TcpStream,
    send_timeout: Duration,
    /// Runs from the first time that the client is slow to take the current answer.
    send_timer: Option<Pin<Box<Sleep>>>,
    owes_an_answer: bool,
}

/// hyper answers what it cannot parse with a 4xx of no content. None of ours is empty.
fn is_empty_error(bytes: &[u8]) -> bool {
    const NO_CONTENT: &[u8] = b"\r\ncontent-length: 0\r\n";
    bytes.starts_with(b"HTTP/1.1 4") && bytes.windows(NO_CONTENT.len()).take(100).any(|part| part == NO_CONTENT)
}

impl Socket {
    pub fn new(stream: TcpStream, send_timeout: Duration) -> Self {
        _ = stream.set_nodelay(true);
        Self { stream, send_timeout, send_timer: None, owes_an_answer: false }
    }

    /// Whether the client spoke last.
    pub fn owes_an_answer(&self) -> bool {
        self.owes_an_answer
    }

    /// Sends `last_word`, if there is one, and closes.
    pub async fn close(mut self, last_word: Option<Problem>, any_origin: bool) {
        let close = async {
            if let Some(problem) = last_word {
                tracing::info!(status = problem.status, "unreadable request");
                let status = StatusCode::from_u16(problem.status).unwrap_or_default();
                let body = serde_json::to_string(&problem)?;
                let cors = if any_origin { "access-control-allow-origin: *\r\n" } else { "" };
                let headers = format!("content-type: {PROBLEM_JSON}\r\ncontent-length: {}\r\n{cors}", body.len());
                self.stream
                    .write_all(format!("HTTP/1.1 {status}\r\n{headers}connection: close\r\n\r\n{body}").as_bytes())
                    .await?;
            }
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
        self.owes_an_answer |= buffer.filled().len() > before;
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
            self.owes_an_answer = true;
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
        self.owes_an_answer = false;
        Poll::Ready(written)
    }

    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    /// Left to [`Socket::close`].
    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
