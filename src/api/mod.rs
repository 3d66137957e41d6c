//! The HTTP API parses requests, passes them to the engine, and writes the answers. Its handlers hold no mathematics.

mod call;
mod download;
mod endpoint;
mod openapi;
mod request;
pub mod response;

pub use call::Service;
pub use endpoint::routes;
pub use openapi::document;
