//! POST /v1/batch

use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::State;
use axum::http::Uri;
use axum::http::response::Parts;
use axum::response::Response;
use axum::{Extension, Router};
use bytes::Buf;
use http_body_util::BodyExt;
use serde::Deserialize;
use tokio::time::{Instant, timeout_at};
use tower::ServiceExt;
use utoipa::openapi::ObjectBuilder;
use utoipa::openapi::schema::AdditionalProperties;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;

use crate::api::call::{InBatch, Service};
use crate::api::request::{Unparsed, Urls};
use crate::api::response::{BatchWriter, CSV_SUFFIX, Problem};
use crate::compute::Failure;

/// A batch up to this size is parsed as light work. Its URLs are only copied and checked, at about 10 ns a byte.
const MAX_LIGHT_BYTES: usize = 256 << 10;

/// Cached and tiny answers never await anything, so a batch of them yields to other tasks this often.
const YIELD_INTERVAL: Duration = Duration::from_millis(1);

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// Up to 1,000 GETs of JSON, each a path under /v1/ with its query.
    #[param(example = json!(["/v1/expectation?n=8", "/v1/expectation?n=many"]), write_only)]
    requests: Urls,
}

/// The OpenAPI schema of the JSON that [`BatchWriter`] writes.
#[derive(ToSchema)]
#[schema(description = "The answers to a batch.")]
#[expect(dead_code, reason = "it is only a schema")]
struct Batch {
    /// One answer for each request, in order.
    answers: Vec<BatchAnswer>,
}

#[derive(ToSchema)]
#[expect(dead_code, reason = "it is only a schema")]
struct BatchAnswer {
    /// The HTTP status of the request.
    status: u64,
    #[schema(required, schema_with = any_object)]
    body: (),
}

/// Builds the schema of any JSON object. Without `additionalProperties`, openapi-typescript would type it as empty. A
/// union of all the answers would break OpenAPI Generator's clients.
fn any_object() -> ObjectBuilder {
    ObjectBuilder::new()
        .description(Some("What the GET gives: its answer, or a problem."))
        .additional_properties(Some(AdditionalProperties::FreeForm(true)))
}

/// Sends the requests of a batch to the other endpoints.
pub struct BatchRouter {
    router: Router,
    routes: Vec<String>,
}

impl BatchRouter {
    pub fn new(endpoints: OpenApiRouter) -> Arc<Self> {
        let (router, document) = endpoints.split_for_parts();
        let routes = document.paths.paths.into_keys().filter(|route| !route.ends_with(CSV_SUFFIX)).collect();
        Arc::new(Self { router, routes })
    }

    async fn ask(&self, uri: Uri, batch: InBatch) -> Result<(Parts, impl Buf), Failure> {
        let mut request = axum::http::Request::new(Body::empty());
        *request.uri_mut() = uri;
        request.extensions_mut().insert(batch);
        let Ok(response) = self.router.clone().oneshot(request).await;
        let (head, body) = response.into_parts();
        Ok((head, body.collect().await.map_err(|_| Failure::Crashed)?.aggregate()))
    }

    /// Asks for the `uris` one after another, so that a batch never holds more than one worker.
    async fn ask_all(&self, uris: Vec<Uri>, answers: &mut BatchWriter<'_>) -> Result<(), Failure> {
        let mut last_yield = Instant::now();
        let mut batch = InBatch::default();
        for uri in uris {
            let (head, body) = self.ask(uri, batch.clone()).await?;
            if let (Err(refusal), Some(load)) = (answers.add(head.status, body), head.extensions.get()) {
                batch.cut_off(*load, refusal);
            }
            if last_yield.elapsed() > YIELD_INTERVAL {
                tokio::task::yield_now().await;
                last_yield = Instant::now();
            }
        }
        Ok(())
    }
}

/// Many questions in one request
///
/// Each question is answered as its GET would be, from the same cache, and a refusal of one leaves the others alone.
/// They share one deadline, and a request that it cuts off gets 503. The answers together have a maximum size, which
/// /v1/strategies gives. A request whose answer does not fit gets 422, and so do later ones that would cost as much,
/// unless they are cached.
#[utoipa::path(post, path = "/v1/batch", tag = "Service", params(Request), responses((status = 200, body = Batch,
    example = json!({"answers": [{"status": 200, "body": {"n": 8, "expected": 1.453125}},
                                 {"status": 400, "body": {"code": "invalid", "field": "n"}}]}))))]
pub(super) async fn batch(
    State(service): State<Arc<Service>>,
    Extension(router): Extension<Arc<BatchRouter>>,
    request: Unparsed<Request>,
) -> Result<Response, Problem> {
    let compute = &service.compute;
    let deadline = Instant::now() + compute.pool.deadline;
    let known = router.clone();
    let read = request.read(MAX_LIGHT_BYTES, move |request: Request| request.requests.checked(&known.routes));
    let uris = compute.pool.with_deadline(read).await??;
    let request_bytes = uris.iter().map(|uri| uri.query().map_or(0, str::len)).sum();
    let mut answers = BatchWriter::new(uris.len(), request_bytes, &compute.transit)?;
    timeout_at(deadline, router.ask_all(uris, &mut answers)).await.unwrap_or(Ok(()))?;
    Ok(answers.finish())
}
