//! What a running computation is given: its threads, and its cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::refusal::{Refusal, Result};

/// The spare threads and the cancellation flag of one computation. Clones are cancelled together.
#[derive(Clone, Debug, Default)]
pub struct Context {
    cancelled: Arc<AtomicBool>,
    extra_threads: usize,
}

/// Wraps a helper thread's `work` in the current tracing span, so that a panic there is logged with its request.
pub fn in_this_span<T>(work: impl FnOnce() -> T) -> impl FnOnce() -> T {
    let span = tracing::Span::current();
    move || span.in_scope(work)
}

impl Context {
    pub fn with_extra_threads(self, extra_threads: usize) -> Self {
        Self { extra_threads, ..self }
    }

    pub fn extra_threads(&self) -> usize {
        self.extra_threads
    }

    /// Runs `first` and `second` side by side if there is a thread to spare, and else in turn.
    pub fn both<A, B: Send>(&self, first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
        if self.extra_threads == 0 {
            return (first(), second());
        }
        std::thread::scope(|scope| {
            let helper = scope.spawn(in_this_span(second));
            (first(), helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails if the computation was cancelled. Every long loop calls this.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Refusal::Cancelled) } else { Ok(()) }
    }
}
