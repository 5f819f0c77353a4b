//! Undo and redo. Only what changed is kept, so a step costs the same in any length of text.

use super::{Selection, Text};

pub struct Change {
    pub at: usize,
    pub removed: String,
    pub inserted: String,
}

/// Which changes in a row are undone as one.
#[derive(Clone, Copy, PartialEq)]
pub enum Joining {
    Never,
    /// Up to the start of the next word.
    Typing,
    Deleting,
    Drag(u64),
}

struct Step {
    changes: Vec<Change>,
    before: Selection,
    joining: Joining,
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
}

impl History {
    pub fn is_empty(&self) -> bool {
        self.done.is_empty() && self.undone.is_empty()
    }

    pub fn record(&mut self, change: Change, before: Selection, joining: Joining) {
        let follows = |last: &Change| match joining {
            Joining::Never => false,
            Joining::Typing => {
                let starts_word = last.inserted.ends_with(' ') && change.inserted != " ";
                change.removed.is_empty() && change.at == last.at + last.inserted.len() && !starts_word
            }
            Joining::Deleting => (change.at..=change.at + change.removed.len()).contains(&last.at),
            Joining::Drag(_) => true,
        };
        let is_open = |step: &&mut Step| step.joining == joining && step.changes.last().is_some_and(follows);
        match self.done.last_mut().filter(|_| self.undone.is_empty()).filter(is_open) {
            Some(step) => step.changes.push(change),
            None => self.done.push(Step { changes: vec![change], before, joining }),
        }
        self.undone.clear();
    }
}

impl Text {
    pub(super) fn undo(&mut self) {
        let Some(step) = self.history.done.pop() else { return };
        for change in step.changes.iter().rev() {
            self.splice(change.at..change.at + change.inserted.len(), &change.removed);
        }
        self.select(step.before);
        self.history.undone.push(step);
    }

    pub(super) fn redo(&mut self) {
        let Some(step) = self.history.undone.pop() else { return };
        for change in &step.changes {
            self.splice(change.at..change.at + change.removed.len(), &change.inserted);
            self.select(Selection::at(change.at + change.inserted.len()));
        }
        self.history.done.push(step);
    }
}
