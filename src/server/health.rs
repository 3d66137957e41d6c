//! GET /healthz, and the client for it that lets a container check itself without a shell.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::IntoResponse;
use utoipa::ToSchema;

const PATIENCE: Duration = Duration::from_secs(2);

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
/// It answers even while every worker is busy.
#[utoipa::path(get, path = "/healthz", tag = "Service",
    responses((status = 200, description = "It is.", body = Health, example = json!(HEALTH))))]
pub async fn healthz() -> impl IntoResponse {
    ([(CONTENT_TYPE, "application/json"), (CACHE_CONTROL, "no-store")], format!("{}\n", serde_json::json!(HEALTH)))
}

pub fn check(address: SocketAddr) -> Result<(), String> {
    let ask = || -> io::Result<bool> {
        let mut stream = TcpStream::connect_timeout(&address, PATIENCE)?;
        stream.set_read_timeout(Some(PATIENCE))?;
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
