//! Serves one client's connection, from its first byte to its close.

mod exchange;
mod head;
mod head_error;
mod phase;
mod socket;

use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;
use tokio::net::TcpStream;
use tokio::sync::{Notify, watch};

use super::app::App;
use super::settings::Settings;
pub use head_error::HeadError;
use head_error::MAX_HEAD_BYTES;
use phase::{Progress, TimedOut, Timeouts};
use socket::Socket;

/// The settings and the signals that all connections share.
pub struct Connections {
    /// Each notification closes the connection that has been idle longest, or else the next one to become idle.
    pub evict_idle: Notify,
    /// Notified whenever a connection has closed, and so has freed a file descriptor.
    pub closed: Notify,
    app: App,
    http: http1::Builder,
    timeouts: Timeouts,
    send_timeout: Duration,
}

impl Connections {
    pub fn new(app: App, settings: &Settings) -> Self {
        let mut http = http1::Builder::new();
        // hyper's header timeout is turned off, because it cannot tell an idle client from a slow one. `Progress` can.
        http.header_read_timeout(None).max_buf_size(MAX_HEAD_BYTES).max_header_size(MAX_HEAD_BYTES);
        // A client that closes only its sending half is treated as gone. Until we write, it looks just like one that
        // has left, and under overload we would otherwise compute for the many clients that have left.
        http.half_close(false);
        Self {
            evict_idle: Notify::new(),
            closed: Notify::new(),
            app,
            http,
            timeouts: Timeouts { head: settings.read_seconds, idle: settings.idle_seconds },
            send_timeout: settings.send_seconds,
        }
    }

    pub async fn serve(&self, stream: TcpStream, mut stopping: watch::Receiver<()>) {
        let progress = Progress::new();
        let mut socket = Socket::new(stream, self.send_timeout, progress.clone(), self.app.transit.clone());
        let service =
            hyper::service::service_fn(|request| exchange::answer(self.app.service.clone(), request, progress.clone()));
        let mut connection = self.http.serve_connection(TokioIo::new(&mut socket), service);
        let conversation = async {
            tokio::select! {
                biased;
                ended = &mut connection => return ended,
                _ = stopping.changed() => std::pin::Pin::new(&mut connection).graceful_shutdown(),
            }
            (&mut connection).await
        };
        let head_error = tokio::select! {
            biased;
            ended = conversation => ended.err().as_ref().and_then(HeadError::of),
            timed_out = progress.timed_out(&self.timeouts, &self.evict_idle) => match timed_out {
                TimedOut::Head => Some(HeadError::Slow),
                // There is no unread input to drain, so the connection can be dropped at once.
                TimedOut::Idle => return,
            },
        };
        drop(connection);
        let mut error_response = Vec::new();
        if let Some(head_error) = socket.is_out_of_memory.then_some(HeadError::OutOfMemory).or(head_error) {
            if matches!(head_error, HeadError::Long | HeadError::OutOfMemory) {
                socket.read_rest_of_head().await;
            }
            error_response = head_error.answer(socket.take_head(), self.app.error_service.clone()).await;
        }
        socket.close(&error_response).await;
    }
}
