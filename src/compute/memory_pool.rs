//! Bounds the memory of large requests and answers in transit: those that are being received, wait for a worker, or are
//! being sent. The setting `transit_mib` is its size.

use std::sync::Arc;

use bytes::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::failure::Failure;

const KIB: usize = 1024;

/// The maximum size of the pool, which a semaphore can count on a 32-bit machine too.
const MAX_KIB: u64 = u32::MAX as u64 >> 4;

/// The number of connection buffers that need no reservation. If all were counted, a request's own buffer would leave
/// too little for an answer that needs the whole pool.
const UNCOUNTED_BUFFERS: usize = 4;

/// A semaphore with one permit for each KiB. Clones share it.
#[derive(Clone)]
pub struct MemoryPool {
    free: Arc<Semaphore>,
    total: usize,
    uncounted: Arc<Semaphore>,
}

/// Memory that is reserved in the pool until this is dropped.
#[derive(Default)]
pub struct Reservation(Option<OwnedSemaphorePermit>);

struct ReservedBytes {
    bytes: Bytes,
    _reservation: Arc<Reservation>,
}

impl AsRef<[u8]> for ReservedBytes {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Reservation {
    /// Ties the reservation to `bytes`, so that it lasts until every slice of them has been sent or dropped.
    pub fn attach_to(self: Arc<Self>, bytes: Bytes) -> Bytes {
        Bytes::from_owner(ReservedBytes { bytes, _reservation: self })
    }
}

impl MemoryPool {
    pub fn new(bytes: u64) -> Self {
        let total = (bytes / KIB as u64).min(MAX_KIB) as usize;
        Self { free: Arc::new(Semaphore::new(total)), total, uncounted: Arc::new(Semaphore::new(UNCOUNTED_BUFFERS)) }
    }

    /// Whether so few bytes need no reservation. Small requests and answers then still pass when large ones have filled
    /// the pool, and the maximum number of connections bounds their memory.
    pub fn is_small(bytes: usize) -> bool {
        bytes <= 16 * KIB
    }

    pub fn bytes_in_use(&self) -> usize {
        (self.total - self.free.available_permits()) * KIB
    }

    pub fn reserve(&self, bytes: usize) -> Result<Reservation, Failure> {
        let mut reservation = Reservation::default();
        self.grow(&mut reservation, bytes).map(|()| reservation)
    }

    /// Reserves memory for a connection's buffer, such as a compressor's. The result must not be passed to
    /// [`Self::grow`].
    pub fn reserve_buffer(&self, bytes: usize) -> Result<Reservation, Failure> {
        let uncounted = self.uncounted.clone().try_acquire_owned();
        uncounted.map(|permit| Reservation(Some(permit))).or_else(|_| self.reserve(bytes))
    }

    /// Grows `reservation` to `bytes`, or fails if the pool has too little left. A size larger than the whole pool
    /// reserves all of it.
    pub fn grow(&self, reservation: &mut Reservation, bytes: usize) -> Result<(), Failure> {
        if Self::is_small(bytes) {
            return Ok(());
        }
        let held = reservation.0.as_ref().map_or(0, OwnedSemaphorePermit::num_permits);
        let more = bytes.div_ceil(KIB).min(self.total).saturating_sub(held) as u32;
        let more = self.free.clone().try_acquire_many_owned(more);
        let more = more.map_err(|_| Failure::MemoryPoolFull)?;
        match &mut reservation.0 {
            Some(permit) => permit.merge(more),
            empty => *empty = Some(more),
        }
        Ok(())
    }
}
