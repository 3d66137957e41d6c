//! Times a stage of a request for the debug log: the wait for a worker, or a computation.

use std::time::Instant;

use tracing::Span;

/// A guard that logs the duration of a stage when it is dropped, however the stage ends.
pub struct Stage {
    span: Span,
    start: Instant,
}

impl Stage {
    /// Begins a stage. If `span` is filtered out, the request's span takes its place, so that a panic on a worker is
    /// still logged with its request.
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
