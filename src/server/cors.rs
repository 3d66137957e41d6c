//! Configures CORS, which says what pages on other origins may send and read.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::http::header::{ACCEPT_ENCODING, ACCESS_CONTROL_EXPOSE_HEADERS, ALLOW, AUTHORIZATION, ORIGIN, VARY};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::response::Response;
use futures_util::FutureExt;
use tower::{Service, ServiceExt, service_fn};
use tower_http::cors::{Any, CorsLayer};

use super::origins::Origins;

/// The response headers that a page may read, besides those that browsers always allow.
const EXPOSED: &str = "cache-status,content-disposition,etag,retry-after,x-request-id";

/// A short name for the bounds of a service that wraps the routes.
pub trait Layered:
    Service<Request, Response = Response, Error = Infallible, Future: Send> + Clone + Send + Sync + 'static
{
}

impl<S: Service<Request, Response = Response, Error = Infallible, Future: Send> + Clone + Send + Sync + 'static> Layered
    for S
{
}

pub fn layer(origins: &Origins) -> CorsLayer {
    let layer = CorsLayer::new()
        .allow_methods([Method::GET, Method::HEAD, Method::POST])
        // By the Fetch standard, `*` covers every header but this one, which a gateway in front may need.
        .allow_headers([HeaderName::from_static("*"), AUTHORIZATION])
        .expose_headers(EXPOSED.split(',').map(HeaderName::from_static).collect::<Vec<_>>())
        .max_age(Duration::from_secs(86_400));
    match origins {
        Origins::Any => layer.allow_origin(Any).vary([]),
        Origins::Named(origins) => layer.allow_origin(origins.clone()).vary([ORIGIN]),
    }
}

/// Wraps the `cors` layer, which answers every OPTIONS request itself. This adds the route's `Allow` to that answer,
/// and the headers that every other response has.
///
/// axum's `from_fn` would be shorter, but it clones all the layers below it for every request.
pub fn complete_options(routes: Router, cors: impl Layered) -> impl Layered {
    let shared = Arc::new((routes, cors));
    service_fn(move |request: Request| {
        let (routes, cors) = &*shared;
        if request.method() == Method::OPTIONS {
            options(routes.clone(), cors.clone(), request).map(Ok).boxed()
        } else {
            cors.clone().oneshot(request).boxed()
        }
    })
}

async fn options(routes: Router, cors: impl Layered, request: Request) -> Response {
    let (head, _) = request.into_parts();
    let Ok(refusal) = routes.oneshot(Request::from_parts(head.clone(), Body::empty())).await;
    let Ok(mut response) = cors.oneshot(Request::from_parts(head, Body::empty())).await;
    let headers = response.headers_mut();
    headers.extend(refusal.headers().get(ALLOW).map(|methods| (ALLOW, methods.clone())));
    headers.insert(ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static(EXPOSED));
    headers.append(VARY, ACCEPT_ENCODING.into());
    response
}
