//! Writes the log to standard error on tracing-appender's thread. If the reader stalls, lines are dropped and requests
//! go on.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use tracing_appender::non_blocking::{ErrorCounter, NonBlocking, NonBlockingBuilder};

/// The queue holds this many lines, which is about 1 MiB. Further lines are dropped.
const MAX_WAITING_LINES: usize = 8192;

/// At exit, the process waits this long for the remaining lines to be written.
const FLUSH_TIMEOUT: Duration = Duration::from_secs(2);

static NOT_QUEUED: OnceLock<ErrorCounter> = OnceLock::new();
static NOT_WRITTEN: AtomicU64 = AtomicU64::new(0);

pub fn dropped_lines() -> u64 {
    NOT_QUEUED.get().map_or(0, ErrorCounter::dropped_lines) as u64 + NOT_WRITTEN.load(Ordering::Relaxed)
}

pub fn start() -> (NonBlocking, FlushGuard) {
    let (on_end_marker, end_marker_seen) = channel();
    let builder = NonBlockingBuilder::default().lossy(true).buffered_lines_limit(MAX_WAITING_LINES);
    let (queue, guard) = builder.thread_name("log").finish(StandardError { on_end_marker });
    // tracing-appender's guard is not used. If the queue is full, it gives up and prints a message, which may block as
    // well. `FlushGuard` takes its place.
    std::mem::forget(guard);
    _ = NOT_QUEUED.set(queue.error_counter());
    (queue.clone(), FlushGuard { queue, end_marker_seen })
}

/// Dropping this waits until every line has been written, or for at most [`FLUSH_TIMEOUT`].
pub struct FlushGuard {
    queue: NonBlocking,
    end_marker_seen: Receiver<()>,
}

impl Drop for FlushGuard {
    fn drop(&mut self) {
        let start = Instant::now();
        // An empty line marks the end of the queue. A full queue drops it too, so it is resent until one arrives.
        while start.elapsed() < FLUSH_TIMEOUT {
            _ = self.queue.write_all(&[]);
            if self.end_marker_seen.recv_timeout(FLUSH_TIMEOUT / 100).is_ok() {
                return;
            }
        }
    }
}

struct StandardError {
    on_end_marker: Sender<()>,
}

impl Write for StandardError {
    fn write_all(&mut self, line: &[u8]) -> io::Result<()> {
        if line.is_empty() {
            _ = self.on_end_marker.send(());
        }
        io::stderr().write_all(line).inspect_err(|_| _ = NOT_WRITTEN.fetch_add(1, Ordering::Relaxed))
    }

    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        self.write_all(line).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
