//! The server around the endpoints: settings, listener, layers, log, metrics, pages, shutdown and `maitre ask`.

mod app;
mod ask;
mod compression;
mod connection;
mod cors;
mod health;
mod layers;
mod listener;
mod log;
mod memory;
mod metrics;
mod observe;
mod origins;
mod pages;
mod settings;
mod sources;

use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use tokio::runtime::Builder;

use settings::Command;

/// At exit, the runtime gets this long to drop the requests that were cut off, which is what logs them.
const RUNTIME_SHUTDOWN_TIMEOUT: Duration = Duration::from_millis(100);

/// The whole HTTP service with its default settings, for calling without a socket or merging with other routes.
///
/// # Errors
///
/// A message of one line, if the default settings cannot be used.
pub fn router() -> Result<axum::Router, String> {
    sources::read(&["maitre".into()], &Default::default())
        .map(|settings| app::new(&settings, Default::default()).into_router())
}

/// Runs the `maitre` program: reads the command line and the `MAITRE_*` variables, and serves until a signal ends it.
/// The command `maitre ask` answers one question instead, and ends the process if that is refused.
///
/// The `maitre` binary also sets up its allocator, on which its bound on memory depends. This function does not.
///
/// # Errors
///
/// A message of one line for the operator, if the program cannot do its work.
pub fn run() -> Result<(), String> {
    let arguments: Vec<String> = std::env::args_os().map(|argument| argument.display().to_string()).collect();
    let variables = std::env::vars_os().map(|(name, value)| (name.display().to_string(), value.display().to_string()));
    let settings = sources::read(&arguments, &variables.collect())?;
    if let Some(Command::Ask(ask)) = &settings.command {
        return ask::run(ask, &settings);
    }
    if settings.health_check {
        return health::check(reachable(settings.bind));
    }

    // tokio and the log panic if a thread cannot start, and tokio then waits for ever for those that did. This hook
    // exits instead.
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("maitre: Cannot start threads: {}.", panic.to_string().lines().last().unwrap_or_default());
        std::process::exit(1)
    }));
    let runtime = Builder::new_multi_thread().worker_threads(settings.async_threads()).enable_all().build();
    let runtime = runtime.map_err(|error| format!("Cannot start threads: {error}."))?;
    // Starting the log replaces that panic hook.
    let _log = log::start(settings.log)?;
    if let Some(warning) = memory::limit().and_then(|limit| settings.memory_warning(limit)) {
        tracing::warn!("{warning}");
    }
    let served = runtime.block_on(listener::serve(&settings, |address| {
        // The error is ignored, because a closed standard output is no reason to stop.
        _ = writeln!(std::io::stdout(), "maitre is listening on {address}. Open http://{}/", reachable(address));
    }));
    // Computations that are still running have no client any more, so the process does not wait for them.
    runtime.shutdown_timeout(RUNTIME_SHUTDOWN_TIMEOUT);
    served
}

/// Returns the address at which this machine reaches a server that listens on `address`. `[::]` accepts IPv4 too.
fn reachable(address: SocketAddr) -> SocketAddr {
    if address.ip().is_unspecified() { (Ipv4Addr::LOCALHOST, address.port()).into() } else { address }
}
