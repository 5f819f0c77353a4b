//! A text that is being edited: its lines, its selection and its history. It knows nothing of the window.

mod brackets;
mod edits;
mod history;
mod literals;
mod motion;
mod search;
mod slider;
#[cfg(test)]
mod tests;

pub use edits::Edit;
pub use literals::{Literal, with_values};
pub use motion::Motion;
pub use search::Search;

use crate::glsl::lexer::{Kind, lex};
use crate::source::Shift;
use history::{Change, History, Joining};
use std::ops::Range;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Selection {
    pub anchor: usize,
    pub caret: usize,
}

impl Selection {
    pub fn at(offset: usize) -> Self {
        Self { anchor: offset, caret: offset }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }
}

impl From<Range<usize>> for Selection {
    fn from(range: Range<usize>) -> Self {
        Self { anchor: range.start, caret: range.end }
    }
}

pub struct Text {
    string: String,
    pub is_script: bool,
    /// Counts its changes.
    pub revision: u64,
    line_starts: Vec<usize>,
    /// The comments between `/*` and `*/`, which alone make a line depend on those above it.
    long_comments: Vec<Range<usize>>,
    /// In bytes.
    pub longest_line: usize,
    selection: Selection,
    /// The column that moving up and down tries to keep.
    goal: Option<usize>,
    /// The bracket at the caret, and its partner.
    pub brackets: Option<[usize; 2]>,
    history: History,
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.string
    }
}

impl Text {
    pub fn new(is_script: bool) -> Self {
        Self {
            string: String::new(),
            is_script,
            revision: 0,
            line_starts: vec![0],
            long_comments: Vec::new(),
            longest_line: 0,
            selection: Selection::default(),
            goal: None,
            brackets: None,
            history: History::default(),
        }
    }

    /// Takes a whole new text as one change, which leaves the caret in its place and can be undone.
    pub fn set(&mut self, new: &str) {
        let is_first = self.string.is_empty() && self.history.is_empty();
        self.become_text(new, Joining::Never);
        if is_first {
            self.history = History::default();
        }
    }

    /// The same, as part of the one change that a drag makes.
    pub fn set_in_drag(&mut self, new: &str, serial: u64) {
        self.become_text(new, Joining::Drag(serial));
    }

    fn become_text(&mut self, new: &str, joining: Joining) {
        let shift = Shift::between(&self.string, new);
        let [anchor, caret] = [self.selection.anchor, self.selection.caret].map(|offset| shift.forward(offset));
        self.replace(shift.old, &new[shift.new], joining);
        self.select(Selection { anchor, caret });
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn selected(&self) -> &str {
        &self.string[self.selection.range()]
    }

    pub fn select(&mut self, Selection { anchor, caret }: Selection) {
        let [anchor, caret] = [anchor, caret].map(|offset| self.string.floor_char_boundary(offset));
        self.selection = Selection { anchor, caret };
        self.goal = None;
        self.brackets = self.brackets_at(caret);
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// From 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Without its line end. A line past the last is the last.
    pub fn line(&self, index: usize) -> Range<usize> {
        let index = index.min(self.line_count() - 1);
        self.line_starts[index]..self.line_starts.get(index + 1).map_or(self.string.len(), |next| next - 1)
    }

    /// A line of a shader as tokens, by their bytes in the whole text.
    pub fn tokens(&self, index: usize) -> impl Iterator<Item = (Kind, Range<usize>)> {
        let line = self.line(index);
        let earlier = self.long_comments[..self.long_comments.partition_point(|it| it.start < line.start)].last();
        let code = earlier.map_or(line.start, |comment| comment.end.clamp(line.start, line.end));
        let rest_of_comment = (code > line.start).then_some((Kind::Comment, line.start..code));
        let tokens =
            lex(&self.string[code..line.end]).map(move |(kind, range)| (kind, code + range.start..code + range.end));
        rest_of_comment.into_iter().chain(tokens)
    }

    /// Leaves the caret after what it puts in.
    fn replace(&mut self, range: Range<usize>, new: &str, joining: Joining) {
        if self.string[range.clone()] != *new {
            let removed = self.string[range.clone()].to_owned();
            self.history.record(Change { at: range.start, removed, inserted: new.to_owned() }, self.selection, joining);
            self.splice(range.clone(), new);
        }
        self.select(Selection::at(range.start + new.len()));
    }

    fn splice(&mut self, range: Range<usize>, new: &str) {
        let (first, last) = (self.line_of(range.start), self.line_of(range.end));
        for start in &mut self.line_starts[last + 1..] {
            *start = *start - range.len() + new.len();
        }
        self.line_starts.splice(first + 1..=last, new.match_indices('\n').map(|(at, _)| range.start + at + 1));
        self.string.replace_range(range, new);
        self.revision += 1;
        self.longest_line = (0..self.line_count()).map(|index| self.line(index).len()).max().unwrap_or(0);
        if !self.is_script {
            self.long_comments = long_comments(&self.string);
        }
    }
}

fn long_comments(text: &str) -> Vec<Range<usize>> {
    let (mut comments, mut at) = (Vec::new(), 0);
    while let Some(slash) = text[at..].find('/').map(|distance| at + distance) {
        let past =
            |end: &str| text[slash + 2..].find(end).map_or(text.len(), |distance| slash + 2 + distance + end.len());
        at = match text.as_bytes().get(slash + 1) {
            Some(b'/') => past("\n"),
            Some(b'*') => comments.push_mut(slash..past("*/")).end,
            _ => slash + 1,
        };
    }
    comments
}
