//! Accepting connections, and shutting down. `axum::serve` would wait for ever on a half-sent header.

use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::StatusCode;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::sync::{Semaphore, watch};
use tower::ServiceExt;

use super::settings::Settings;
use super::socket::Socket;
use crate::api::response::{Code, Problem};

/// The request line and the headers together; also the most that a connection buffers.
const MOST_HEAD_BYTES: usize = 64 << 10;

/// Serves until SIGTERM or Ctrl-C, then lets the requests in flight finish.
pub async fn serve(router: Router, settings: &Settings, on_start: impl FnOnce(SocketAddr)) -> Result<(), String> {
    let cannot_listen =
        |error| format!("Cannot listen on {}: {error}. Choose another address with --bind.", settings.bind);
    let listener = TcpListener::bind(settings.bind).await.map_err(cannot_listen)?;
    let mut signal = pin!(stop_signal().map_err(|error| format!("Cannot listen for signals: {error}."))?);
    on_start(listener.local_addr().map_err(cannot_listen)?);

    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(settings.read_seconds);
    http.max_buf_size(MOST_HEAD_BYTES).max_header_size(MOST_HEAD_BYTES);
    let places = Arc::new(Semaphore::new(settings.connections));
    let stopping = watch::Sender::new(());
    let any_origin = settings.cors_origins.0.is_none();
    loop {
        let accept = async { (places.clone().acquire_owned().await, listener.accept().await) };
        let (place, accepted) = tokio::select! {
            next = accept => next,
            () = &mut signal => break,
        };
        let Ok((stream, _)) = accepted else {
            // Out of file descriptors, most likely. Some will be closed soon.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let http = http.clone();
        let router = router.clone();
        let stopping = stopping.subscribe();
        let mut socket = Socket::new(stream, settings.send_seconds);
        tokio::spawn(async move {
            let _place = place;
            let _in_flight = stopping.clone();
            let fault = converse(&http, &mut socket, router, stopping).await.err();
            let last_word = fault.filter(|_| socket.owes_an_answer()).as_ref().and_then(unread_request);
            socket.close(last_word, any_origin).await;
        });
    }
    drop(listener);
    stopping.send_replace(());
    _ = tokio::time::timeout(settings.shutdown_seconds, stopping.closed()).await;
    Ok(())
}

async fn converse(
    http: &http1::Builder,
    socket: &mut Socket,
    router: Router,
    mut stopping: watch::Receiver<()>,
) -> hyper::Result<()> {
    let service = hyper::service::service_fn(move |request| router.clone().oneshot(request));
    let mut connection = pin!(http.serve_connection(TokioIo::new(socket), service));
    tokio::select! {
        biased;
        ended = &mut connection => return ended,
        _ = stopping.changed() => connection.as_mut().graceful_shutdown(),
    }
    connection.await
}

/// The error for a request that never reached the router.
fn unread_request(error: &hyper::Error) -> Option<Problem> {
    Some(if error.is_timeout() {
        Problem::new(
            StatusCode::REQUEST_TIMEOUT,
            Code::Timeout,
            "The headers did not arrive in time. Send them all at once.",
        )
    } else if error.is_parse_too_large() {
        let detail =
            format!("The limit is {} KiB and 100 lines for the URL and headers. Send less.", MOST_HEAD_BYTES >> 10);
        Problem::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE, Code::TooLarge, detail)
    } else if error.is_parse() {
        Problem::malformed("The request is not HTTP/1.1. Use plain http://, and write a space in the URL as %20.")
    } else {
        return None;
    })
}

/// The handlers are in place when this returns, so no signal after the start line is missed.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}
