//! Each endpoint has one file, with its request and answer types, its handler, and `admit`, which checks a request and
//! turns it into a task.

mod advice;
mod batch;
mod best_seat;
mod best_seat_series;
mod distribution;
mod distribution_joint;
mod distribution_point;
mod expectation;
mod expectation_series;
mod formula;
mod generating_formula;
mod generating_function;
mod goal;
mod limit;
mod limit_formula;
mod limit_series;
mod play;
mod simulation;
mod strategies;

use std::sync::Arc;

use axum::Extension;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::call::Service;
use super::download;

/// Lists all endpoints. Both the router and the OpenAPI document are built from this list.
pub fn routes(service: Arc<Service>) -> OpenApiRouter {
    let endpoints = [
        routes!(expectation::expectation),
        routes!(expectation_series::expectation_series),
        routes!(best_seat::best_seat),
        routes!(best_seat_series::best_seat_series),
        routes!(advice::advice),
        routes!(goal::goal),
        routes!(distribution::distribution),
        routes!(distribution_point::distribution_point),
        routes!(distribution_joint::distribution_joint),
        routes!(formula::formula),
        routes!(generating_function::generating_function),
        routes!(generating_formula::generating_formula),
        routes!(limit::limit),
        routes!(limit_series::limit_series),
        routes!(limit_formula::limit_formula),
        routes!(play::play),
        routes!(simulation::simulation),
        routes!(strategies::strategies),
    ];
    let endpoints =
        endpoints.into_iter().map(download::with_csv_route).fold(OpenApiRouter::new(), OpenApiRouter::merge);
    let endpoints = endpoints.with_state(service.clone());
    let batch =
        OpenApiRouter::new().routes(routes!(batch::batch)).layer(Extension(batch::BatchRouter::new(endpoints.clone())));
    endpoints.merge(batch.with_state(service))
}
