//! A thread of its own writes standard error, so that a reader who stalls costs lines and not answers.
//!
//! tracing-appender does much the same, but when it cannot flush at the end it prints, which may stall as well.

use std::io::{self, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// About 1 MiB of ordinary lines.
const MOST_WAITING_LINES: usize = 8192;

/// A pipe takes this much in one piece, so lines do not mix with those of other processes.
const ATOMIC_BYTES: usize = 4096;

/// The writer rests between batches, which spares each request the cost of waking it.
const REST: Duration = Duration::from_millis(10);

/// How long a process that is ending waits for its reader.
const LAST_LINES: Duration = Duration::from_secs(2);

struct Queue {
    /// Whole lines, which the writer has not taken yet.
    text: Vec<u8>,
    lines: usize,
    is_writing: bool,
    dropped: u64,
}

static QUEUE: Mutex<Queue> = Mutex::new(Queue { text: Vec::new(), lines: 0, is_writing: false, dropped: 0 });

/// Tells that the queue has got its first line, or that the writer is done with a batch.
static CHANGE: Condvar = Condvar::new();

fn queue() -> MutexGuard<'static, Queue> {
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start() -> io::Result<()> {
    std::thread::Builder::new().name("log".into()).spawn(write_out).map(drop)
}

pub fn push(line: &[u8]) {
    let mut queue = queue();
    if queue.lines == MOST_WAITING_LINES {
        queue.dropped += 1;
        return;
    }
    if queue.lines == 0 {
        CHANGE.notify_all();
    }
    queue.text.extend_from_slice(line);
    queue.lines += 1;
}

/// Waits until every line is written, or the reader has had its time.
pub fn finish() {
    drop(CHANGE.wait_timeout_while(queue(), LAST_LINES, |queue| queue.lines > 0 || queue.is_writing));
}

pub fn dropped_lines() -> u64 {
    queue().dropped
}

fn write_out() {
    let mut batch = Vec::new();
    loop {
        let mut waiting = CHANGE.wait_while(queue(), |queue| queue.lines == 0).unwrap_or_else(PoisonError::into_inner);
        std::mem::swap(&mut batch, &mut waiting.text);
        waiting.lines = 0;
        waiting.is_writing = true;
        drop(waiting);
        let mut rest = batch.as_slice();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(whole_lines(rest));
            if io::stderr().write_all(piece).is_err() {
                queue().dropped += piece.iter().filter(|byte| **byte == b'\n').count() as u64;
            }
        }
        batch.clear();
        queue().is_writing = false;
        CHANGE.notify_all();
        std::thread::sleep(REST);
    }
}

/// The length of as many lines as are written in one piece, and at least one.
fn whole_lines(text: &[u8]) -> usize {
    let is_end = |byte: &u8| *byte == b'\n';
    let end = text[..text.len().min(ATOMIC_BYTES)].iter().rposition(is_end).or_else(|| text.iter().position(is_end));
    end.map_or(text.len(), |end| end + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piece_is_whole_lines() {
        for (lengths, wanted) in [([9, 9], 18), ([96, 4000], 4096), ([97, 4000], 97), ([5000, 9], 5000)] {
            let text = lengths.map(|length| "x".repeat(length - 1) + "\n").concat();
            assert_eq!(whole_lines(text.as_bytes()), wanted);
        }
    }
}
