//! A finished answer, as the cache holds it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use bytes::Bytes;
use xxhash_rust::xxh3::xxh3_64;

use super::failure::Failure;
use super::transit::{Reservation, Transit};

pub struct Answer {
    pub media_type: &'static str,
    pub bytes: Box<[u8]>,
    /// A hash of the bytes, the same on every replica.
    pub fingerprint: u64,
    /// All who are being sent this answer share one reservation, as they share its bytes.
    sending: Mutex<Weak<Reservation>>,
}

/// Keeps the reservation until the last byte has left the last buffer.
struct Sending {
    answer: Arc<Answer>,
    _reservation: Arc<Reservation>,
}

impl AsRef<[u8]> for Sending {
    fn as_ref(&self) -> &[u8] {
        &self.answer.bytes
    }
}

impl Answer {
    pub fn new(media_type: &'static str, bytes: Vec<u8>) -> Self {
        Self { media_type, fingerprint: xxh3_64(&bytes), bytes: bytes.into(), sending: Mutex::default() }
    }

    /// The bytes, counted against `transit` for as long as they live.
    pub fn send(self: Arc<Self>, transit: &Transit) -> Result<Bytes, Failure> {
        let mut shared = self.sending.lock().unwrap_or_else(PoisonError::into_inner);
        let reservation = match shared.upgrade() {
            Some(reservation) => reservation,
            None => Arc::new(transit.reserve(self.bytes.len())?),
        };
        *shared = Arc::downgrade(&reservation);
        drop(shared);
        Ok(Bytes::from_owner(Sending { answer: self, _reservation: reservation }))
    }
}
