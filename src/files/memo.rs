//! Results of costly work, kept from one load to the next.

use crate::base::digest::Digest;
use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Memo {
    entries: HashMap<(TypeId, Digest), Entry>,
}

struct Entry {
    value: Arc<dyn Any + Send + Sync>,
    idle_loads: u32,
}

impl Memo {
    pub fn get<T: Any + Send + Sync>(&mut self, key: Digest) -> Option<Arc<T>> {
        let entry = self.entries.get_mut(&(TypeId::of::<T>(), key))?;
        entry.idle_loads = 0;
        entry.value.clone().downcast().ok()
    }

    pub fn insert<T: Any + Send + Sync>(&mut self, key: Digest, value: T) -> Arc<T> {
        let value = Arc::new(value);
        self.entries.insert((TypeId::of::<T>(), key), Entry { value: value.clone(), idle_loads: 0 });
        value
    }

    pub fn get_or_make<T: Any + Send + Sync>(&mut self, key: Digest, make: impl FnOnce() -> T) -> Arc<T> {
        self.get(key).unwrap_or_else(|| self.insert(key, make()))
    }

    /// Forgets what the last few loads did not use. The grace covers a name that is half typed.
    pub fn age(&mut self) {
        const GRACE: u32 = 4;
        self.entries.retain(|_, entry| {
            entry.idle_loads += 1;
            entry.idle_loads <= GRACE
        });
    }
}
