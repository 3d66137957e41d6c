//! The cache key, which is the route together with the whole parsed request.

use std::any::Any;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, LazyLock};

/// The seed of the hash is random, so that nobody can construct requests that collide.
static SEED: LazyLock<RandomState> = LazyLock::new(RandomState::new);

/// A parsed request of any type, with its hash. Two endpoints may take the same parameters, so a [`Key`] adds the
/// route.
#[derive(Clone)]
pub struct RequestKey {
    request: Arc<dyn Any + Send + Sync>,
    equals: fn(&dyn Any, &dyn Any) -> bool,
    /// The hash is computed once and kept, since a request may hold a million seats.
    hash: u64,
    /// The approximate memory of the request, in bytes.
    bytes: usize,
}

/// Two keys are equal only if they have the same route, and their requests are equal in every field.
#[derive(Clone)]
pub struct Key {
    route: Arc<str>,
    request: RequestKey,
    pub(super) hash: u64,
}

/// A `Hasher` that collects the bytes of a request, so that they can be counted and then hashed in one call.
struct ByteCollector(Vec<u8>);

impl Hasher for ByteCollector {
    fn finish(&self) -> u64 {
        SEED.hash_one(&self.0)
    }
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }
    /// A derived `Hash` passes the variant of an enum here. It counts as one byte, which is its size in memory.
    fn write_isize(&mut self, variant: isize) {
        self.0.push(variant as u8);
    }
}

impl RequestKey {
    pub fn new<R: Hash + Eq + Send + Sync + 'static>(request: Arc<R>) -> Self {
        let mut content = ByteCollector(Vec::with_capacity(size_of::<R>()));
        request.hash(&mut content);
        let equals = |one: &dyn Any, other: &dyn Any| one.downcast_ref::<R>() == other.downcast_ref::<R>();
        Self { request, equals, hash: content.finish(), bytes: size_of::<R>() + content.0.len() }
    }
}

impl Key {
    pub fn new(route: &str, request: RequestKey) -> Self {
        Self { hash: SEED.hash_one((route, request.hash)), route: route.into(), request }
    }

    /// Returns the approximate memory of the key, in bytes.
    pub fn bytes(&self) -> usize {
        self.route.len() + self.request.bytes
    }
}

impl PartialEq for RequestKey {
    fn eq(&self, other: &Self) -> bool {
        let is_copy = Arc::ptr_eq(&self.request, &other.request);
        is_copy || (self.hash == other.hash && (self.equals)(&*self.request, &*other.request))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.route == other.route && self.request == other.request
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}
