//! The only door from async code into the engine: a cache, then a bounded pool of workers.

mod answer;
mod cache;
mod failure;
mod key;
mod pool;
mod stage;
mod transit;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, WeakShared};
use prometheus_client::metrics::counter::Counter;

use crate::engine::budget::Budget;
use crate::engine::refusal;
pub use answer::{Answer, Part};
use cache::Cache;
pub use failure::Failure;
pub use key::Key;
pub use pool::{Capacity, Load, Pool};
use stage::Stage;
pub use transit::{Reservation, Transit};

/// Where an answer came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Cache,
    Computed,
    /// An equal request was already in flight.
    Shared,
}

type Work = Box<dyn FnOnce(&Budget) -> refusal::Result<Answer> + Send>;

/// An admitted question, ready to be answered.
pub struct Job {
    pub key: Key,
    pub load: Load,
    pub work: Work,
}

type Flights = HashMap<Key, WeakShared<BoxFuture<'static, Result<Arc<Answer>, Failure>>>>;

pub struct Compute {
    pub pool: Pool,
    pub transit: Transit,
    pub hits: Counter,
    pub misses: Counter,
    pub cache: Cache,
    /// Only the callers keep a flight alive. When the last one leaves, it is dropped and its work stops.
    flights: Mutex<Flights>,
}

/// A waiting job holds its request and the question made of it, which may be twice as large.
const HELD_PER_KEY_BYTE: usize = 3;

/// Takes a flight off the list, however it ends.
struct Landing(Arc<Compute>, Key);

impl Drop for Landing {
    fn drop(&mut self) {
        self.0.flights().remove(&self.1);
    }
}

impl Compute {
    pub fn new(capacity: &Capacity) -> Arc<Self> {
        Arc::new(Self {
            pool: Pool::new(capacity),
            transit: Transit::new(capacity.transit_bytes),
            hits: Counter::default(),
            misses: Counter::default(),
            cache: Cache::new(capacity.cache_bytes),
            flights: Mutex::default(),
        })
    }

    fn flights(&self) -> MutexGuard<'_, Flights> {
        self.flights.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn answer(self: &Arc<Self>, job: Job) -> Result<(Arc<Answer>, Source), Failure> {
        let cached = || self.cache.get(&job.key).inspect(|_| _ = self.hits.inc());
        if let Some(answer) = cached() {
            return Ok((answer, Source::Cache));
        }
        if job.load == Load::Tiny {
            self.misses.inc();
            let stage = Stage::begin(tracing::debug_span!("compute"));
            let answer = stage.run(|| (job.work)(&Budget::default())).map_err(Failure::Refused)?;
            return Ok((self.cache.store(job.key, answer), Source::Computed));
        }
        let (flight, source) = {
            let mut flights = self.flights();
            if let Some(flight) = flights.get(&job.key).and_then(WeakShared::upgrade) {
                drop(job);
                (flight, Source::Shared)
            } else if let Some(answer) = cached() {
                // A flight landed since the first look.
                return Ok((answer, Source::Cache));
            } else {
                let key = job.key;
                let flight = Self::fly(Landing(self.clone(), key.clone()), job.load, job.work).boxed().shared();
                flights.extend(flight.downgrade().map(|weak| (key, weak)));
                (flight, Source::Computed)
            }
        };
        self.misses.inc();
        Ok((flight.await?, source))
    }

    async fn fly(landing: Landing, load: Load, work: Work) -> Result<Arc<Answer>, Failure> {
        let Landing(compute, key) = &landing;
        let _held = compute.transit.reserve(HELD_PER_KEY_BYTE * key.bytes)?;
        let (storer, key) = (compute.clone(), key.clone());
        compute.pool.run(load, move |budget| Ok(storer.cache.store(key, work(budget)?))).await
    }
}

#[cfg(test)]
mod tests;
