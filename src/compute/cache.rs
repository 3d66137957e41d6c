//! The cache of finished answers, which is bounded in bytes.
//!
//! moka keeps an evicted key until its table is rebuilt, and an evicted value until all threads have moved on, and it
//! counts neither. So its key is only a hash, and its value is a slot that we empty on eviction.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use moka::policy::EvictionPolicy;
use rustc_hash::FxBuildHasher;

use super::{Answer, Key, MemoryPool};

/// The bytes that moka and the allocator spend on an entry, besides its request and its answer.
const ENTRY_OVERHEAD: usize = 700;

struct Slot {
    weight: usize,
    entry: Mutex<Option<(Key, Arc<Answer>)>>,
}

impl Slot {
    fn entry(&self) -> MutexGuard<'_, Option<(Key, Arc<Answer>)>> {
        self.entry.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Maps the hash of a key to its slot. That hash has a random seed, so moka's own hasher can be a fast, unseeded one.
pub struct Cache(moka::sync::Cache<u64, Arc<Slot>, FxBuildHasher>);

impl Cache {
    pub fn new(bytes: u64) -> Self {
        let cache = moka::sync::Cache::builder()
            // The default policy may turn a fresh entry away when the cache is full.
            .eviction_policy(EvictionPolicy::lru())
            .max_capacity(bytes)
            .weigher(|_, slot: &Arc<Slot>| u32::try_from(slot.weight).unwrap_or(u32::MAX))
            .eviction_listener(|_, slot, _| *slot.entry() = None);
        Self(cache.build_with_hasher(FxBuildHasher))
    }

    /// Looks up an answer. The whole request is compared, so two that share a hash never share an answer.
    pub fn get(&self, key: &Key) -> Option<Arc<Answer>> {
        let (known, answer) = self.0.get(&key.hash)?.entry().clone()?;
        (known == *key).then_some(answer)
    }

    pub fn store(&self, key: Key, answer: Answer) -> Arc<Answer> {
        let answer = Arc::new(answer);
        let weight = key.bytes() + answer.length() + ENTRY_OVERHEAD;
        // An answer larger than half the cache is not kept, since it would push out too many others.
        if self.0.policy().max_capacity() >= Some(2 * answer.length() as u64) {
            self.0.insert(key.hash, Arc::new(Slot { weight, entry: Some((key, answer.clone())).into() }));
        }
        if !MemoryPool::is_small(weight) {
            // moka evicts in batches, and a batch of large entries would overshoot its bound.
            self.0.run_pending_tasks();
        }
        answer
    }

    /// Returns the number of entries, and their size in bytes.
    pub fn size(&self) -> (u64, u64) {
        self.0.run_pending_tasks();
        (self.0.entry_count(), self.0.weighted_size())
    }
}
