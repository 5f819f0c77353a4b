//! Find and replace.

use super::{Selection, Text};
use std::ops::Range;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Search {
    pub wanted: String,
    /// None while it only finds.
    pub replacement: Option<String>,
    pub matches_case: bool,
    pub whole_words: bool,
}

impl Search {
    /// Case is ignored for ASCII letters alone, which is all that GLSL has.
    pub fn matches(&self, text: &Text) -> Vec<Range<usize>> {
        let fold = |text: &str| if self.matches_case { text.to_owned() } else { text.to_ascii_lowercase() };
        let (folded, wanted) = (fold(text), fold(&self.wanted));
        let found =
            folded.match_indices(&wanted).take_while(|_| !wanted.is_empty()).map(|(at, _)| at..at + wanted.len());
        let is_whole = |range: &Range<usize>| {
            text.word_at(range.start).start == range.start && text.word_at(range.end).end == range.end
        };
        found.filter(|range| !self.whole_words || is_whole(range)).collect()
    }

    /// Selects the first match that starts at or after `from`, going round at the end.
    pub fn select_from(&self, text: &mut Text, from: usize) {
        let matches = self.matches(text);
        if let Some(next) = matches.iter().find(|found| found.start >= from).or(matches.first()) {
            text.select(next.clone().into());
        }
    }

    pub fn select_previous(&self, text: &mut Text) {
        let (matches, start) = (self.matches(text), text.selection().range().start);
        if let Some(previous) = matches.iter().rfind(|found| found.start < start).or(matches.last()) {
            text.select(previous.clone().into());
        }
    }

    /// Replaces the selection if it is a match, and selects the next.
    pub fn replace_one(&self, text: &mut Text) {
        let selected = text.selection().range();
        if self.matches(text).contains(&selected) {
            text.put(selected, self.replacement.as_deref().unwrap_or_default());
        }
        self.select_from(text, text.selection().range().start);
    }

    /// Returns how many there were.
    pub fn replace_all(&self, text: &mut Text) -> usize {
        let (matches, caret) = (self.matches(text), text.selection().caret);
        let (mut new, mut copied) = (String::new(), 0);
        for found in &matches {
            new.extend([&text[copied..found.start], self.replacement.as_deref().unwrap_or_default()]);
            copied = found.end;
        }
        text.set(&(new + &text[copied..]));
        text.select(Selection::at(caret));
        matches.len()
    }
}
