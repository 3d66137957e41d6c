//! Serves each list that can be CSV also at its path plus `.csv`. The OpenAPI document describes CSV only at that path,
//! because generated clients cope with only one media type for an operation.

use axum::http::header::CONTENT_DISPOSITION;
use axum::http::{HeaderValue, StatusCode};
use axum::response::Response;
use utoipa::openapi::RefOr;
use utoipa::openapi::path::{HttpMethod, Operation, Parameter, PathItem, Paths, PathsBuilder};
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};

use super::response::{CSV, CSV_SUFFIX};

/// Builds the router of an `endpoint`, and adds the `.csv` route if the endpoint can answer in CSV.
pub fn with_csv_route<S: Clone + Send + Sync + 'static>(endpoint: UtoipaMethodRouter<S>) -> OpenApiRouter<S> {
    let (schemas, mut paths, handler) = endpoint;
    let download = take_csv_operation(&mut paths);
    let router = OpenApiRouter::new().routes((schemas, paths, handler.clone()));
    let Some((path, operation)) = download else { return router };

    let name = path.trim_start_matches("/v1/").replace('/', "-");
    let disposition = HeaderValue::try_from(format!("attachment; filename=\"{name}\"")).ok();
    let named = axum::middleware::map_response(move |mut response: Response| {
        let disposition = disposition.clone().filter(|_| response.status() == StatusCode::OK);
        response.headers_mut().extend(disposition.map(|value| (CONTENT_DISPOSITION, value)));
        async { response }
    });
    let paths = PathsBuilder::new().path(path, PathItem::new(HttpMethod::Get, operation)).build();
    router.routes((Vec::new(), paths, handler.route_layer(named)))
}

/// Moves the CSV response of an endpoint into a new operation, and returns that with its path. The `format` parameter
/// is removed from both operations.
fn take_csv_operation(paths: &mut Paths) -> Option<(String, Operation)> {
    let (path, item) = paths.paths.iter_mut().next()?;
    let operation = item.get.as_mut()?;
    let RefOr::T(success) = operation.responses.responses.get_mut("200")? else { return None };
    let csv = success.content.shift_remove_entry(CSV)?;
    let mut success = success.clone();
    let is_format = |it: &RefOr<Parameter>| matches!(it, RefOr::T(parameter) if parameter.name == "format");
    operation.parameters.as_mut()?.retain(|it| !is_format(it));
    success.content = [csv].into();
    success.description = "A header row, and one row for each entry. The columns are the JSON entries' fields.".into();

    let mut download = operation.clone();
    download.responses.responses.insert("200".into(), success.into());
    download.operation_id = download.operation_id.map(|id| id + "_csv");
    download.summary = download.summary.map(|summary| summary + ", as CSV");
    download.description = Some(format!("The list of {path} as a file. `format=csv` there gives the same text."));
    Some((format!("{path}{CSV_SUFFIX}"), download))
}
