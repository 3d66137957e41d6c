//! The way of a request through any endpoint: read, admit, compute, respond.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::{FromRequest, Request};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::response::Response;
use http_body::Body as _;
use http_body_util::BodyExt;
use utoipa_axum::router::UtoipaMethodRouter;

use super::input::{Input, source, text};
use super::parameter::Parameter;
use super::problem::Problem;
use super::reply;
use crate::compute::{Compute, Job, Load, Reservation, Source};
use crate::engine::refusal;

pub const CACHE_STATUS: HeaderName = HeaderName::from_static("cache-status");

/// A longer body takes milliseconds to read, and must not hold up light questions.
const MOST_LIGHT_BODY_BYTES: usize = 128 << 10;

/// What the handlers share.
pub struct Service {
    pub compute: Arc<Compute>,
    pub most_body_bytes: usize,
    pub body_timeout: Duration,
}

pub struct Endpoint {
    /// The handler and its OpenAPI operation.
    pub routes: fn() -> UtoipaMethodRouter<Arc<Service>>,
    pub parameters: &'static [&'static Parameter],
    /// A POST endpoint has one.
    pub example_body: Option<&'static str>,
    /// Reads and admits the question. Nothing is computed yet.
    pub prepare: fn(Input<'_>) -> refusal::Result<Job>,
}

impl Endpoint {
    /// The job that `sent` asks for: a query string or a body, whichever this endpoint takes.
    pub fn job(&self, route: &str, sent: &str) -> Result<Job, Problem> {
        let pairs = match self.example_body {
            Some(example) => source::body(sent, example)?,
            None => source::query(sent),
        };
        Ok((self.prepare)(Input::new(route, self.parameters, pairs)?)?)
    }
}

pub type Reply = Result<Response, Problem>;

/// A request, and the service that answers it.
pub struct Call(Arc<Service>, Request);

impl FromRequest<Arc<Service>> for Call {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        Ok(Self(service.clone(), request))
    }
}

impl Call {
    pub async fn answer(self, endpoint: &'static Endpoint) -> Reply {
        let Self(service, request) = self;
        let (head, body) = request.into_parts();
        let (route, query) = (head.uri.path(), head.uri.query().unwrap_or_default());
        let job = if head.method == Method::POST {
            if let Some((name, _)) = source::query(query).first() {
                let name = text::excerpt(name);
                return Err(Problem::malformed(format!("{name:?} is in the URL. Send it in the JSON body.")).at(&name));
            }
            let (body, route) = (service.read(body).await?, route.to_owned());
            // Even a short body can stand for a million seats, which are too many to check on an async thread.
            let load = if body.0.len() <= MOST_LIGHT_BODY_BYTES { Load::Light } else { Load::Heavy };
            let prepare = move |_: &_| {
                let (bytes, _reservation) = body;
                Ok(endpoint.job(&route, &text::decode(&bytes)))
            };
            service.compute.pool.run(load, prepare).await??
        } else {
            endpoint.job(route, query)?
        };

        let (answer, source) = service.compute.answer(job).await?;
        let media_type = if answer.bytes.starts_with(b"{") { "application/json" } else { "text/csv; charset=utf-8" };
        let (fingerprint, content) = (answer.fingerprint, || Ok(answer.send(&service.compute.transit)?));
        let mut response = match head.method {
            Method::POST => reply::bytes(content()?),
            _ => reply::tagged(&head.headers, fingerprint, content)?,
        };
        let cache_status = match source {
            Source::Cache => "maitre; hit",
            Source::Computed => "maitre; fwd=miss",
            Source::Shared => "maitre; fwd=miss; collapsed",
        };
        // A day, and not for ever, so that a corrected result reaches everyone.
        let cache_control = if head.method == Method::POST { "no-store" } else { "public, max-age=86400" };
        let headers = [(CONTENT_TYPE, media_type), (CACHE_CONTROL, cache_control), (CACHE_STATUS, cache_status)];
        response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
        Ok(response)
    }
}

impl Service {
    async fn read(&self, mut body: Body) -> Result<(Vec<u8>, Reservation), Problem> {
        let read = async {
            let (mut bytes, mut reservation) = (Vec::new(), Reservation::default());
            // The size hint is what the Content-Length still promises.
            while body.size_hint().lower().saturating_add(bytes.len() as u64) <= self.most_body_bytes as u64 {
                let Some(frame) = body.frame().await else {
                    return Ok((bytes, reservation));
                };
                let frame = frame.map_err(|_| Problem::malformed("The body was cut off. Send all of it."))?;
                bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
                self.compute.transit.grow(&mut reservation, bytes.len())?;
            }
            Err(Problem::body_too_large(self.most_body_bytes))
        };
        tokio::time::timeout(self.body_timeout, read).await.unwrap_or_else(|_| Err(Problem::body_too_slow()))
    }
}
