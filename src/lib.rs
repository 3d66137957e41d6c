//! An HTTP JSON service for the napkin problems. The product is the `maitre` binary and its HTTP API.
//!
//! A request passes each room once, and imports point only downward: `server`, `api`, `compute`, `engine`.

mod api;
mod compute;
mod engine;
mod server;

pub use server::{router, run};
