//! Everything around the endpoints: settings, the listener, middleware, metrics, pages and shutdown.

mod app;
mod compression;
mod connection;
mod health;
mod listener;
mod log;
mod memory;
mod metrics;
mod middleware;
mod observe;
mod origins;
mod pages;
mod settings;
mod sources;
mod swagger;

use std::io::Write;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

/// Time for the requests that are cut off at the end to be dropped, and so logged.
const LAST_DROPS: Duration = Duration::from_millis(100);

/// The whole service with its default settings, for calling without a socket.
pub fn router() -> Result<axum::Router, String> {
    sources::read(&["maitre".into()], &Default::default())
        .map(|settings| app::new(&settings, Default::default()).into_router())
}

/// Does what the command line asks. An error is one line for the operator.
pub fn run() -> Result<(), String> {
    let arguments: Vec<String> = std::env::args_os().map(|argument| argument.display().to_string()).collect();
    let variables = std::env::vars_os().map(|(name, value)| (name.display().to_string(), value.display().to_string()));
    let settings = sources::read(&arguments, &variables.collect())?;
    if settings.health_check {
        return health::check(reachable(settings.bind));
    }

    let no_threads = |error| format!("Cannot start threads: {error}.");
    log::start(settings.log).map_err(no_threads)?;
    let mut threads = tokio::runtime::Builder::new_multi_thread();
    if std::env::var_os("TOKIO_WORKER_THREADS").is_none() {
        // With only one thread a core, a client or a proxy on the same cores leaves them idle a tenth of the time.
        threads.worker_threads(settings::cores() + 1);
    }
    // No more threads than workers: the allocator keeps freed memory for each thread that ever held it.
    let runtime = threads.max_blocking_threads(settings.capacity().threads()).enable_all().build();
    let runtime = runtime.map_err(no_threads)?;
    let served = runtime.block_on(listener::serve(&settings, |address| {
        // A closed standard output is no reason to stop.
        _ = writeln!(std::io::stdout(), "maitre is listening on {address}. Open http://{}/", reachable(address));
    }));
    // Work that nobody waits for any more is not worth waiting for.
    runtime.shutdown_timeout(LAST_DROPS);
    log::finish();
    served
}

/// Where this machine finds a server that listens on `address`.
fn reachable(address: SocketAddr) -> SocketAddr {
    match address {
        _ if !address.ip().is_unspecified() => address,
        SocketAddr::V4(_) => (Ipv4Addr::LOCALHOST, address.port()).into(),
        SocketAddr::V6(_) => (Ipv6Addr::LOCALHOST, address.port()).into(),
    }
}
