//! Accepts connections, and shuts down gracefully. `axum::serve` is not used, because it would wait for ever on a
//! half-sent header.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use futures_util::FutureExt;
use signal_hook::consts::SIGINT;
use socket2::SockRef;
use tokio::net::{TcpListener, TcpSocket};
use tokio::sync::{Semaphore, watch};
use tokio::time::timeout;

use super::app;
use super::connection::Connections;
use super::health::Readiness;
use super::settings::Settings;

/// The listen backlog is never shorter than this, which is the standard library's.
const MIN_BACKLOG: usize = 128;

/// After a failed accept, we wait up to this long for a connection to close, instead of spinning on the error.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// The exit code with which a shell reports a process that Ctrl-C ended.
const INTERRUPTED: i32 = 128 + SIGINT;

/// Serves until SIGTERM or Ctrl-C and through the drain, then lets the requests in flight finish.
pub(super) async fn serve(settings: &Settings, on_start: impl FnOnce(SocketAddr)) -> Result<(), String> {
    let readiness = Readiness::default();
    let connections = Arc::new(Connections::new(app::new(settings, readiness.clone()), settings));
    let cannot_listen =
        |error| format!("Cannot listen on {}: {error}. Choose another address with --bind.", settings.bind);
    let listener = listen(settings.bind, settings.connections.max(MIN_BACKLOG) as u32).map_err(cannot_listen)?;
    let no_signals = |error| format!("Cannot listen for signals: {error}.");
    let signal = stop_signal().map_err(no_signals)?;
    on_start(listener.local_addr().map_err(cannot_listen)?);

    let stopping = watch::Sender::new(());
    let drain = async {
        signal.await;
        // A second signal cuts the drain short.
        let again = stop_signal()?;
        readiness.start_draining();
        _ = timeout(settings.drain_seconds, again).await;
        Ok(())
    };
    tokio::select! {
        () = accept(listener, connections, settings.connections, stopping.subscribe()) => {}
        drained = drain => drained.map_err(no_signals)?,
    }
    // From here on, Ctrl-C ends the process at once. This handler needs no runtime, so it also works while the log is
    // flushed.
    signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::new(AtomicBool::new(true)))
        .map_err(no_signals)?;
    stopping.send_replace(());
    _ = timeout(settings.shutdown_seconds, stopping.closed()).await;
    Ok(())
}

/// Opens the listening socket. `[::]` listens on both IPv4 and IPv6, or on IPv4 alone if the machine has no IPv6.
fn listen(address: SocketAddr, backlog: u32) -> io::Result<TcpListener> {
    let is_everywhere = address.ip() == Ipv6Addr::UNSPECIFIED;
    let open = || {
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        if is_everywhere {
            SockRef::from(&socket).set_only_v6(false)?;
        }
        // Reusing the address lets a restarted server bind at once. On Windows it would let two servers share a port.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(address)?;
        socket.listen(backlog)
    };
    match open() {
        Err(error) if is_everywhere && error.kind() != io::ErrorKind::AddrInUse => {
            listen((Ipv4Addr::UNSPECIFIED, address.port()).into(), backlog)
        }
        opened => opened,
    }
}

/// Accepts connections until this future is dropped.
async fn accept(
    listener: TcpListener,
    connections: Arc<Connections>,
    max_connections: usize,
    stopping: watch::Receiver<()>,
) {
    let slots = Arc::new(Semaphore::new(max_connections));
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // The process has most likely run out of file descriptors, so an idle connection has to free one.
            _ = evict_until(&connections, timeout(ACCEPT_PAUSE, connections.closed.notified())).await;
            continue;
        };
        let slot = match slots.clone().try_acquire_owned() {
            Ok(slot) => Some(slot),
            Err(_) => evict_until(&connections, slots.clone().acquire_owned()).await.ok(),
        };
        let connections = connections.clone();
        let stopping = stopping.clone();
        tokio::spawn(async move {
            let _slot = slot;
            connections.serve(stream, stopping).await;
            connections.closed.notify_waiters();
        });
    }
}

/// Asks one idle connection to close, and waits until `done` completes.
async fn evict_until<T>(connections: &Connections, done: impl Future<Output = T>) -> T {
    connections.evict_idle.notify_one();
    let output = done.await;
    // If no connection has taken the notification, it is withdrawn, so that none is closed needlessly later.
    connections.evict_idle.notified().now_or_never();
    output
}

/// Returns a future that waits for SIGTERM or Ctrl-C. The handlers are installed at once, so no later signal is missed.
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
