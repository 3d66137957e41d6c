//! Runs blocking work on a bounded number of threads, called workers. Cheap (light) and expensive (heavy) work each
//! have a lane, which is a set of workers and a bounded queue in front of them.

use std::sync::Arc;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::gauge::Gauge;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tracing::debug_span;

use super::failure::Failure;
use super::stage::Stage;
use crate::engine::context::Context;
use crate::engine::cost::{Cost, Load};
use crate::engine::refusal::{self, Refusal};

pub struct Capacity {
    pub workers: usize,
    /// The number of full-cost jobs that may wait for a heavy worker.
    pub queue: usize,
    pub deadline: Duration,
    pub cache_bytes: u64,
    pub transit_bytes: u64,
}

/// A place in a queue holds one job of the full cost, and is divided into this many shares. Every job takes at least
/// one, because it holds memory and a connection while it waits, however cheap it is.
const SHARES_PER_PLACE: u32 = 32;

/// Returns the shares of the queue that a job takes: at most one place, so that any job fits into an empty queue.
fn shares(cost: Cost) -> u32 {
    ((cost.0 * f64::from(SHARES_PER_PLACE)).ceil() as u32).clamp(1, SHARES_PER_PLACE)
}

struct Lane {
    name: &'static str,
    workers: Arc<Semaphore>,
    /// The shares of the queue that are free.
    queue: Semaphore,
    waiting: Gauge,
    jobs: Counter,
}

/// Counts a job as waiting until this is dropped.
struct Waiting<'a>(&'a Gauge);

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        self.0.dec();
    }
}

impl Lane {
    fn new(name: &'static str, workers: usize, places: usize) -> Self {
        let workers = Arc::new(Semaphore::new(workers));
        let queue = Semaphore::new(places * SHARES_PER_PLACE as usize);
        Self { name, workers, queue, waiting: Gauge::default(), jobs: Counter::default() }
    }

    fn idle_worker(&self) -> Option<OwnedSemaphorePermit> {
        self.workers.clone().try_acquire_owned().ok()
    }

    /// Takes an idle worker, or else waits for one if the queue has room for a job of this `cost`.
    async fn worker(&self, cost: Cost) -> Result<OwnedSemaphorePermit, Failure> {
        let _wait = Stage::begin(debug_span!("wait", lane = self.name, cost = cost.0));
        if let Some(worker) = self.idle_worker() {
            return Ok(worker);
        }
        let _shares = self.queue.try_acquire_many(shares(cost)).map_err(|_| Failure::QueueFull)?;
        self.waiting.inc();
        let _waiting = Waiting(&self.waiting);
        self.workers.clone().acquire_owned().await.map_err(|_| Failure::Crashed)
    }
}

/// Light work has workers of its own, so it never waits behind heavy work.
pub struct Pool {
    light: Lane,
    heavy: Lane,
    /// The number of workers in each lane.
    pub workers: usize,
    pub deadline: Duration,
}

/// Stops the computation when its caller times out or leaves.
struct CancelOnDrop(Context);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Pool {
    pub fn new(&Capacity { workers, queue, deadline, .. }: &Capacity) -> Self {
        let light = Lane::new("light", workers, queue.max(1));
        Self { light, heavy: Lane::new("heavy", workers, queue), workers, deadline }
    }

    /// Returns the number of jobs that wait for a worker.
    pub fn waiting(&self) -> usize {
        self.light.waiting.get() as usize + self.waiting_heavy()
    }

    pub fn waiting_heavy(&self) -> usize {
        self.heavy.waiting.get() as usize
    }

    /// Returns the number of workers that are busy.
    pub fn working(&self) -> usize {
        [&self.light, &self.heavy].iter().map(|lane| self.workers - lane.workers.available_permits()).sum()
    }

    /// Returns each lane's name, and the number of jobs that have been sent to it.
    pub fn jobs(&self) -> [(&'static str, u64); 2] {
        [&self.light, &self.heavy].map(|lane| (lane.name, lane.jobs.get()))
    }

    /// Runs `work` on a worker, until it ends or this future is dropped. The deadline is left to the callers, since
    /// several may wait for one run and each has its own.
    pub async fn run<T: Send + 'static>(
        &self,
        load: Load,
        work: impl FnOnce(&Context) -> refusal::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let (lane, cost, max_helpers) = match load {
            Load::Tiny | Load::Light => (&self.light, Cost::NONE, 0),
            Load::Heavy(cost) => (&self.heavy, cost, 0),
            Load::Parallel(cost, max_helpers) => (&self.heavy, cost, max_helpers),
        };
        lane.jobs.inc();
        let worker = lane.worker(cost).await?;
        let helpers: Vec<_> = std::iter::from_fn(|| lane.idle_worker()).take(max_helpers).collect();
        let context = Context::default().with_extra_threads(helpers.len());
        let _cancel = CancelOnDrop(context.clone());
        let stage = Stage::begin(debug_span!("compute", lane = lane.name));
        // The permits move into the closure: a worker is free when the work ends, not when its caller leaves.
        let done = tokio::task::spawn_blocking(move || {
            let _workers = (worker, helpers);
            stage.run(|| work(&context))
        });
        done.await.map_err(|_| Failure::Crashed)?.map_err(Failure::Refused)
    }

    /// Applies one deadline to all the `steps` of a request, however many times they wait for a worker.
    pub async fn with_deadline<T>(&self, steps: impl Future<Output = T>) -> Result<T, Failure> {
        tokio::time::timeout(self.deadline, steps).await.map_err(|_| Failure::Refused(Refusal::Cancelled))
    }
}
