//! The endpoints, and the way from HTTP to the engine and back. Handlers only translate.

mod call;
mod download;
mod endpoint;
mod openapi;
mod request;
pub mod response;

pub use call::Service;
pub use endpoint::routes;
pub use openapi::document;
