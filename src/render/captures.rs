//! Pictures taken of a frame as it goes by, with a way back to those of the frame before.

use crate::base::digest::Digest;
use crate::gpu::Texture;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::rc::Rc;

/// A texture that shows a subject.
#[derive(Clone)]
pub struct Sight {
    pub texture: Rc<Texture>,
    /// Equal stamps mean equal texels.
    pub stamp: Digest,
    /// Nothing will ever write to it.
    pub is_constant: bool,
}

pub struct Captures<Key> {
    pub shown: HashMap<Key, Sight>,
    /// What was shown before the frame that is under way.
    replaced: HashMap<Key, Option<Sight>>,
    spare: HashMap<Key, Sight>,
}

impl<Key: Copy + Eq + Hash> Captures<Key> {
    pub fn new() -> Self {
        Self { shown: HashMap::new(), replaced: HashMap::new(), spare: HashMap::new() }
    }

    /// `capture` may be given an old sight to draw over. Its failure only leaves a view empty.
    pub fn take(&mut self, key: Key, capture: impl FnOnce(Option<Sight>) -> Result<Sight, String>) {
        let old = self.shown.remove(&key);
        let reusable = match self.replaced.entry(key) {
            Entry::Occupied(_) => old,
            Entry::Vacant(entry) => {
                entry.insert(old);
                self.spare.remove(&key)
            }
        };
        self.shown.extend(capture(reusable).ok().map(|sight| (key, sight)));
    }

    pub fn remove(&mut self, key: Key) {
        self.shown.remove(&key);
        self.replaced.remove(&key);
        self.spare.remove(&key);
    }

    pub fn keep_latest(&mut self) {
        self.spare.extend(self.replaced.drain().filter_map(|(key, old)| Some((key, old?))));
    }

    pub fn forget_latest(&mut self) {
        for (key, old) in self.replaced.drain() {
            self.spare.extend(self.shown.remove_entry(&key));
            self.shown.extend(old.map(|sight| (key, sight)));
        }
    }
}
