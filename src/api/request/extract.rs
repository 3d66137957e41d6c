//! The two extractors of a typed request.

use std::marker::PhantomData;
use std::sync::Arc;

use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::request::Parts;
use http_body::Body as _;
use http_body_util::BodyExt;
use serde::de::DeserializeOwned;
use utoipa::PartialSchema;

use super::{deserializer, pairs};
use crate::api::call::Service;
use crate::api::response::Problem;
use crate::api::text::{decode, excerpt};
use crate::compute::{Load, Reservation};

/// A longer body takes milliseconds to read, and must not hold up light questions.
const MOST_LIGHT_BODY_BYTES: usize = 128 << 10;

/// The parameters in the URL.
pub struct Query<R>(pub R);

impl<R: DeserializeOwned, S: Sync> FromRequestParts<S> for Query<R> {
    type Rejection = Problem;

    async fn from_request_parts(head: &mut Parts, _: &S) -> Result<Self, Problem> {
        let pairs = pairs::query(head.uri.query().unwrap_or_default());
        // Only sizes are ever required in a URL.
        deserializer::read(pairs, |missing| format!("{missing}=8")).map(Self)
    }
}

/// The parameters in a JSON body that has arrived, and is not read yet.
pub struct Body<R> {
    service: Arc<Service>,
    bytes: Vec<u8>,
    reservation: Reservation,
    request: PhantomData<R>,
}

impl<R> FromRequest<Arc<Service>> for Body<R> {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        if let Some((name, _)) = pairs::query(request.uri().query().unwrap_or_default()).first() {
            let name = excerpt(name);
            return Err(Problem::invalid(&name, format!("{name:?} is in the URL. Send it in the JSON body.")));
        }
        let received = tokio::time::timeout(service.body_timeout, receive(request.into_body(), service)).await;
        let (bytes, reservation) = received.map_err(|_| Problem::body_too_slow())??;
        Ok(Self { service: service.clone(), bytes, reservation, request: PhantomData })
    }
}

async fn receive(mut body: axum::body::Body, service: &Service) -> Result<(Vec<u8>, Reservation), Problem> {
    let mut bytes = Vec::new();
    let mut reservation = Reservation::default();
    // The size hint is what the Content-Length still promises.
    while body.size_hint().lower().saturating_add(bytes.len() as u64) <= service.most_body_bytes as u64 {
        let Some(frame) = body.frame().await else {
            return Ok((bytes, reservation));
        };
        let frame = frame.map_err(|_| Problem::malformed("The body was cut off. Send all of it."))?;
        bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
        service.compute.transit.grow(&mut reservation, bytes.len())?;
    }
    Err(Problem::body_too_large(service.most_body_bytes))
}

impl<R: DeserializeOwned + PartialSchema + 'static> Body<R> {
    /// Reads the request and lets `admit` check it, on a worker: even a short body can stand for a million seats,
    /// which are too many for an async thread.
    pub async fn read<T: Send + 'static>(self, admit: fn(R) -> Result<T, Problem>) -> Result<T, Problem> {
        let Self { service, bytes, reservation, .. } = self;
        let load = if bytes.len() <= MOST_LIGHT_BODY_BYTES { Load::Light } else { Load::Heavy };
        let example = || serde_json::json!(R::schema())["examples"][0].to_string();
        let read = move || {
            let _held = reservation;
            admit(deserializer::read(pairs::body(&decode(&bytes), example)?, |_| example())?)
        };
        service.compute.pool.run(load, move |_| Ok(read())).await?
    }
}
