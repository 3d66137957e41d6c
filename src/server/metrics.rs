//! GET /metrics, for Prometheus.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::http::HeaderMap;
use axum::http::header::{ACCEPT, CACHE_CONTROL, CONTENT_TYPE};
use axum::response::IntoResponse;
use prometheus_client::encoding::{prometheus_text, text};
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::{Family, MetricConstructor};
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;
use utoipa::PartialSchema;

use super::{log, memory};
use crate::api::response::Code;
use crate::compute::Compute;

type Label<T> = [(&'static str, T); 1];

#[derive(Clone)]
struct Buckets {
    deadline: Duration,
}

impl MetricConstructor<Histogram> for Buckets {
    /// The bounds are 0.25 ms × 4ᵏ for k = 0, 1, …. They go up to 16 s, and further until one lies past the deadline.
    fn new_metric(&self) -> Histogram {
        let bounds = |count| exponential_buckets(0.000_25, 4.0, count);
        let count = (9..).find(|count| bounds(*count).any(|bound| bound > self.deadline.as_secs_f64()));
        Histogram::new(bounds(count.unwrap_or_default()))
    }
}

pub struct Metrics {
    compute: Arc<Compute>,
    requests: Family<(Label<String>, Label<u16>), Counter>,
    latency: Family<Label<String>, Histogram, Buckets>,
    refusals: Family<Label<String>, Counter>,
}

impl Metrics {
    pub fn new(compute: Arc<Compute>, deadline: Duration) -> Self {
        let latency = Family::new_with_constructor(Buckets { deadline });
        // Every error code starts at 0, because Prometheus's `rate` would miss the first error of a new counter.
        let refusals = Family::default();
        let codes = serde_json::json!(Code::schema());
        for name in codes["enum"].as_array().into_iter().flatten().filter_map(|name| name.as_str()) {
            _ = refusals.get_or_create(&[("code", name.to_owned())]);
        }
        Self { compute, requests: Family::default(), latency, refusals }
    }

    /// Starts the count of a route's successes at 0.
    pub fn register_route(&self, route: &str) {
        _ = self.requests.get_or_create(&([("route", route.to_owned())], [("status", 200)]));
    }

    pub fn record(&self, route: &str, status: u16, code: Option<&str>, time: Duration) {
        let labels = ([("route", route.to_owned())], [("status", status)]);
        self.requests.get_or_create(&labels).inc();
        self.latency.get_or_create(&labels.0).observe(time.as_secs_f64());
        if let Some(code) = code {
            self.refusals.get_or_create(&[("code", code.to_owned())]).inc();
        }
    }

    fn registry(&self) -> Registry {
        let compute = &self.compute;
        let mut whole = Registry::default();
        if let Some(bytes) = memory::resident() {
            whole.register("process_resident_memory_bytes", "Memory that the process holds", ConstGauge::new(bytes));
        }
        let registry = whole.sub_registry_with_prefix("maitre");
        let build = Family::<Label<&str>, Gauge>::default();
        build.get_or_create(&[("version", env!("CARGO_PKG_VERSION"))]).set(1);
        registry.register("build_info", "The release that is running", build);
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
        whole
    }
}

/// Metrics for Prometheus
///
/// Requests and latency by route, the cache, the queue, refusals and memory.
#[utoipa::path(get, path = "/metrics", tag = "Service", responses((status = 200,
    description = "Prometheus's text format, or OpenMetrics where `Accept` names it.",
    body = String, content_type = "text/plain", example = "maitre_queue_depth 0\n# EOF\n")))]
pub(super) async fn metrics(Extension(metrics): Extension<Arc<Metrics>>, request: HeaderMap) -> impl IntoResponse {
    let mut accepted = request.get_all(ACCEPT).into_iter().filter_map(|list| list.to_str().ok());
    // Writing to a string cannot fail.
    let mut text = String::new();
    let media_type = if accepted.any(|list| list.contains("application/openmetrics-text")) {
        _ = text::encode(&mut text, &metrics.registry());
        "application/openmetrics-text; version=1.0.0; charset=utf-8"
    } else {
        _ = prometheus_text::encode(&mut text, &metrics.registry());
        // `# EOF` is only a comment in the plain format, but shows a reader that the scrape is whole.
        text += "# EOF\n";
        "text/plain; version=0.0.4; charset=utf-8"
    };
    ([(CONTENT_TYPE, media_type), (CACHE_CONTROL, "no-store")], text)
}
