//! The editor pane, apart from its texts.

use crate::app::text::{Literal, Search};
use crate::assist::{Completions, Knowledge, Signatures};
use crate::glsl::Loose;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Default)]
pub struct Editor {
    pub active: Option<PathBuf>,
    /// Who should have the keys, until they have been given. Otherwise typing would be taken for shortcuts.
    pub focus: Option<Focus>,
    /// Until the view has been moved.
    pub reveal: Option<Reveal>,
    pub bar: Option<Bar>,
    /// The last search, whether or not its bar is open.
    pub search: Search,
    /// Of that search, while its bar is open.
    pub matches: Vec<Range<usize>>,
    pub completion: Option<Completion>,
    pub signatures: Option<Signatures>,
    pub tweak: Option<Tweak>,
    /// Of the latest load that had shaders.
    pub knowledge: Arc<Knowledge>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Focus {
    Text,
    Bar,
}

/// How to bring the caret into view.
#[derive(Clone, Copy, PartialEq)]
pub enum Reveal {
    /// By scrolling as little as will do.
    Near,
    /// In the middle, unless it is in view already.
    Far,
}

#[derive(Clone, PartialEq)]
pub enum Bar {
    Search,
    /// With what has been typed.
    GoToLine(String),
}

pub struct Completion {
    pub offered: Completions,
    pub chosen: usize,
}

/// A number that is being dragged, or a colour that is being picked.
pub struct Tweak {
    pub path: PathBuf,
    /// The text as it was at the start, which is what the literals lie in.
    pub before: String,
    pub literals: Vec<Literal>,
    pub values: Vec<f64>,
    /// None if each value must be loaded as text.
    pub loose: Option<Arc<Loose>>,
    pub serial: u64,
}

impl Tweak {
    pub fn is_color(&self) -> bool {
        self.literals.len() > 1
    }
}

impl Editor {
    pub fn close_popups(&mut self) {
        self.completion = None;
        self.signatures = None;
    }

    pub fn has_popup(&self) -> bool {
        self.completion.is_some() || self.signatures.is_some() || self.bar.is_some() || self.tweak.is_some()
    }
}
