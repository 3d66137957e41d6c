//! GET /metrics, for Prometheus.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use axum::Extension;
use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::IntoResponse;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;
use rustc_hash::FxHashMap;
use utoipa::PartialSchema;

use super::log;
use crate::api::response::Code;
use crate::compute::Compute;

type Label<T> = [(&'static str, T); 1];

pub struct Metrics {
    compute: Arc<Compute>,
    requests: Family<(Label<String>, Label<u16>), Counter>,
    latency: Family<Label<String>, Histogram>,
    refusals: Family<Label<String>, Counter>,
}

impl Metrics {
    pub fn new(compute: Arc<Compute>) -> Self {
        let latency = Family::<_, _>::new_with_constructor(|| Histogram::new(exponential_buckets(0.000_25, 4.0, 9)));
        // A rate cannot see the first error unless its counter was 0 before.
        let refusals = Family::default();
        let codes = serde_json::json!(Code::schema());
        for name in codes["enum"].as_array().into_iter().flatten().filter_map(|name| name.as_str()) {
            _ = refusals.get_or_create(&[("code", name.to_owned())]);
        }
        Self { compute, requests: Family::default(), latency, refusals }
    }

    fn text(&self) -> String {
        let compute = &self.compute;
        let mut registry = Registry::with_prefix("maitre");
        registry.register("requests", "Requests by route and status", self.requests.clone());
        registry.register("request_seconds", "Time until the answer starts, by route", self.latency.clone());
        registry.register("refusals", "Errors by code", self.refusals.clone());
        registry.register("cache_hits", "Questions answered from the cache", compute.hits.clone());
        registry.register("cache_misses", "Questions not found in the cache", compute.misses.clone());
        registry.register(
            "log_dropped_lines",
            "Log lines that could not be written",
            ConstCounter::new(log::dropped_lines()),
        );
        let jobs = Family::<Label<&str>, Counter>::default();
        for (lane, count) in compute.pool.jobs() {
            jobs.get_or_create(&[("lane", lane)]).inc_by(count);
        }
        registry.register("jobs", "Jobs sent to the workers, by lane", jobs);
        let (entries, bytes) = compute.cache.size();
        for (name, help, value) in [
            ("cache_entries", "Answers in the cache", entries),
            ("cache_bytes", "Size of the cache", bytes),
            ("queue_depth", "Questions that wait for a worker", compute.pool.waiting() as u64),
            ("workers", "Workers in each lane", compute.pool.workers as u64),
            ("workers_busy", "Workers at work", compute.pool.working() as u64),
            (
                "transit_bytes",
                "Size of the large requests and answers on their way",
                compute.transit.bytes_in_use() as u64,
            ),
        ] {
            registry.register(name, help, ConstGauge::new(value));
        }
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = encode(&mut text, &registry);
        text
    }
}

/// Counts requests by their route. Any other path is `unknown`, so no request can add a label.
pub struct Routes {
    metrics: Arc<Metrics>,
    known: FxHashMap<String, Series>,
    unknown: Series,
}

/// What most requests to a route add to, looked up once. A series is listed from its first use.
#[derive(Default)]
struct Series {
    successes: OnceLock<Counter>,
    latency: OnceLock<Histogram>,
}

impl Routes {
    pub fn new(metrics: Arc<Metrics>, paths: &[String]) -> Self {
        let known = paths.iter().map(|path| (path.clone(), Series::default())).collect();
        Self { metrics, known, unknown: Series::default() }
    }

    pub fn record(&self, path: &str, status: u16, code: Option<Code>, time: Duration) {
        let Metrics { requests, latency, refusals, .. } = &*self.metrics;
        let (route, series) = self.known.get(path).map_or(("unknown", &self.unknown), |series| (path, series));
        let route = || [("route", route.to_owned())];
        let counter = || requests.get_or_create_owned(&(route(), [("status", status)]));
        if status == StatusCode::OK {
            series.successes.get_or_init(counter).inc()
        } else {
            counter().inc()
        };
        series.latency.get_or_init(|| latency.get_or_create_owned(&route())).observe(time.as_secs_f64());
        if let Some(name) = serde_json::json!(code).as_str() {
            refusals.get_or_create(&[("code", name.to_owned())]).inc();
        }
    }
}

/// Metrics for Prometheus
///
/// Requests and latency by route, the cache, the queue and refusals.
#[utoipa::path(get, path = "/metrics", tag = "Service", responses((status = 200, description = "OpenMetrics text.",
    body = String, content_type = "application/openmetrics-text", example = "maitre_queue_depth 0\n# EOF\n")))]
pub(super) async fn metrics(Extension(metrics): Extension<Arc<Metrics>>) -> impl IntoResponse {
    let media_type = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    ([(CONTENT_TYPE, media_type), (CACHE_CONTROL, "no-store")], metrics.text())
}
