//! Lists of words that are written as plain text, and searched by hash.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

/// Each row gives a value to its words, which are parted by spaces.
pub struct Table<T: 'static> {
    rows: &'static [(T, &'static str)],
    index: OnceLock<HashMap<&'static str, T>>,
}

impl<T: Copy> Table<T> {
    pub const fn new(rows: &'static [(T, &'static str)]) -> Self {
        Self { rows, index: OnceLock::new() }
    }

    pub fn find(&self, word: &str) -> Option<T> {
        self.index.get_or_init(|| self.entries().collect()).get(word).copied()
    }

    pub fn words(&self) -> impl Iterator<Item = &'static str> {
        self.entries().map(|(word, _)| word)
    }

    fn entries(&self) -> impl Iterator<Item = (&'static str, T)> {
        self.rows.iter().flat_map(|&(value, words)| words.split_whitespace().map(move |word| (word, value)))
    }
}

/// Words parted by spaces.
pub struct Words {
    text: &'static str,
    index: OnceLock<HashSet<&'static str>>,
}

impl Words {
    pub const fn new(text: &'static str) -> Self {
        Self { text, index: OnceLock::new() }
    }

    pub fn has(&self, word: &str) -> bool {
        self.index.get_or_init(|| self.iter().collect()).contains(word)
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static str> {
        self.text.split_whitespace()
    }
}
