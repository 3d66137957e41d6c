//! Faults that no request can cause, through the layers and into the log.

use std::io::Write;
use std::sync::Mutex;

use axum::body::Body;
use axum::routing::get;
use serde_json::Value;
use tower::ServiceExt;

use super::*;
use crate::compute::Compute;
use crate::engine::cost::{Cost, Load};
use crate::engine::refusal::Refusal;
use crate::server::log;
use crate::server::metrics::Metrics;
use crate::server::settings::{Log, Settings};

static LOG: Mutex<Vec<u8>> = Mutex::new(Vec::new());

struct Memory;

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        LOG.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn crash() {
    panic!("on purpose")
}

/// All cases are in one test, since a process has one subscriber for all its threads, and one panic hook.
#[tokio::test]
async fn a_503_is_a_warning_and_a_fault_or_a_panic_is_a_500_with_an_error_that_names_its_request() {
    tracing::dispatcher::set_global_default(log::subscriber(Log::Json, "warn", || Memory)).unwrap();
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        log::report(panic);
        usual(panic);
    }));

    let settings = <Settings as clap::Parser>::parse_from(["maitre", "--workers", "2"]);
    let compute = Compute::new(&settings.capacity());
    let observer = Observer::new(Arc::new(Metrics::new(compute.clone(), settings.deadline_seconds)), &[]);
    let on_a_thread = |load| {
        let compute = compute.clone();
        get(async move || {
            compute.pool.run(load, |context| Ok(context.both(|| "", crash).0)).await.map_err(Problem::from)
        })
    };
    let routes = Router::new()
        .route("/handler", get(async || crash()))
        .route("/busy", get(async || Problem::from(Failure::QueueFull)))
        .route("/fault", get(async || Problem::from(Failure::Refused(Refusal::Internal("no seat")))))
        .route("/worker", on_a_thread(Load::Light))
        .route("/helper", on_a_thread(Load::Parallel(Cost::FULL, 1)));
    let stack = wrap(routes, observer, &Origins::Any, compute.transit.clone());

    let ask = async |id: &str| {
        let request = Request::get(format!("/{id}")).header("x-request-id", id).body(Body::empty()).unwrap();
        let response = stack.clone().oneshot(request).await.unwrap();
        let text = String::from_utf8(LOG.lock().unwrap().clone()).unwrap();
        (response, text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>())
    };

    let (_, lines) = ask("busy").await;
    assert!(lines.iter().any(|it| it["code"] == "busy" && it["level"] == "WARN" && it["severity"] == "WARNING"));
    let (response, lines) = ask("fault").await;
    assert_eq!(response.status(), 500);
    let fault = lines.iter().find(|line| line["spans"][0]["id"] == "fault").unwrap();
    assert!(fault["error"].as_str().unwrap().contains("no seat") && fault["severity"] == "ERROR", "{fault}");
    for id in ["handler", "worker", "helper"] {
        let (response, lines) = ask(id).await;
        assert_eq!(response.status(), 500);
        assert_eq!(response.headers()["content-type"], "application/problem+json");
        assert_eq!(response.headers()["access-control-allow-origin"], "*");

        let panic = lines.iter().find(|line| line["spans"][0]["id"] == id).expect(id);
        assert!(panic["panic"].as_str().unwrap().contains("on purpose") && panic["severity"] == "ERROR", "{panic}");
        let has_backtrace = std::backtrace::Backtrace::capture().status() == std::backtrace::BacktraceStatus::Captured;
        assert_eq!(panic["backtrace"].is_string(), has_backtrace);
        assert!(lines.iter().any(|it| it["id"] == id && it["level"] == "ERROR" && it["code"] == "internal"));
    }
}
