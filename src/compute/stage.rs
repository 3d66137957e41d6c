//! A stage of a request in the log: the wait for a worker, or a computation.

use std::time::Instant;

use tracing::Span;

/// Logs its time at debug when dropped, however the stage ends.
pub struct Stage {
    span: Span,
    start: Instant,
}

impl Stage {
    /// Where `span` is filtered out, the request's own takes its place, so that a panic on a worker still names it.
    pub fn begin(span: Span) -> Self {
        Self { span: span.or_current(), start: Instant::now() }
    }

    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.span.in_scope(work)
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        self.span.in_scope(|| tracing::debug!(micros = self.start.elapsed().as_micros() as u64, "ended"));
    }
}
