//! Fuzzes the parsers, through the library and the router: `cargo fuzz run --fuzz-dir .ci/fuzz --sanitizer none parsers`.
//!
//! This package lies in a hidden folder, where `cargo install --git` does not find a second binary.
#![no_main]

use std::sync::LazyLock;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use maitre::{Chance, Dinner, ErrorKind, State, Table};
use serde_json::Value;
use tokio::runtime::{Builder, Runtime};
use tower::ServiceExt;

static ROUTER: LazyLock<Router> = LazyLock::new(|| maitre::router().unwrap());
static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Builder::new_current_thread().enable_time().build().unwrap());

/// The answer or the refusal, which is never a fault of the service.
fn send(method: &str, url: &str, body: Vec<u8>) -> Value {
    let request = Request::builder().method(method).uri(url).body(Body::from(body)).unwrap();
    RUNTIME.block_on(async {
        let response = ROUTER.clone().oneshot(request).await.unwrap();
        assert_ne!(response.status(), 500);
        serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap()
    })
}

fn read_chance(text: &str) {
    if let Ok(chance) = text.parse::<Chance>() {
        assert_eq!(chance.to_string().parse::<Chance>().unwrap(), chance);
        assert!(text.parse().ok().is_none_or(|float: f64| float == chance.float()));
    }
}

fn read_count(text: &str) {
    let encoded: String = form_urlencoded::byte_serialize(text.as_bytes()).collect();
    let answer = send("GET", &format!("/v1/expectation?n={encoded}"), Vec::new());
    if let (Some(count), Ok(float)) = (answer["n"].as_f64(), text.parse::<f64>()) {
        assert_eq!(count, float);
    }
}

fn read_state(text: &str) {
    let Some(state) = text.parse::<State>().ok().filter(|state| (1..500).contains(&state.seats())) else { return };
    assert_eq!(state.to_string().parse::<State>().unwrap(), state);
    for table in [Table::Circle, Table::Left, Table::Right, Table::Inner, Table::Outer] {
        let dinner = Dinner::new(table, state.seats()).unwrap().with_french("1".parse().unwrap());
        match dinner.advice(&state) {
            // All seats tie when all diners are French.
            Ok(advice) => assert_eq!(advice.best_seats.len(), state.to_string().matches('-').count()),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Invalid),
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((kind, bytes)) = bytes.split_first() else { return };
    let text = &String::from_utf8_lossy(bytes);
    let play = |body: Vec<u8>| _ = send("POST", "/v1/play", body);
    match kind % 11 {
        0 => read_chance(text),
        1 => read_count(text),
        2 => read_state(text),
        3 => play(serde_json::json!({"preferences": text}).to_string().into()),
        4 => play(serde_json::json!({"preferences": "RLL", "seating": text}).to_string().into()),
        5 => play(serde_json::json!({"roll": 20, "strategy": "custom", "places": text}).to_string().into()),
        6 => play(serde_json::json!({"roll": 3, "seed": text}).to_string().into()),
        7 => _ = send("POST", "/v1/batch", serde_json::json!({"requests": text}).to_string().into()),
        8 => {
            _ = send(
                "POST",
                "/v1/batch",
                serde_json::json!({"requests": ["/v1/limit", format!("/v1/goal?{text}")]}).to_string().into(),
            )
        }
        9 => play(serde_json::json!({"n": 9, "moves": text}).to_string().into()),
        _ => play(bytes.into()),
    }
});
