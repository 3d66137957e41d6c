//! Requests with independently computed answers, one JSON object a line in tests/cases.

use axum::http::Request;
use serde_json::Value;

use crate::client::{json, send};

/// Objects match on the keys that `wanted` names, arrays item by item; `{"$some": […]}` wants each item somewhere, and
/// `{"$has": "…"}` and `{"$lacks": "…"}` a string with and without that part. `{"$near": x}` allows an absolute error.
pub fn matches(wanted: &Value, got: &Value, tolerance: f64) -> bool {
    let same = |wanted, got| matches(wanted, got, tolerance);
    match (wanted, got) {
        (Value::Object(_), Value::Array(got)) => {
            wanted["$some"].as_array().unwrap().iter().all(|wanted| got.iter().any(|got| same(wanted, got)))
        }
        (Value::Object(_), Value::String(got)) => {
            let has = |key: &str| wanted[key].as_str().map(|part| got.contains(part));
            matches!((has("$has"), has("$lacks")), (Some(true), None | Some(false)) | (None, Some(false)))
        }
        (Value::Object(_), Value::Number(got)) => {
            let near = wanted["$near"].as_f64().unwrap();
            (near - got.as_f64().unwrap()).abs() <= tolerance * near.abs().max(1.0)
        }
        (Value::Object(wanted), _) => {
            wanted.iter().all(|(key, wanted)| got.get(key).is_some_and(|got| same(wanted, got)))
        }
        (Value::Array(wanted), Value::Array(got)) => {
            wanted.len() == got.len() && wanted.iter().zip(got).all(|(wanted, got)| same(wanted, got))
        }
        (Value::Number(wanted), Value::Number(got)) if wanted.is_f64() => {
            let wanted = wanted.as_f64().unwrap();
            let got = got.as_f64().unwrap();
            (wanted - got).abs() <= tolerance * wanted.abs()
        }
        _ => wanted == got,
    }
}

fn run(lines: &str) {
    for line in lines.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let path = case["path"].as_str().unwrap();
        let body = case.get("body").map(Value::to_string).or(case["raw"].as_str().map(String::from));
        let method = case["method"].as_str().unwrap_or(if body.is_some() { "POST" } else { "GET" });
        let response = send(Request::builder().method(method).uri(path).body(body.unwrap_or_default().into()).unwrap());
        assert_eq!(u64::from(response.status().as_u16()), case["status"].as_u64().unwrap_or(200), "{line:.300}");
        let got = json(&response);
        let tolerance = case["tolerance"].as_f64().unwrap_or(1e-9);
        assert!(matches(&case["expect"], &got, tolerance), "{line:.600}\ngot {:.600}", got.to_string());
    }
}

#[test]
fn core() {
    run(include_str!("../cases/core.jsonl"));
}

#[test]
fn input() {
    run(include_str!("../cases/input.jsonl"));
}

#[test]
fn strategies() {
    run(include_str!("../cases/strategies.jsonl"));
}

#[test]
fn variants() {
    run(include_str!("../cases/variants.jsonl"));
}

#[test]
fn scale() {
    run(include_str!("../cases/scale.jsonl"));
}

#[test]
fn habits() {
    run(include_str!("../cases/habits.jsonl"));
}

#[test]
fn corrections() {
    run(include_str!("../cases/corrections.jsonl"));
}

#[test]
fn density() {
    run(include_str!("../cases/density.jsonl"));
}

#[test]
fn questions() {
    run(include_str!("../cases/questions.jsonl"));
}

#[test]
fn round_trips() {
    run(include_str!("../cases/round-trips.jsonl"));
}

#[test]
fn french() {
    run(include_str!("../cases/french.jsonl"));
}

#[test]
fn forms() {
    run(include_str!("../cases/forms.jsonl"));
}

#[test]
fn moods() {
    run(include_str!("../cases/moods.jsonl"));
}

#[test]
fn games() {
    run(include_str!("../cases/games.jsonl"));
}

#[test]
fn goals() {
    run(include_str!("../cases/goals.jsonl"));
}

#[test]
fn replays() {
    run(include_str!("../cases/replays.jsonl"));
}

#[test]
fn records() {
    run(include_str!("../cases/records.jsonl"));
}
