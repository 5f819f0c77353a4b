//! Presses of keys or buttons, each of which one frame sees.

use std::collections::BTreeSet;

#[derive(Debug, Clone, Default, PartialEq, Hash)]
pub struct Presses<T> {
    /// Since the last frame.
    pub(super) new: BTreeSet<T>,
    /// Pressed an odd number of times.
    pub(super) toggled: BTreeSet<T>,
}

impl<T: Ord + Copy> Presses<T> {
    pub fn add(&mut self, pressed: T) {
        self.new.insert(pressed);
        if !self.toggled.remove(&pressed) {
            self.toggled.insert(pressed);
        }
    }

    /// A frame that was given `seen` has been finished.
    pub fn forget(&mut self, seen: &Self) {
        self.new.retain(|pressed| !seen.new.contains(pressed));
    }

    /// Takes the presses that `other` has had since this was last called.
    pub fn follow(&mut self, other: &Self) {
        self.new = &self.toggled ^ &other.toggled;
        self.toggled.clone_from(&other.toggled);
    }
}
