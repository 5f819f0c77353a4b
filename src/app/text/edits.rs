//! What the keys do to a text.

use super::history::Joining;
use super::{Motion, Selection, Text};
use crate::source::encoding;
use std::ops::{Range, RangeInclusive};

#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    Type(String),
    Paste(String),
    NewLine,
    /// The selection, or else as far as this.
    Delete(Motion),
    Move {
        motion: Motion,
        extends: bool,
    },
    Select(Selection),
    /// A selection's lines, or else at the caret.
    Indent,
    Outdent,
    ToggleComment,
    Undo,
    Redo,
}

impl Text {
    pub fn apply(&mut self, edit: Edit) {
        let selected = self.selection.range();
        match edit {
            Edit::Type(typed) if typed == "}" && !self.is_script => self.close_block(),
            Edit::Type(typed) => self.replace(selected, &typed, Joining::Typing),
            Edit::Paste(pasted) => self.put(selected, &encoding::with_plain_line_ends(pasted)),
            Edit::NewLine => self.break_line(),
            Edit::Delete(_) if !selected.is_empty() => self.put(selected, ""),
            Edit::Delete(motion) => self.delete(motion),
            Edit::Move { motion, extends } => self.travel(motion, extends),
            Edit::Select(selection) => self.select(selection),
            Edit::Indent if selected.is_empty() => {
                let unit = self.indent_unit();
                self.put(selected.clone(), &unit[self.column(selected.start) % unit.len()..]);
            }
            Edit::Indent => {
                let unit = self.indent_unit();
                self.change_lines(|line| if line.is_empty() { String::new() } else { format!("{unit}{line}") });
            }
            Edit::Outdent => {
                let most = self.indent_unit().len();
                self.change_lines(|line| outdented(line, most).to_owned());
            }
            Edit::ToggleComment => self.toggle_comment(),
            Edit::Undo => self.undo(),
            Edit::Redo => self.redo(),
        }
    }

    /// As a step of its own, which leaves the caret after it.
    pub fn put(&mut self, range: Range<usize>, new: &str) {
        self.replace(range, new, Joining::Never);
    }

    /// The selection, or else the caret's whole line.
    pub fn to_copy(&self) -> Range<usize> {
        let line = self.line(self.line_of(self.selection.caret));
        Some(self.selection.range())
            .filter(|range| !range.is_empty())
            .unwrap_or(line.start..self.len().min(line.end + 1))
    }

    /// What the text's first lines indent by, or four spaces.
    fn indent_unit(&self) -> String {
        const SAMPLE: usize = 200;
        let is_code = |index: &usize| !self[self.indentation(*index).end..self.line(*index).end].starts_with('*');
        let mut found = (0..self.line_count().min(SAMPLE)).filter(is_code).map(|index| &self[self.indentation(index)]);
        match found.find(|blanks| blanks.starts_with('\t') || (2..=4).contains(&blanks.len())) {
            Some(blanks) if blanks.starts_with('\t') => "\t",
            Some(blanks) => blanks,
            None => "    ",
        }
        .to_owned()
    }

    /// The new line is indented as the old, and further after an opening bracket.
    fn break_line(&mut self) {
        let selected = self.selection.range();
        let index = self.line_of(selected.start);
        let blanks = self.indentation(index);
        let indent = self[blanks.start..blanks.end.min(selected.start)].to_owned();
        let opener = self[blanks.start..selected.start].trim_end().chars().next_back().filter(|_| !self.is_script);
        let Some(closer) =
            [('{', '}'), ('(', ')')].into_iter().find(|(open, _)| Some(*open) == opener).map(|(_, close)| close)
        else {
            return self.put(selected, &format!("\n{indent}"));
        };
        let inner = format!("\n{indent}{}", self.indent_unit());
        let after = if self[selected.end..].starts_with(closer) { format!("\n{indent}") } else { String::new() };
        self.put(selected.clone(), &format!("{inner}{after}"));
        self.select(Selection::at(selected.start + inner.len()));
    }

    /// A `}` that starts its line goes under the start of its partner's.
    fn close_block(&mut self) {
        self.replace(self.selection.range(), "}", Joining::Typing);
        let brace = self.selection.caret - 1;
        let blanks = self.indentation(self.line_of(brace));
        if let Some(partner) = self.partner_of(brace).filter(|_| blanks.end == brace) {
            let indent = &self[self.indentation(self.line_of(partner))];
            self.put(blanks.start..brace + 1, &format!("{indent}}}"));
        }
    }

    /// Within the indentation, Backspace takes a whole level.
    fn delete(&mut self, motion: Motion) {
        let caret = self.selection.caret;
        let before = &self[self.line(self.line_of(caret)).start..caret];
        let other = match motion {
            Motion::Left if !before.is_empty() && before.bytes().all(|byte| byte == b' ') => {
                caret - 1 - (before.len() - 1) % self.indent_unit().len()
            }
            _ => self.destination(motion),
        };
        self.replace(Selection { anchor: other, caret }.range(), "", Joining::Deleting);
    }

    /// A selection that ends at the start of a line leaves that line out.
    fn selected_lines(&self) -> RangeInclusive<usize> {
        let range = self.selection.range();
        self.line_of(range.start)..=self.line_of(range.end.saturating_sub(1).max(range.start))
    }

    /// A selection then covers the whole lines, and a bare caret keeps its distance from its line's end.
    fn change_lines(&mut self, change: impl Fn(&str) -> String) {
        let (lines, selected) = (self.selected_lines(), self.selection.range());
        let whole = self.line(*lines.start()).start..self.line(*lines.end()).end;
        let changed = self[whole.clone()].split('\n').map(change).collect::<Vec<_>>().join("\n");
        self.put(whole.clone(), &changed);
        let end = whole.start + changed.len();
        self.select(match selected.is_empty() {
            true => Selection::at(end.saturating_sub(whole.end - selected.start).max(whole.start)),
            false => (whole.start..end).into(),
        });
    }

    fn toggle_comment(&mut self) {
        let mark = if self.is_script { "#" } else { "//" };
        let filled = || self.selected_lines().filter(|&index| self.indentation(index) != self.line(index));
        let is_comment = |index: usize| self[self.indentation(index).end..].starts_with(mark);
        let (are_comments, margin) =
            (filled().all(is_comment), filled().map(|index| self.indentation(index).len()).min());
        self.change_lines(|line| match line.split_once(mark).filter(|_| are_comments) {
            Some((blanks, rest)) => format!("{blanks}{}", rest.strip_prefix(' ').unwrap_or(rest)),
            None if line.trim().is_empty() => line.to_owned(),
            None => {
                let (blanks, rest) = line.split_at(margin.unwrap_or(0));
                format!("{blanks}{mark} {rest}")
            }
        });
    }
}

fn outdented(line: &str, unit: usize) -> &str {
    let most = if unit == 1 { 4 } else { unit };
    line.strip_prefix('\t').unwrap_or_else(|| &line[line.bytes().take(most).take_while(|&byte| byte == b' ').count()..])
}
