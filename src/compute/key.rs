//! What tells two questions apart: a whole request, of any endpoint's type.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, LazyLock};

/// Random, so that nobody can send keys that collide.
static SEED: LazyLock<RandomState> = LazyLock::new(RandomState::new);

/// Two keys are equal only if their requests have the same type, and are equal in every field.
#[derive(Clone)]
pub struct Key {
    request: Arc<dyn Any + Send + Sync>,
    equals: fn(&dyn Any, &dyn Any) -> bool,
    /// Found once, since a request may hold a million seats.
    pub(super) hash: u64,
    /// About as many as the request holds.
    pub bytes: usize,
}

/// Collects the bytes of a request, to count them and to hash them in one go.
struct Content(Vec<u8>);

impl Hasher for Content {
    fn finish(&self) -> u64 {
        SEED.hash_one(&self.0)
    }
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }
    /// This is how the variant of an enum arrives, and it is held in one byte.
    fn write_isize(&mut self, variant: isize) {
        self.0.push(variant as u8);
    }
}

impl Key {
    pub fn new<R: Hash + Eq + Send + Sync + 'static>(request: Arc<R>) -> Self {
        let mut content = Content(Vec::with_capacity(size_of::<R>()));
        // The cache has one place for each hash, and two endpoints may take the same parameters.
        (TypeId::of::<R>(), &request).hash(&mut content);
        let equals = |one: &dyn Any, other: &dyn Any| one.downcast_ref::<R>() == other.downcast_ref::<R>();
        Self { request, equals, hash: content.finish(), bytes: size_of::<R>() + content.0.len() }
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        let is_copy = Arc::ptr_eq(&self.request, &other.request);
        is_copy || (self.hash == other.hash && (self.equals)(&*self.request, &*other.request))
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}
