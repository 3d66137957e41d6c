//! The engine alone, on one thread: `cargo bench`. Sizes step by ten, to show how the work grows.
#![allow(clippy::unwrap_used)]

// The engine is private, so it is compiled in here. Not all of it is measured.
#[allow(unused)]
#[path = "../src/engine/mod.rs"]
mod engine;
#[path = "../tests/service/plain_search.rs"]
mod plain_search;

use divan::Bencher;
use divan::counter::ItemsCount;

use engine::context::Context;
use engine::number::Probability;
use engine::question::{advice, distribution, expectation, limit, play, simulation};
use engine::strategy::OPTIMAL;
use engine::table::{Dinner, Habits, State, Table, notation};

fn main() {
    divan::main();
}

/// A circle at p = 0.4554.
fn dinner(n: u64, diners: u64) -> Dinner {
    let habits = Habits { p: Probability::step(4554, 10_000), french: Probability::ZERO, width: Habits::BEST_WIDTH };
    Dinner { table: Table::Circle, n, diners, habits }
}

fn expected(dinner: Dinner, exact: bool) -> f64 {
    let question = expectation::Question::single(OPTIMAL, dinner, exact);
    question.answer(&Context::default()).unwrap()[0].expected.float
}

#[divan::bench(args = [10u64.pow(14), 10u64.pow(15)])]
fn expectation(n: u64) -> f64 {
    expected(dinner(n, n), false)
}

#[divan::bench(args = [10_000, 100_000], max_time = 2)]
fn exact_expectation(n: u64) -> f64 {
    expected(dinner(n, n), true)
}

fn entries(n: u64) -> Vec<distribution::Entry> {
    let least = distribution::default_least(false);
    let question = distribution::Question { strategy: OPTIMAL, dinner: dinner(n, n), least, exact: false };
    question.answer(&Context::default()).unwrap().entries
}

#[divan::bench(args = [100_000_000, 1_000_000_000], max_time = 2)]
fn distribution(n: u64) -> usize {
    entries(n).len()
}

/// The least that writing a distribution can cost: its bare numbers, into memory that is ready.
#[divan::bench(args = [100_000_000, 1_000_000_000], max_time = 2)]
fn printing(bencher: Bencher, n: u64) {
    let rows: Vec<_> = entries(n).iter().map(|it| (it.napkinless, it.probability.float, it.cumulative.float)).collect();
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
    bencher.bench(|| {
        let state = State::new(Table::Circle, notation::marks(&text).unwrap(), false).ok();
        advice::Question { state, dinner: dinner(n, n), options: Default::default() }
            .answer(&Context::default())
            .unwrap()
    });
}

#[divan::bench(args = [100_000, 1_000_000], max_time = 2)]
fn replay(n: u64) -> usize {
    let seating = play::Seating::By(OPTIMAL);
    let question = play::Question { diners: None, seating, dinner: dinner(n, n), seed: 0, explain: false };
    question.answer(&Context::default()).unwrap().0.steps.len()
}

/// Items are seatings.
#[divan::bench(max_time = 2)]
fn simulation(bencher: Bencher) {
    let question = simulation::Question { strategy: OPTIMAL, dinner: dinner(100, 100), trials: 10_000, seed: 0 };
    bencher.counter(ItemsCount::new(1_000_000u32)).bench(|| question.answer(&Context::default()).unwrap());
}

/// At p = 1/2, where the sweeps settle most slowly. Each argument is the seats per diner.
#[divan::bench(args = [2, 10, 1_000_000], max_time = 2)]
fn limit_at_a_density(seats: u64) -> f64 {
    even_limit(Probability::step(1, seats)).answer(&Context::default()).unwrap().high
}

#[divan::bench(max_time = 2)]
fn limit_at_200_densities() -> usize {
    let series = limit::Series { question: even_limit(Probability::ZERO), over: limit::Axis::Density, steps: 200 };
    series.answer(&Context::default()).unwrap().len()
}

fn even_limit(density: Probability) -> limit::Question {
    limit::Question { strategy: OPTIMAL, habits: Habits { p: Probability::half(), ..dinner(1, 1).habits }, density }
}

/// Each argument is seats and diners.
#[divan::bench_group(sample_count = 5)]
mod sparse {
    const TABLES: [(u32, u32); 2] = [(1_000_000, 8), (24, 20)];

    #[divan::bench(args = TABLES)]
    fn search((n, diners): (u32, u32)) -> f64 {
        super::expected(super::dinner(n.into(), diners.into()), false)
    }

    #[divan::bench(args = TABLES)]
    fn plain_search((n, diners): (u32, u32)) -> f64 {
        super::plain_search::PlainSearch::new(0.4554, 0.0).circle(n, diners)
    }
}
