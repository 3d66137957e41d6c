//! One file an endpoint: its request type, its answer type, and its handler, which is named as the file is.

use std::sync::Arc;

use utoipa_axum::router::OpenApiRouter;

use super::call::Service;
use super::download;

macro_rules! endpoints {
    ($($name:ident,)*) => {
        $(mod $name;)*

        /// The one source of both the routes and the OpenAPI document.
        pub fn routes() -> OpenApiRouter<Arc<Service>> {
            OpenApiRouter::new()$(.merge(download::beside(utoipa_axum::routes!($name::$name))))*
        }
    };
}

endpoints! {
    expectation,
    expectation_series,
    best_seat,
    best_seat_series,
    advice,
    distribution,
    distribution_point,
    formula,
    limit,
    limit_series,
    play,
    simulation,
    strategies,
}
