//! What happens to every request around its route. As a stack of tower layers, which axum clones for each request,
//! these steps would take longer than finding a cached answer.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::http::header::{ALLOW, ORIGIN, VARY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderValue, Method};
use axum::response::{IntoResponse, Response};
use futures_util::FutureExt;
use tokio::task::yield_now;
use tower::Service;

use super::compression::Codings;
use super::metrics::Metrics;
use super::observe::Observer;
use super::origins::{self, Origins};
use crate::api::response::Problem;
use crate::compute::Failure;

/// The routes inside their middleware.
pub struct App {
    routes: Router,
    /// Of all the routes. None has a variable part.
    paths: Vec<String>,
    observer: Observer,
    pub origins: Origins,
}

impl App {
    pub fn new(routes: Router, paths: Vec<String>, metrics: Arc<Metrics>, origins: Origins) -> Self {
        Self { routes, observer: Observer::new(metrics, &paths), paths, origins }
    }

    /// The same service, in a form that can be merged with other routes.
    pub fn into_router(self) -> Router {
        let paths = self.paths.clone();
        let app = Arc::new(self);
        let service = tower::service_fn(move |request| {
            let app = app.clone();
            async move { Ok(app.answer(request).await) }
        });
        paths
            .iter()
            .fold(Router::new(), |router, path| router.route_service(path, service.clone()))
            .fallback_service(service)
    }

    pub async fn answer(&self, request: Request) -> Response {
        let record = self.observer.begin(&request);
        let origin = request.headers().get(ORIGIN).cloned();
        let codings = Codings::of(request.headers());
        let method = request.method().clone();

        // Reading, answering and writing are a turn each. In between, a thread takes up new requests and wakes the
        // others to share them. Under load that keeps the cores busy; a lone request loses some microseconds.
        yield_now().await;
        // A router is always ready.
        let routed = AssertUnwindSafe(self.routes.clone().call(request)).catch_unwind();
        let mut response = match routed.await {
            Ok(Ok(response)) => response,
            Err(_) => Problem::from(Failure::Crashed).into_response(),
        };
        yield_now().await;

        if method == Method::OPTIONS {
            response = origins::preflight(response.headers().get(ALLOW));
        }
        response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, const { HeaderValue::from_static("nosniff") });
        // On every response, so that it depends neither on the load nor on whether the client gets 200 or 304.
        response.headers_mut().append(VARY, const { HeaderValue::from_static("accept-encoding") });
        if codings.may_shorten(&response) {
            response = Box::pin(codings.compress(response)).await;
            if method == Method::HEAD {
                *response.body_mut() = Body::empty();
            }
        }
        self.origins.allow(origin, response.headers_mut());
        record.end(&mut response);
        response
    }
}

#[cfg(test)]
mod tests {
    use axum::http::StatusCode;
    use axum::routing::get;

    use super::*;
    use crate::compute::Compute;
    use crate::server::settings::Settings;

    #[tokio::test]
    async fn a_panic_in_a_handler_is_a_problem_with_cors() {
        let settings = <Settings as clap::Parser>::parse_from(["maitre"]);
        let metrics = Arc::new(Metrics::new(Compute::new(&settings.capacity())));
        let routes = Router::new().route("/", get(|| async { StatusCode::from_u16(0).unwrap() }));
        let response = App::new(routes, Vec::new(), metrics, Origins::Any).answer(Request::default()).await;
        assert_eq!(response.status(), 500);
        assert_eq!(response.headers()["content-type"], "application/problem+json");
        assert_eq!(response.headers()["access-control-allow-origin"], "*");
    }
}
