//! What a computation is expected to cost, and what it may spend.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::refusal::{Refusal, Result};

/// The expected work, as a share of the most that is ever accepted (about two seconds).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Cost(pub f64);

impl Cost {
    pub const NONE: Self = Self(0.0);
    /// About six milliseconds. Estimates are rough, and benches/limits.py allows them 16.
    const LIGHT: Self = Self(0.003);
    pub const FULL: Self = Self(1.0);

    /// For work that grows at least in step with `size`, and is the most accepted at `limit`.
    pub fn share(size: u64, limit: u64) -> Self {
        Self(size as f64 / limit as f64)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }

    pub fn is_light(self) -> bool {
        self <= Self::LIGHT
    }
}

/// The threads a computation may use, and the switch that stops it. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    stopped: Arc<AtomicBool>,
    extra_threads: usize,
}

/// For a helper thread, so that a panic there is logged with what it was helping.
pub fn in_this_span<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let span = tracing::Span::current();
    move || span.in_scope(work)
}

impl Budget {
    pub fn with_extra_threads(self, extra_threads: usize) -> Self {
        Self { extra_threads, ..self }
    }

    pub fn extra_threads(&self) -> usize {
        self.extra_threads
    }

    /// Runs the two side by side if there is a thread to spare, and else in turn.
    pub fn both<A, B: Send>(&self, first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
        if self.extra_threads == 0 {
            return (first(), second());
        }
        std::thread::scope(|scope| {
            let helper = scope.spawn(in_this_span(second));
            (first(), helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    /// Every long loop calls this.
    pub fn check(&self) -> Result<()> {
        if self.stopped.load(Ordering::Relaxed) { Err(Refusal::Stopped) } else { Ok(()) }
    }
}
