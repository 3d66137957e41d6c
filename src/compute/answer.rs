//! A finished answer, as the cache holds it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use bytes::Bytes;
use xxhash_rust::xxh3::xxh3_64;

use super::failure::Failure;
use super::memory_pool::{MemoryPool, Reservation};

pub struct Answer {
    pub media_type: &'static str,
    bytes: Bytes,
    /// A hash of the bytes, which is the same on every replica. The ETag is made from it.
    pub fingerprint: u64,
    /// All clients who are being sent this answer share one reservation, since they share its bytes.
    sending: Mutex<Weak<Reservation>>,
}

impl Answer {
    pub fn new(media_type: &'static str, bytes: Vec<u8>) -> Self {
        let fingerprint = xxh3_64(&bytes);
        Self { media_type, bytes: bytes.into_boxed_slice().into(), fingerprint, sending: Mutex::default() }
    }

    pub fn length(&self) -> usize {
        self.bytes.len()
    }

    /// Returns the bytes without reserving memory for them, so the caller must not keep them for long.
    pub fn bytes(&self) -> Bytes {
        self.bytes.clone()
    }

    /// Returns the bytes, which count against `transit` until they are dropped.
    pub fn send(&self, transit: &MemoryPool) -> Result<Bytes, Failure> {
        if MemoryPool::is_small(self.length()) {
            return Ok(self.bytes());
        }
        let mut shared = self.sending.lock().unwrap_or_else(PoisonError::into_inner);
        let reservation = match shared.upgrade() {
            Some(reservation) => reservation,
            None => Arc::new(transit.reserve(self.length())?),
        };
        *shared = Arc::downgrade(&reservation);
        drop(shared);
        Ok(reservation.attach_to(self.bytes()))
    }
}
