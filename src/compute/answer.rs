//! A finished answer, as the cache holds it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use bytes::Bytes;
use xxhash_rust::xxh3::xxh3_64;

use super::failure::Failure;
use super::memory_pool::{MemoryPool, Reservation};

/// Bytes and their hash.
#[derive(Default)]
pub struct Part(Bytes, u64);

impl From<Vec<u8>> for Part {
    fn from(bytes: Vec<u8>) -> Self {
        let hash = xxh3_64(&bytes);
        Self(bytes.into_boxed_slice().into(), hash)
    }
}

pub struct Answer {
    pub media_type: &'static str,
    /// A long list is written in two halves. They are kept apart, which spares copying one of them.
    parts: [Bytes; 2],
    /// A hash of the bytes, the same on every replica.
    pub fingerprint: u64,
    /// All who are being sent this answer share one reservation, as they share its bytes.
    sending: Mutex<Weak<Reservation>>,
}

impl Answer {
    pub fn new(media_type: &'static str, bytes: Vec<u8>) -> Self {
        Self::in_parts(media_type, bytes.into(), Part::default())
    }

    pub fn in_parts(media_type: &'static str, Part(start, first_hash): Part, Part(end, second_hash): Part) -> Self {
        let fingerprint = first_hash ^ second_hash.rotate_left(1);
        Self { media_type, parts: [start, end], fingerprint, sending: Mutex::default() }
    }

    pub fn length(&self) -> usize {
        self.parts.iter().map(|part| part.len()).sum()
    }

    /// The bytes, for a caller who does not keep them.
    pub fn bytes(&self) -> [Bytes; 2] {
        self.parts.clone()
    }

    /// The bytes, counted against `transit` for as long as they live.
    pub fn send(&self, transit: &MemoryPool) -> Result<[Bytes; 2], Failure> {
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
        Ok(self.bytes().map(|part| reservation.clone().until_sent(part)))
    }
}
