//! The keyboard as a shader sees it. A key's code is JavaScript's `keyCode`.

use std::collections::BTreeSet;

#[derive(Debug, Clone, Default, PartialEq, Hash)]
pub struct Keys {
    down: BTreeSet<u8>,
    /// Since the last frame.
    pressed: BTreeSet<u8>,
    toggled: BTreeSet<u8>,
}

impl Keys {
    /// A key that repeats is pressed only once.
    pub fn set(&mut self, code: u8, is_down: bool) {
        if !is_down {
            self.down.remove(&code);
        } else if self.down.insert(code) {
            self.pressed.insert(code);
            if !self.toggled.remove(&code) {
                self.toggled.insert(code);
            }
        }
    }

    pub fn release_all(&mut self) {
        self.down.clear();
    }

    /// A frame that was given `seen` has been finished.
    pub fn forget_presses_in(&mut self, seen: &Self) {
        self.pressed.retain(|code| !seen.pressed.contains(code));
    }

    /// Takes the state of another keyboard, with the presses that it has had since this was last called.
    pub fn follow(&mut self, other: &Self) {
        *self = Self { pressed: &self.toggled ^ &other.toggled, ..other.clone() };
    }

    /// Down, pressed and toggled, with a byte for each key. A tap that was over before the frame is down in it.
    pub(super) fn rows(&self) -> Vec<u8> {
        let rows = [&(&self.down | &self.pressed), &self.pressed, &self.toggled];
        rows.into_iter().flat_map(|row| (0..=u8::MAX).map(|code| u8::MAX * u8::from(row.contains(&code)))).collect()
    }
}
