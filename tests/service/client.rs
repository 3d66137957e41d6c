//! Calls the router in process.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use axum::Router;
use axum::body::Body;
use axum::http::{Request, Response};
use bytes::Bytes;
use dashu_ratio::RBig;
use http_body_util::BodyExt;
use serde_json::Value;
use tokio::runtime::Runtime;
use tower::ServiceExt;

pub const TABLES: [&str; 5] = ["circle", "left", "right", "inner", "outer"];

pub fn mirrored(table: &str) -> &str {
    match table {
        "left" => "right",
        "right" => "left",
        symmetric => symmetric,
    }
}

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());

thread_local! {
    /// Each test runs on a thread of its own, and so has its own cache and queue.
    static ROUTER: Router = maitre::router().unwrap();
}

/// The response with its body still to be read.
pub fn begin(request: Request<Body>) -> Response<Body> {
    RUNTIME.block_on(ROUTER.with(Router::clone).oneshot(request)).unwrap()
}

pub fn send(request: Request<Body>) -> Response<Bytes> {
    begin(request).map(|body| RUNTIME.block_on(body.collect()).unwrap().to_bytes())
}

pub fn raw_get(path: &str) -> Response<Bytes> {
    send(Request::get(path).body(Body::empty()).unwrap())
}

pub fn raw_post(path: &str, body: impl Into<Body>) -> Response<Bytes> {
    send(Request::post(path).body(body.into()).unwrap())
}

pub fn json(response: &Response<Bytes>) -> Value {
    serde_json::from_slice(response.body()).unwrap_or_else(|_| panic!("not JSON: {response:?}"))
}

#[track_caller]
pub fn get(path: impl AsRef<str>) -> Value {
    let response = raw_get(path.as_ref());
    assert_eq!(response.status(), 200, "{}: {:?}", path.as_ref(), response.body());
    json(&response)
}

#[track_caller]
pub fn post(path: &str, body: Value) -> Value {
    let response = raw_post(path, body.to_string());
    assert_eq!(response.status(), 200, "{body}: {:?}", response.body());
    json(&response)
}

/// The query string of the OpenAPI `parameters` that have an example. Each pair ends with `&`.
pub fn example_query<'a>(parameters: impl Iterator<Item = &'a Value>) -> String {
    let pairs = parameters.filter_map(|it| Some(format!("{}={}&", it["name"].as_str()?, it.get("example")?)));
    pairs.collect::<String>().replace('"', "")
}

pub fn ratio(text: &str) -> RBig {
    text.parse().unwrap()
}

#[track_caller]
pub fn exact(answer: &Value, field: &str) -> RBig {
    let text = answer[format!("{field}_exact")].as_str().unwrap();
    assert_eq!(ratio(text).to_string(), text, "not in lowest terms");
    assert_close(float(answer, field), ratio(text).to_f64().value(), 1e-15, field);
    ratio(text)
}

#[track_caller]
pub fn float(answer: &Value, field: &str) -> f64 {
    answer[field].as_f64().unwrap_or_else(|| panic!("no number {field} in {answer}"))
}

pub fn count(answer: &Value, field: &str) -> usize {
    answer[field].as_u64().unwrap() as usize
}

pub fn list<'a>(answer: &'a Value, field: &str) -> &'a [Value] {
    answer[field].as_array().unwrap()
}

pub fn exact_pmf(distribution: &Value) -> BTreeMap<usize, RBig> {
    list(distribution, "pmf").iter().map(|entry| (count(entry, "napkinless"), exact(entry, "probability"))).collect()
}

/// By the napkinless and the frustrated.
pub type JointPmf = BTreeMap<(usize, usize), RBig>;

pub fn exact_joint(distribution: &Value) -> JointPmf {
    let cell = |entry| ((count(entry, "napkinless"), count(entry, "frustrated")), exact(entry, "probability"));
    list(distribution, "pmf").iter().map(cell).collect()
}

pub fn of_the_napkinless(joint: &JointPmf) -> BTreeMap<usize, RBig> {
    let mut pmf = BTreeMap::new();
    joint.iter().for_each(|((napkinless, _), chance)| *pmf.entry(*napkinless).or_default() += chance);
    pmf
}

#[track_caller]
pub fn assert_close(got: f64, wanted: f64, relative: f64, context: impl std::fmt::Display) {
    assert!((got - wanted).abs() <= relative * wanted.abs(), "{context}: got {got:e}, wanted {wanted:e}");
}
