//! A bound on the memory of requests and answers on their way.

use std::sync::Arc;

use bytes::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::failure::Failure;

const KIB: usize = 1024;

/// A semaphore holds this many permits on a 32-bit machine too.
const MAX_KIB: u64 = u32::MAX as u64 >> 4;

/// So many buffers are not counted, or a request's own would shut out an answer that needs the whole bound.
const UNCOUNTED_BUFFERS: usize = 4;

/// Counts in KiB. Clones share the bound.
#[derive(Clone)]
pub struct MemoryPool {
    free: Arc<Semaphore>,
    total: usize,
    uncounted: Arc<Semaphore>,
}

/// Gives its bytes back when dropped.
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
    /// The same `bytes`, which keep this until the last of them has left the last buffer.
    pub fn attach_to(self: Arc<Self>, bytes: Bytes) -> Bytes {
        Bytes::from_owner(ReservedBytes { bytes, _reservation: self })
    }
}

impl MemoryPool {
    pub fn new(bytes: u64) -> Self {
        let total = (bytes / KIB as u64).min(MAX_KIB) as usize;
        Self { free: Arc::new(Semaphore::new(total)), total, uncounted: Arc::new(Semaphore::new(UNCOUNTED_BUFFERS)) }
    }

    /// Small things are not counted, so that large ones cannot shut them out. The limit on connections bounds them.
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

    /// For what a connection needs beside a request or an answer. The result is not to be grown.
    pub fn reserve_buffer(&self, bytes: usize) -> Result<Reservation, Failure> {
        let uncounted = self.uncounted.clone().try_acquire_owned();
        uncounted.map(|permit| Reservation(Some(permit))).or_else(|_| self.reserve(bytes))
    }

    /// Raises `reservation` to `bytes`. Something larger than the whole bound may have it all.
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
