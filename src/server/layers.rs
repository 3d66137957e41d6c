//! The middleware that every request passes through.

use std::convert::Infallible;
use std::sync::Arc;

use axum::Router;
use axum::extract::Request;
use axum::http::HeaderValue;
use axum::http::header::{VARY, X_CONTENT_TYPE_OPTIONS};
use axum::middleware::from_fn_with_state;
use axum::response::{IntoResponse, Response};
use tower::ServiceBuilder;
use tower::util::BoxCloneSyncService;
use tower_http::CompressionLevel;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::set_header::SetResponseHeaderLayer;

use super::observe::{Observer, observe};
use super::origins::Origins;
use super::{compression, cors};
use crate::api::response::Problem;
use crate::compute::{Failure, MemoryPool};

pub type Stack = BoxCloneSyncService<Request, Response, Infallible>;

/// Wraps the `routes` in the layers. A request passes them from top to bottom, and its response from bottom to top.
pub fn wrap(routes: Router, observer: Arc<Observer>, origins: &Origins, transit: MemoryPool) -> Stack {
    let gzip = CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(compression::has_permit);
    ServiceBuilder::new()
        .layer(BoxCloneSyncService::layer())
        .layer(from_fn_with_state(observer, observe))
        .layer(SetResponseHeaderLayer::overriding(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
        .layer_fn(|below| cors::complete_options(routes.clone(), below))
        .layer(cors::layer(origins))
        .map_response(compression::after_layer)
        .layer(gzip)
        .map_response(move |response| compression::before_layer(response, &transit))
        // Every response gets this `Vary`, so that it is the same under any load, and for both 200 and 304.
        .layer(SetResponseHeaderLayer::appending(VARY, HeaderValue::from_static("accept-encoding")))
        .layer(CatchPanicLayer::custom(|_| Problem::from(Failure::Crashed).into_response()))
        .service(routes.clone())
}

#[cfg(test)]
mod tests;
