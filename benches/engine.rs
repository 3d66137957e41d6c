//! The engine, with no socket: `cargo bench`. Sizes step by ten, to show how the work grows.
#![allow(clippy::unwrap_used)]

// The slow solver that the tests use too.
#[path = "../tests/service/plain_search.rs"]
mod plain_search;

use axum::body::Body;
use axum::http::Request;
use divan::Bencher;
use divan::counter::ItemsCount;
use maitre::{Dinner, Table};
use tower::ServiceExt;

fn main() {
    divan::main();
}

/// At p = 0.4554.
fn circle(n: u64) -> Dinner {
    Dinner::new(Table::Circle, n).unwrap().with_p("0.4554".parse().unwrap())
}

#[divan::bench(args = [10u64.pow(14), 10u64.pow(15)])]
fn expectation(n: u64) -> f64 {
    circle(n).expectation().unwrap().float()
}

#[divan::bench(args = [10_000, 100_000], max_time = 2)]
fn exact_expectation(n: u64) -> f64 {
    circle(n).with_exact(true).expectation().unwrap().float()
}

#[divan::bench(args = [100_000_000, 1_000_000_000], max_time = 2)]
fn distribution(n: u64) -> usize {
    circle(n).distribution().unwrap().pmf.len()
}

/// The least that writing a distribution can cost: its bare numbers, into memory that is ready.
#[divan::bench(args = [100_000_000, 1_000_000_000], max_time = 2)]
fn printing(bencher: Bencher, n: u64) {
    let pmf = circle(n).distribution().unwrap().pmf;
    let rows: Vec<_> = pmf.iter().map(|it| (it.napkinless, it.probability.float(), it.cumulative.float())).collect();
    let mut bytes = Vec::new();
    bencher.bench_local(|| {
        bytes.clear();
        serde_json::to_writer(&mut bytes, &rows).unwrap();
    });
}

/// From the text of a state with a gap in every ten seats.
#[divan::bench(args = [100_000, 1_000_000], max_time = 2)]
fn advice(bencher: Bencher, n: u64) {
    let text = "RR--------".repeat(n as usize / 10);
    bencher.bench(|| circle(n).advice(&text.parse().unwrap()).unwrap());
}

/// Each argument is seats and diners.
#[divan::bench_group(sample_count = 5)]
mod sparse {
    const TABLES: [(u32, u32); 2] = [(1_000_000, 8), (24, 20)];

    #[divan::bench(args = TABLES)]
    fn search((n, diners): (u32, u32)) -> f64 {
        super::circle(n.into()).with_diners(diners.into()).unwrap().expectation().unwrap().float()
    }

    #[divan::bench(args = TABLES)]
    fn plain_search((n, diners): (u32, u32)) -> f64 {
        super::plain_search::PlainSearch::new(0.4554, 0.0).circle(n, diners)
    }
}

/// Questions through the router, with the writing of their JSON. Each sample has a new router, and so an empty cache.
#[divan::bench_group(sample_count = 20, sample_size = 1)]
mod router {
    use super::*;

    fn send(bencher: Bencher, method: &str, url: &str, body: &str) {
        let runtime = tokio::runtime::Runtime::new().unwrap();
        bencher.with_inputs(|| maitre::router().unwrap()).bench_local_refs(|router| {
            let request = Request::builder().method(method).uri(url).body(Body::from(body.to_owned())).unwrap();
            assert_eq!(runtime.block_on(router.oneshot(request)).unwrap().status(), 200);
        });
    }

    #[divan::bench(args = [100_000, 1_000_000])]
    fn replay(bencher: Bencher, n: u64) {
        send(bencher, "POST", "/v1/play", &format!("p=0.4554&roll={n}"));
    }

    /// Items are seatings. Idle workers help.
    #[divan::bench]
    fn simulation(bencher: Bencher) {
        send(bencher.counter(ItemsCount::new(1_000_000u32)), "GET", "/v1/simulation?p=0.4554&n=100&trials=10000", "");
    }

    /// At p = 1/2, where the sweeps settle most slowly. Each argument is the seats per diner.
    #[divan::bench(args = [2, 10, 1_000_000])]
    fn limit_at_a_density(bencher: Bencher, seats: u64) {
        send(bencher, "GET", &format!("/v1/limit?density=1/{seats}"), "");
    }

    /// The paper's formulas, and those of the strategies that it compares.
    #[divan::bench(args = [
        "limit/formula",
        "limit/formula?over=french&p=0.4554",
        "limit/formula?strategy=wide-traps&width=3&french=0.47",
        "generating-function/formula",
        "generating-function/formula?strategy=custom&places=-4,2,-3+left:2",
        "formula?n=100",
        "formula?n=100&strategy=wide-traps&width=3&french=0.47",
        "formula?n=100&strategy=napkin-shunning&french=0.47",
    ])]
    fn formula(bencher: Bencher, request: &str) {
        send(bencher, "GET", &format!("/v1/{request}"), "");
    }

    #[divan::bench]
    fn limit_at_200_densities(bencher: Bencher) {
        send(bencher, "GET", "/v1/limit/series?over=density&steps=200", "");
    }
}
