//! The endpoints. Each file holds one's parameters, answer and handler; handlers only translate.

// What all endpoints share.
mod call;
mod csv;
mod input;
mod layout;
mod openapi;
mod parameter;
pub mod problem;
pub mod reply;

// One file an endpoint.
mod advice;
mod best_seat;
mod distribution;
mod expectation;
mod expectation_series;
mod formula;
mod limit;
mod limit_series;
mod play;
mod simulation;
mod strategies;
mod ties;

use std::sync::Arc;

use axum::Router;
use utoipa_axum::router::OpenApiRouter;

use call::Endpoint;
pub use call::{CACHE_STATUS, Service};
pub use input::text;
pub use openapi::document;

static ENDPOINTS: &[&Endpoint] = &[
    &expectation::ENDPOINT,
    &expectation_series::ENDPOINT,
    &best_seat::ENDPOINT,
    &advice::ENDPOINT,
    &distribution::ENDPOINT,
    &formula::ENDPOINT,
    &limit::ENDPOINT,
    &limit_series::ENDPOINT,
    &play::ENDPOINT,
    &simulation::ENDPOINT,
    &strategies::ENDPOINT,
];

/// Adds the endpoints to `others`. This is the one source of both the routes and the document.
pub fn routes(others: OpenApiRouter<Arc<Service>>) -> (Router<Arc<Service>>, utoipa::openapi::OpenApi) {
    let endpoints = ENDPOINTS.iter().fold(OpenApiRouter::new(), |router, endpoint| router.routes((endpoint.routes)()));
    endpoints.merge(others).split_for_parts()
}
