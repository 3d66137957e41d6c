//! `maitre ask`, which answers one GET through the service's own router, without a socket or a log.

mod help;

use std::io::{self, ErrorKind, Write};

use axum::body::Body;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use bytes::Bytes;
use http_body_util::BodyExt;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;
use tower::ServiceExt;

use super::app;
use super::connection::HeadError;
use super::layers::Stack;
use super::settings::{Ask, Settings};

/// A route may hold these characters as they are typed, but a URL may not. After a `#`, it would lose its parameters.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'<').add(b'>').add(b'`');

/// Prints the answer or the help. A refusal ends the process, with 2 for a 4xx and 1 for a 5xx.
pub fn run(ask: &Ask, settings: &Settings) -> Result<(), String> {
    // The runtime has no I/O driver, since that would open a socket for signals.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
    let runtime = runtime.map_err(|error| format!("Cannot start threads: {error}."))?;
    let service = app::new(settings, Default::default()).service;
    let (status, body) = runtime.block_on(respond(ask, &service))?;
    if status.is_client_error() || status.is_server_error() {
        _ = writeln!(io::stderr(), "{}", json(&body)?["detail"].as_str().unwrap_or_default());
        std::process::exit(if status.is_client_error() { 2 } else { 1 });
    }
    let newline: &[u8] = if body.ends_with(b"\n") { b"" } else { b"\n" };
    match [&body, newline].iter().try_for_each(|bytes| io::stdout().write_all(bytes)) {
        // A reader that has closed the pipe, as `head` does, wants no more.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("Cannot write the answer: {error}.")),
        _ => Ok(()),
    }
}

async fn respond(ask: &Ask, service: &Stack) -> Result<(StatusCode, Bytes), String> {
    let document = async || json(&get(service, "/openapi.json").await?.1);
    let Some(route) = &ask.route else { return Ok((StatusCode::OK, help::routes(&document().await?).into())) };
    let (path, query) = route.split_once('?').unwrap_or((route, ""));
    let path = if path.starts_with('/') { path.to_owned() } else { format!("/v1/{path}") };
    // A route that has no help is asked all the same, so that the router says what is wrong with it.
    if ask.help
        && let Some(text) = help::parameters(&document().await?, &path)
    {
        return Ok((StatusCode::OK, text.into()));
    }
    let url = utf8_percent_encode(&format!("{path}?{query}"), ESCAPED).to_string();
    let url = form_urlencoded::Serializer::for_suffix(url, 0).extend_pairs(&ask.parameters).finish();
    get(service, &url).await
}

async fn get(service: &Stack, url: &str) -> Result<(StatusCode, Bytes), String> {
    let Ok(response): Result<Response, _> = match Request::get(url).body(Body::empty()) {
        Ok(request) => service.clone().oneshot(request).await,
        // Once it is escaped, a URL can be wrong only by its length.
        Err(_) => Ok(HeadError::Long.problem(url).into_response()),
    };
    let (head, body) = response.into_parts();
    let body = body.collect().await.map_err(|error| format!("Cannot read the answer: {error}."))?;
    Ok((head.status, body.to_bytes()))
}

fn json(body: &[u8]) -> Result<Value, String> {
    serde_json::from_slice(body).map_err(|error| format!("Cannot read the answer: {error}."))
}
