//! Tracks what a connection is doing, and applies the timeout of each phase.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::{Instant, Sleep, sleep, sleep_until};

/// An idle connection is not evicted for this long after an answer, because its next request may already be on its way.
const ROUND_TRIP: Duration = Duration::from_millis(500);

pub struct Timeouts {
    pub head: Duration,
    pub idle: Duration,
}

/// Each `Instant` is the time at which the phase began.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Accepted(Instant),
    /// Part of a request's head has arrived.
    Head(Instant),
    /// The service has the request, and has yet to read its body to the end.
    Body,
    Answering,
    /// hyper has the whole answer, and is still writing it.
    Flushing,
    Idle(Instant),
}

pub enum TimedOut {
    Head,
    Idle,
}

/// The current phase of one connection. Clones share it.
#[derive(Clone)]
pub struct Progress(Arc<Mutex<Phase>>);

/// A guard that is kept with the body of a response. When hyper drops that, the phase becomes `Flushing`.
pub struct Answering(Progress);

impl Drop for Answering {
    fn drop(&mut self) {
        *self.0.phase() = Phase::Flushing;
    }
}

impl Progress {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Phase::Accepted(Instant::now()))))
    }

    fn phase(&self) -> MutexGuard<'_, Phase> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records that bytes arrived. Returns true if they are the first of a request.
    pub fn on_bytes_read(&self) -> bool {
        let mut phase = self.phase();
        let is_first = matches!(*phase, Phase::Accepted(_) | Phase::Idle(_));
        if is_first {
            *phase = Phase::Head(Instant::now());
        }
        is_first
    }

    pub fn on_request(&self, has_body: bool) -> Answering {
        *self.phase() = if has_body { Phase::Body } else { Phase::Answering };
        Answering(self.clone())
    }

    pub fn on_body_read(&self) {
        *self.phase() = Phase::Answering;
    }

    /// Whether the whole request has been read, and its response is being made.
    pub fn is_answering(&self) -> bool {
        *self.phase() == Phase::Answering
    }

    /// Whether a request has begun to arrive, and hyper has not yet passed it to the service.
    pub fn is_in_head(&self) -> bool {
        matches!(*self.phase(), Phase::Head(_))
    }

    /// Whether a response of ours is being made or sent.
    pub fn is_responding(&self) -> bool {
        matches!(*self.phase(), Phase::Body | Phase::Answering | Phase::Flushing)
    }

    /// Records that hyper has nothing more to write. Returns true if that ends a response.
    pub fn on_flush(&self) -> bool {
        let mut phase = self.phase();
        let is_end = *phase == Phase::Flushing;
        if is_end {
            *phase = Phase::Idle(Instant::now());
        }
        is_end
    }

    /// Completes when the connection has timed out or is evicted. Poll it after the connection and in the same task:
    /// only the connection changes the phase, so a change needs no waker.
    pub async fn timed_out(&self, timeouts: &Timeouts, evict_idle: &Notify) -> TimedOut {
        // One timer is reused, because resetting it costs less than starting another.
        let mut timer = pin!(sleep(ROUND_TRIP));
        loop {
            let phase = *self.phase();
            let changed = poll_fn(|_| if *self.phase() == phase { Poll::Pending } else { Poll::Ready(()) });
            tokio::select! {
                biased;
                () = changed => {}
                timed_out = wait_for_timeout(phase, timer.as_mut(), timeouts, evict_idle) => return timed_out,
            }
        }
    }
}

async fn wait_for_timeout(
    phase: Phase,
    mut timer: Pin<&mut Sleep>,
    timeouts: &Timeouts,
    evict_idle: &Notify,
) -> TimedOut {
    let (since, limit) = match phase {
        // Reading the body, computing and sending each have their own timeout elsewhere.
        Phase::Body | Phase::Answering | Phase::Flushing => return std::future::pending().await,
        Phase::Head(since) => {
            sleep_until(since + timeouts.head).await;
            return TimedOut::Head;
        }
        Phase::Accepted(since) => (since, timeouts.head),
        Phase::Idle(since) => (since, timeouts.idle),
    };
    timer.as_mut().reset(since + ROUND_TRIP);
    timer.await;
    // `Notify` wakes its waiters in order, so the connection that has been idle longest is evicted first.
    _ = tokio::time::timeout_at(since + limit, evict_idle.notified()).await;
    TimedOut::Idle
}
