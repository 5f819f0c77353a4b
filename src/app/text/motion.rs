//! Where the caret goes.

use super::{Selection, Text};
use std::ops::Range;

/// As wide as egui draws one.
const TAB_COLUMNS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// Down, or up if it is negative.
    Lines(isize),
    /// To the first word, and from there to the margin.
    LineStart,
    LineEnd,
    Top,
    Bottom,
}

#[derive(PartialEq)]
enum Class {
    Word,
    Blank,
    Other,
}

fn class(character: char) -> Class {
    match character {
        ' ' | '\t' => Class::Blank,
        _ if character.is_alphanumeric() || character == '_' => Class::Word,
        _ => Class::Other,
    }
}

/// The bytes in some blanks and the word or run of marks after them. A line end stands alone.
fn stride(characters: impl Iterator<Item = char> + Clone) -> usize {
    let blanks = characters.clone().take_while(|&it| class(it) == Class::Blank).count();
    let rest = characters.skip(blanks);
    match rest.clone().next() {
        Some('\n') => blanks.max(1),
        first => {
            blanks
                + rest
                    .take_while(|&it| it != '\n' && first.map(class) == Some(class(it)))
                    .map(char::len_utf8)
                    .sum::<usize>()
        }
    }
}

fn width(character: char) -> usize {
    if character == '\t' { TAB_COLUMNS } else { 1 }
}

impl Text {
    pub(super) fn travel(&mut self, motion: Motion, extends: bool) {
        let Selection { anchor, caret } = self.selection;
        let goal = matches!(motion, Motion::Lines(_)).then(|| self.goal.unwrap_or_else(|| self.column(caret)));
        let caret = match motion {
            Motion::Left if !extends && anchor != caret => anchor.min(caret),
            Motion::Right if !extends && anchor != caret => anchor.max(caret),
            _ => self.destination(motion),
        };
        self.select(Selection { anchor: if extends { anchor } else { caret }, caret });
        self.goal = goal;
    }

    pub(super) fn destination(&self, motion: Motion) -> usize {
        let caret = self.selection.caret;
        let (before, after) = self.split_at(caret);
        let index = self.line_of(caret);
        match motion {
            Motion::Left => caret - before.chars().next_back().map_or(0, char::len_utf8),
            Motion::Right => caret + after.chars().next().map_or(0, char::len_utf8),
            Motion::WordLeft => caret - stride(before.chars().rev()),
            Motion::WordRight => caret + stride(after.chars()),
            Motion::Lines(count) => match index.checked_add_signed(count) {
                None => 0,
                Some(line) if line >= self.line_count() => self.len(),
                Some(line) => self.at_column(line, self.goal.unwrap_or_else(|| self.column(caret))),
            },
            Motion::LineStart if caret == self.indentation(index).end => self.line(index).start,
            Motion::LineStart => self.indentation(index).end,
            Motion::LineEnd => self.line(index).end,
            Motion::Top => 0,
            Motion::Bottom => self.len(),
        }
    }

    /// The blanks that a line starts with.
    pub fn indentation(&self, index: usize) -> Range<usize> {
        let line = self.line(index);
        line.start..line.end - self[line].trim_start_matches([' ', '\t']).len()
    }

    pub(super) fn column(&self, offset: usize) -> usize {
        self[self.line(self.line_of(offset)).start..offset].chars().map(width).sum()
    }

    fn at_column(&self, index: usize, mut column: usize) -> usize {
        let line = self.line(index);
        let is_passed =
            |&character: &char| column.checked_sub(width(character)).inspect(|&left| column = left).is_some();
        line.start + self[line].chars().take_while(is_passed).map(char::len_utf8).sum::<usize>()
    }

    /// The name or number at a place, or just before it. It may be empty.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let (before, after) = self.split_at(self.floor_char_boundary(offset));
        let is_part = |character: char| class(character) == Class::Word;
        before.trim_end_matches(is_part).len()..self.len() - after.trim_start_matches(is_part).len()
    }
}
