//! Runs the engine for async code. A question is looked up in the cache first, and is otherwise computed on a bounded
//! pool of workers.

mod answer;
mod cache;
mod failure;
mod key;
mod memory_pool;
mod pool;
mod stage;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, WeakShared};
use prometheus_client::metrics::counter::Counter;

use crate::engine::context::Context;
use crate::engine::cost::Load;
use crate::engine::refusal;
pub use answer::Answer;
use cache::Cache;
pub use failure::Failure;
pub use key::{Key, RequestKey};
pub use memory_pool::{MemoryPool, Reservation};
pub use pool::{Capacity, Pool};
use stage::Stage;

/// Where an answer came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Cache,
    Computed,
    /// An equal request was already in flight.
    Shared,
}

pub type Work = Box<dyn FnOnce(&Context) -> refusal::Result<Answer> + Send>;

/// A question that has passed its checks, with its cache key and its expected cost.
pub struct Job {
    pub key: Key,
    pub load: Load,
    pub work: Work,
}

type InFlight = HashMap<Key, WeakShared<BoxFuture<'static, Result<Arc<Answer>, Failure>>>>;

pub struct Compute {
    pub pool: Pool,
    pub transit: MemoryPool,
    pub hits: Counter,
    pub misses: Counter,
    pub cache: Cache,
    /// The computations in progress, which equal requests join. The references are weak, so a computation is dropped
    /// and its work stops when its last caller leaves.
    in_flight: Mutex<InFlight>,
}

/// A job reserves this many times the size of its key. It holds its request, and also the engine's form of it, which
/// may be twice as large.
const RESERVED_PER_KEY_BYTE: usize = 3;

/// The heavy queue may hold hundreds of cheap jobs, each too small for a reservation of its own. So a job that finds
/// this many waiting also reserves the memory that it adds to its connection, which was measured at up to 30 KiB.
const UNCOUNTED_WAITING_JOBS: usize = 16;
const WAITING_JOB_BYTES: usize = 32 << 10;

/// Takes a computation off the list of those in flight, however it ends.
struct InFlightGuard(Arc<Compute>, Key);

impl Drop for InFlightGuard {
    fn drop(&mut self) {
        self.0.in_flight().remove(&self.1);
    }
}

impl Compute {
    pub fn new(capacity: &Capacity) -> Arc<Self> {
        Arc::new(Self {
            pool: Pool::new(capacity),
            transit: MemoryPool::new(capacity.transit_bytes),
            hits: Counter::default(),
            misses: Counter::default(),
            cache: Cache::new(capacity.cache_bytes),
            in_flight: Mutex::default(),
        })
    }

    fn in_flight(&self) -> MutexGuard<'_, InFlight> {
        self.in_flight.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn answer(self: &Arc<Self>, job: Job) -> Result<(Arc<Answer>, Source), Failure> {
        let cached = || self.cache.get(&job.key).inspect(|_| _ = self.hits.inc());
        if let Some(answer) = cached() {
            return Ok((answer, Source::Cache));
        }
        if job.load == Load::Tiny {
            self.misses.inc();
            let stage = Stage::begin(tracing::debug_span!("compute"));
            let answer = stage.run(|| (job.work)(&Context::default())).map_err(Failure::Refused)?;
            return Ok((self.cache.store(job.key, answer), Source::Computed));
        }
        let (shared, source) = {
            let mut in_flight = self.in_flight();
            if let Some(shared) = in_flight.get(&job.key).and_then(WeakShared::upgrade) {
                drop(job);
                (shared, Source::Shared)
            } else if let Some(answer) = cached() {
                // An equal computation has finished since the first look into the cache.
                return Ok((answer, Source::Cache));
            } else {
                let key = job.key;
                let shared =
                    Self::compute(InFlightGuard(self.clone(), key.clone()), job.load, job.work).boxed().shared();
                in_flight.extend(shared.downgrade().map(|weak| (key, weak)));
                (shared, Source::Computed)
            }
        };
        self.misses.inc();
        Ok((self.pool.with_deadline(shared).await??, source))
    }

    async fn compute(guard: InFlightGuard, load: Load, work: Work) -> Result<Arc<Answer>, Failure> {
        let InFlightGuard(compute, key) = &guard;
        let is_crowded = load > Load::Light && compute.pool.waiting_heavy() >= UNCOUNTED_WAITING_JOBS;
        let overhead = if is_crowded { WAITING_JOB_BYTES } else { 0 };
        let bytes = RESERVED_PER_KEY_BYTE * key.bytes();
        let _reservation = compute.transit.reserve(bytes + overhead)?;
        let (storer, key) = (compute.clone(), key.clone());
        compute.pool.run(load.holding(bytes), move |context| Ok(storer.cache.store(key, work(context)?))).await
    }
}

#[cfg(test)]
mod tests;
