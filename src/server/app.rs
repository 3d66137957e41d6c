//! Assembles the endpoints and the pages into one service, inside its layers.

use std::sync::Arc;

use axum::http::{Method, StatusCode, Uri};
use axum::{Extension, Router};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::health::{self, Readiness};
use super::layers::{self, Stack};
use super::metrics::{self, Metrics};
use super::observe::Observer;
use super::pages;
use super::settings::Settings;
use crate::api::response::{Code, Problem};
use crate::api::{self, Service};
use crate::compute::{Compute, MemoryPool};
use crate::text::{excerpt, near_miss};

pub struct App {
    pub service: Stack,
    /// Answers a request that hyper could not parse. It passes the `Problem` in the request's extensions through the
    /// same layers as `service`, so that it is logged and gets the usual headers.
    pub error_service: Stack,
    pub transit: MemoryPool,
    /// The paths of all routes. None has a variable part.
    paths: Vec<String>,
}

impl App {
    /// Converts the service to a `Router`, which a caller can merge with routes of its own.
    pub fn into_router(self) -> Router {
        let routes = self.paths.iter().fold(Router::new(), |all, path| all.route_service(path, self.service.clone()));
        routes.fallback_service(self.service)
    }
}

pub fn new(settings: &Settings, readiness: Readiness) -> App {
    let compute = Compute::new(&settings.capacity());
    let metrics = Arc::new(Metrics::new(compute.clone(), settings.deadline_seconds));
    let transit = compute.transit.clone();
    let state = Service { compute, max_body_bytes: settings.body_mib << 20, body_timeout: settings.read_seconds };

    let scrape = OpenApiRouter::new().routes(routes!(metrics::metrics)).layer(Extension(metrics.clone()));
    let ready = OpenApiRouter::new().routes(routes!(health::readyz)).layer(Extension(readiness));
    let (mut routes, operations) =
        api::routes(Arc::new(state)).routes(routes!(health::healthz)).merge(ready).merge(scrape).split_for_parts();
    let mut paths: Vec<String> = operations.paths.paths.keys().cloned().collect();
    paths.iter().for_each(|route| metrics.register_route(route));
    let guesses: Vec<String> = paths.iter().cloned().chain(["/openapi.json".into(), "/docs/".into()]).collect();
    let post_paths = operations.paths.paths.iter().filter(|(_, item)| item.post.is_some());
    let post_paths: Vec<String> = post_paths.map(|(path, _)| path.clone()).collect();
    for (path, page) in pages::routes(api::document(operations).to_pretty_json().unwrap_or_default() + "\n") {
        routes = routes.route(&path, page);
        paths.push(path);
    }
    let routes = routes.fallback(move |uri: Uri| async move { not_found(&uri, &guesses) });
    let routes = routes.method_not_allowed_fallback(move |method: Method, uri: Uri| async move {
        method_not_allowed(&method, &uri, &post_paths)
    });
    let observer = Observer::new(metrics, &paths);
    let layered = |routes| layers::wrap(routes, observer.clone(), &settings.cors_origins, transit.clone());
    let error_service = layered(Router::new().fallback(async |Extension(problem): Extension<Problem>| problem));
    App { service: layered(routes), error_service, transit, paths }
}

fn not_found(uri: &Uri, paths: &[String]) -> Problem {
    let path = excerpt(uri.path());
    let guess = near_miss(uri.path(), paths.iter().map(String::as_str));
    let guess = guess.map(|path| format!("Did you mean {path}? ")).unwrap_or_default();
    let detail = format!("There is nothing at {path}. {guess}/docs/ lists every route.");
    Problem::new(StatusCode::NOT_FOUND, Code::NotFound, detail)
}

fn method_not_allowed(method: &Method, uri: &Uri, post_paths: &[String]) -> Problem {
    let takes_post = post_paths.iter().any(|path| path == uri.path());
    let advice = if takes_post { "POST a JSON body" } else { "Use GET, with any parameters in the URL" };
    let detail = format!("{} does not take {}. {advice}.", excerpt(uri.path()), excerpt(method.as_str()));
    Problem::new(StatusCode::METHOD_NOT_ALLOWED, Code::MethodNotAllowed, detail)
}
