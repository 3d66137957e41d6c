//! tracing-appender's thread writes standard error, so that a reader who stalls costs lines and not answers.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use tracing_appender::non_blocking::{ErrorCounter, NonBlocking, NonBlockingBuilder};

/// About 1 MiB of ordinary lines.
const MAX_WAITING_LINES: usize = 8192;

/// How long a process that is ending waits for its reader.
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
    // When it finds the queue full, this guard gives up and prints, which may stall as well. `FlushGuard` does its job.
    std::mem::forget(guard);
    _ = NOT_QUEUED.set(queue.error_counter());
    (queue.clone(), FlushGuard { queue, end_marker_seen })
}

/// When dropped, waits until every line is written or the reader has had its time.
pub struct FlushGuard {
    queue: NonBlocking,
    end_marker_seen: Receiver<()>,
}

impl Drop for FlushGuard {
    fn drop(&mut self) {
        let start = Instant::now();
        // An empty line marks the end. A full queue drops that too, so it is sent until one comes through.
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
