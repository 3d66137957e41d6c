//! GET /healthz and /readyz, and the client that lets a container check itself without a shell.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::Extension;
use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use utoipa::ToSchema;

use crate::api::response::{Code, JSON, PROBLEM_JSON, Problem};

const TIMEOUT: Duration = Duration::from_secs(2);

#[derive(serde::Serialize, ToSchema)]
struct Health {
    /// Always `ok`.
    status: &'static str,
    /// The release that is running.
    version: &'static str,
}

const HEALTH: Health = Health { status: "ok", version: env!("CARGO_PKG_VERSION") };

/// Whether the server is up
///
/// The server answers this even while every worker is busy.
#[utoipa::path(get, path = "/healthz", tag = "Service",
    responses((status = 200, description = "The server is up.", body = Health, example = json!(HEALTH))))]
pub(super) async fn healthz() -> impl IntoResponse {
    ([(CONTENT_TYPE, JSON), (CACHE_CONTROL, "no-store")], format!("{}\n", serde_json::json!(HEALTH)))
}

/// Records whether the server has begun to drain before it stops. Clones share the flag.
#[derive(Clone, Default)]
pub struct Readiness {
    is_draining: Arc<AtomicBool>,
}

impl Readiness {
    pub fn start_draining(&self) {
        self.is_draining.store(true, Ordering::Relaxed);
    }
}

fn draining() -> Problem {
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, Code::Busy, "The server is about to stop. Use another replica.")
}

/// Whether the server wants new requests
///
/// The status is 503 once the process has received SIGTERM. Other requests are still answered for `drain_seconds`.
#[utoipa::path(get, path = "/readyz", tag = "Service", responses(
    (status = 200, description = "The server is ready.", body = Health, example = json!(HEALTH)),
    (status = 503, description = "`busy`: the server is about to stop.", body = Problem,
        content_type = PROBLEM_JSON, example = json!(draining()))))]
pub(super) async fn readyz(Extension(readiness): Extension<Readiness>) -> Response {
    if !readiness.is_draining.load(Ordering::Relaxed) {
        return healthz().await.into_response();
    }
    let mut response = draining().into_response();
    // Without its code, this 503 is not counted as a refusal. No client was turned away, so it should raise no alert.
    response.extensions_mut().remove::<Code>();
    response
}

pub fn check(address: SocketAddr) -> Result<(), String> {
    let ask = || -> io::Result<bool> {
        let mut stream = TcpStream::connect_timeout(&address, TIMEOUT)?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        stream
            .write_all(format!("GET /healthz HTTP/1.1\r\nhost: {address}\r\nconnection: close\r\n\r\n").as_bytes())?;
        let mut start = [0; 12];
        stream.read_exact(&mut start).map(|()| &start == b"HTTP/1.1 200")
    };
    match ask() {
        Ok(true) => Ok(()),
        Ok(false) => Err(format!("The server at {address} is not well.")),
        Err(error) => Err(format!("No answer from {address}: {error}.")),
    }
}
