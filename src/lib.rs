//! An HTTP JSON service for the napkin problems. The product is the `maitre` binary and its HTTP API.
//!
//! A request goes down through four layers, and each imports only from those after it: `server`, `api`,
//! `compute`, `engine`.

mod api;
mod compute;
mod engine;
mod server;
mod text;

pub use server::{router, run};
