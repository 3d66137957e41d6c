//! Fuzzes the number and state parsers: `cargo fuzz run --fuzz-dir .ci/fuzz --sanitizer none parsers`.
//!
//! This package lies in a hidden folder, where `cargo install --git` does not find a second binary.
#![no_main]

// The engine is private, so the parts that are needed are compiled in here.
#[allow(unused)]
#[path = "../../src/engine"]
mod engine {
    pub mod context;
    pub mod number;
    pub mod refusal;
    pub mod table;
}

use engine::number::{Probability, parse};
use engine::table::{State, Table, notation};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(chance) = Probability::read(text, Probability::MOST_DIGITS) {
        assert_eq!(Probability::read(&chance.to_string(), Probability::MOST_DIGITS).as_ref(), Ok(&chance));
        assert!(text.parse().ok().is_none_or(|float: f64| float == chance.to()));
    }
    if let (Ok(count), Ok(float)) = (parse::count(text), text.parse::<f64>()) {
        assert_eq!(count as f64, float);
    }
    _ = notation::preferences(text);
    let marks = notation::marks(text).ok().filter(|marks| marks.len() < 500).unwrap_or_default();
    for state in Table::ALL.into_iter().filter_map(|table| State::new(table, marks.clone(), true).ok()) {
        assert_eq!(notation::marks(&state.to_string()).as_ref(), Ok(&marks));
        assert_eq!(state.gaps().iter().map(|placed| placed.gap.length).sum::<u64>(), state.n() - state.seated());
    }
});
