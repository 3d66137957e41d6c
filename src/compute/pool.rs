//! Runs blocking work on a bounded number of threads, called workers. Cheap (light) and expensive (heavy) work each
//! have a lane, which is a set of workers and a bounded queue in front of them.

use std::sync::Arc;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use tokio::sync::Semaphore;
use tracing::debug_span;

use super::failure::Failure;
use super::stage::Stage;
use crate::engine::context::Context;
use crate::engine::cost::Load;
use crate::engine::refusal::{self, Refusal};

pub struct Capacity {
    pub workers: usize,
    pub queue: usize,
    pub deadline: Duration,
    pub cache_bytes: u64,
    pub transit_bytes: u64,
}

/// The light queue is this many times as long as the heavy one, because light work finishes so much sooner.
const LIGHT_QUEUE_FACTOR: usize = 32;

struct Lane {
    name: &'static str,
    workers: Arc<Semaphore>,
    queue: Semaphore,
    queue_length: usize,
    jobs: Counter,
}

impl Lane {
    fn new(name: &'static str, workers: usize, queue_length: usize) -> Self {
        let workers = Arc::new(Semaphore::new(workers));
        Self { name, workers, queue: Semaphore::new(queue_length), queue_length, jobs: Counter::default() }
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
        let light = Lane::new("light", workers, LIGHT_QUEUE_FACTOR * queue.max(1));
        Self { light, heavy: Lane::new("heavy", workers, queue), workers, deadline }
    }

    /// Returns the number of jobs that wait for a worker.
    pub fn waiting(&self) -> usize {
        [&self.light, &self.heavy].iter().map(|lane| lane.queue_length - lane.queue.available_permits()).sum()
    }

    /// Returns the number of workers that are busy.
    pub fn working(&self) -> usize {
        [&self.light, &self.heavy].iter().map(|lane| self.workers - lane.workers.available_permits()).sum()
    }

    /// Returns each lane's name, and the number of jobs that have been sent to it.
    pub fn jobs(&self) -> [(&'static str, u64); 2] {
        [&self.light, &self.heavy].map(|lane| (lane.name, lane.jobs.get()))
    }

    /// Runs `work` on a worker, until it ends or this future is dropped. The deadline is left to the callers, since several
    /// may wait for one run and each has its own.
    pub async fn run<T: Send + 'static>(
        &self,
        load: Load,
        work: impl FnOnce(&Context) -> refusal::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let (lane, max_helpers) = match load {
            Load::Tiny | Load::Light => (&self.light, 0),
            Load::Heavy => (&self.heavy, 0),
            Load::Parallel(max_helpers) => (&self.heavy, max_helpers),
        };
        lane.jobs.inc();
        let idle = || lane.workers.clone().try_acquire_owned().ok();
        let wait = Stage::begin(debug_span!("wait", lane = lane.name));
        let worker = match idle() {
            Some(worker) => worker,
            None => {
                let _queue_slot = lane.queue.try_acquire().map_err(|_| Failure::QueueFull)?;
                lane.workers.clone().acquire_owned().await.map_err(|_| Failure::Crashed)?
            }
        };
        drop(wait);
        let helpers: Vec<_> = std::iter::from_fn(idle).take(max_helpers).collect();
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
