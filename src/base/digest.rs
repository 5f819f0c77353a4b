//! Content keys: two things with the same digest are treated as the same thing.

use std::hash::{Hash, Hasher};
use xxhash_rust::xxh3::Xxh3Default;

pub type Digest = u64;

pub fn digest(value: impl Hash) -> Digest {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The bits of floats, which have no `Hash` of their own.
pub fn bits<T: bytemuck::NoUninit>(values: &[T]) -> &[u8] {
    bytemuck::cast_slice(values)
}
