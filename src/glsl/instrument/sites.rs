//! The places in a shader that report when they are reached. This is the key to a recording.

use super::Part;
use crate::base::digest::Digest;
use crate::source::Span;

pub type SiteId = usize;
pub type ScopeId = usize;

#[derive(Debug, Default)]
pub struct Sites {
    pub all: Vec<Site>,
    pub scopes: Vec<Scope>,
    pub stretches: Vec<Stretch>,
    /// In the order of their slots.
    pub outputs: Vec<SiteId>,
}

#[derive(Debug)]
pub struct Site {
    pub role: Role,
    /// As the user wrote it: `d`, `hit.t`, `color.rgb` or `return`.
    pub name: String,
    pub at: Span,
    /// Each takes a slot. A site with none takes one slot too.
    pub parts: Vec<Part>,
    /// The loop in whose first line it stands.
    pub heads: Option<ScopeId>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Declaration,
    Assignment,
    /// It also leaves its function.
    Return,
    /// What a parameter was given.
    Argument,
    /// Of an `if`.
    Condition,
    Discard,
    /// What the stage gives, once it has ended.
    Output,
    /// Never reported itself: the function that it calls gives its number on entry.
    Call,
    /// Of a function, or of one turn of a loop.
    Entry(ScopeId),
    /// Of a function that returns nothing, or of a whole loop.
    Exit(ScopeId),
    /// It only shows that the lines after it were reached.
    Passage,
}

/// A function or a loop.
#[derive(Debug)]
pub struct Scope {
    /// None for a loop.
    pub function: Option<String>,
    pub extent: Span,
    /// The same after most edits.
    pub key: Digest,
}

/// Some code that runs exactly when a site reports.
#[derive(Debug)]
pub struct Stretch {
    pub span: Span,
    pub guard: Guard,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Guard {
    pub site: SiteId,
    /// For a condition, the value that it must have.
    pub outcome: Option<bool>,
}

impl From<SiteId> for Guard {
    fn from(site: SiteId) -> Self {
        Self { site, outcome: None }
    }
}

impl Site {
    pub fn slots(&self) -> usize {
        self.parts.len().max(1)
    }
}
