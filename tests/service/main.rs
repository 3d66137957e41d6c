//! The service as its users meet it: as a library, through the router, or as a process on loopback.
#![allow(clippy::unwrap_used, clippy::expect_used)]

// Helpers, and slow obvious solvers that share nothing with the engine.
mod client;
mod evaluator;
mod literal;
mod plain_search;
#[cfg(unix)]
mod server;

mod agreement;
#[cfg(unix)]
mod ask;
mod batch;
mod bounds;
mod cases;
#[cfg(unix)]
mod connections;
mod density;
mod explanations;
mod floats;
mod forms;
mod formulas;
mod french;
mod generating_formulas;
mod goals;
mod grades;
mod habits;
mod http;
mod input;
mod laws;
mod library;
mod limits;
#[cfg(unix)]
mod log;
mod manual;
mod moods;
mod moves;
mod openapi;
mod oracle;
#[cfg(unix)]
mod process;
mod properties;
mod questions;
mod released;
mod remedies;
mod round_trips;
mod sparse;
