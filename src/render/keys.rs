//! The keyboard as a shader sees it. A key's code is JavaScript's `keyCode`.

use super::Presses;
use std::collections::BTreeSet;

#[derive(Debug, Clone, Default, PartialEq, Hash)]
pub struct Keys {
    down: BTreeSet<u8>,
    pub presses: Presses<u8>,
}

impl Keys {
    /// A key that repeats is pressed only once.
    pub fn set(&mut self, code: u8, is_down: bool) {
        if !is_down {
            self.down.remove(&code);
        } else if self.down.insert(code) {
            self.presses.add(code);
        }
    }

    pub fn release_all(&mut self) {
        self.down.clear();
    }

    pub fn follow(&mut self, other: &Self) {
        self.down.clone_from(&other.down);
        self.presses.follow(&other.presses);
    }

    /// Down, pressed and toggled, with a byte for each key. A tap that was over before the frame is down in it.
    pub(super) fn rows(&self) -> Vec<u8> {
        let rows = [&(&self.down | &self.presses.new), &self.presses.new, &self.presses.toggled];
        rows.into_iter().flat_map(|row| (0..=u8::MAX).map(|code| u8::MAX * u8::from(row.contains(&code)))).collect()
    }
}
