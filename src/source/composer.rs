//! Texts that we write, in which every piece leads back to the user's own.

use super::{Source, Span};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Debug)]
pub struct Piece {
    range: Range<usize>,
    origin: Span,
    slot: Option<Slot>,
}

/// Where a control's value is kept in the user's file, for a format that writes values in a way of its own.
#[derive(Debug, Clone)]
pub struct Slot {
    /// It is replaced by `before`, the numbers with commas between them, and `after`.
    pub span: Span,
    pub before: String,
    pub after: String,
}

#[derive(Default)]
pub struct Composer {
    text: String,
    pieces: Vec<Piece>,
}

impl Composer {
    /// Adds words of ours that stand for `origin`.
    pub fn write(&mut self, text: impl AsRef<str>, origin: &Span) {
        let start = self.text.len();
        self.text.push_str(text.as_ref());
        self.pieces.push(Piece { range: start..self.text.len(), origin: origin.origin(), slot: None });
    }

    pub fn line(&mut self, text: impl AsRef<str>, origin: &Span) {
        self.write(format!("{}\n", text.as_ref()), origin);
    }

    /// Adds the user's words as they are.
    pub fn copy(&mut self, span: &Span) {
        self.write(span.text(), span);
    }

    /// Adds the text of a control, whose new values go to `slot`.
    pub fn control(&mut self, text: impl AsRef<str>, origin: &Span, slot: Slot) {
        self.write(text, origin);
        if let Some(piece) = self.pieces.last_mut() {
            piece.slot = Some(slot);
        }
    }

    pub fn append(&mut self, other: Self) {
        let shift = self.text.len();
        let moved = |piece: Piece| Piece { range: piece.range.start + shift..piece.range.end + shift, ..piece };
        self.pieces.extend(other.pieces.into_iter().map(moved));
        self.text.push_str(&other.text);
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Ends a paragraph, if one has been begun.
    pub fn blank_line(&mut self) {
        if let Some(last) = self.pieces.last().filter(|_| !self.text.ends_with("\n\n")) {
            self.write("\n", &last.origin.clone());
        }
    }

    pub fn finish(self, path: impl Into<PathBuf>) -> Arc<Source> {
        Source::of_pieces(path.into(), self.text, self.pieces)
    }
}

impl Source {
    /// Itself, or the texts that it was composed from.
    pub fn user_texts(self: &Arc<Self>) -> Vec<Arc<Self>> {
        let mut texts: Vec<Arc<Self>> = Vec::from_iter((!self.is_composed()).then(|| self.clone()));
        for Piece { range, origin, .. } in &self.pieces {
            let is_copied = self.text[range.clone()] == *origin.text();
            if is_copied && !texts.iter().any(|known| Arc::ptr_eq(known, &origin.source)) {
                texts.push(origin.source.clone());
            }
        }
        texts
    }
}

impl Span {
    fn piece(&self) -> Option<&Piece> {
        let pieces = &self.source.pieces;
        pieces[..pieces.partition_point(|piece| piece.range.start <= self.range.start)].last()
    }

    pub fn slot(&self) -> Option<&Slot> {
        self.piece()?.slot.as_ref()
    }

    /// The place in the user's own text that this stands for.
    pub fn origin(&self) -> Span {
        let Some(Piece { range, origin, .. }) = self.piece() else { return self.clone() };
        if self.source.text[range.clone()] != *origin.text() {
            return origin.clone();
        }
        let moved = |offset: usize| origin.range.start + offset.min(range.end) - range.start;
        origin.source.span(moved(self.range.start)..moved(self.range.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copied_words_keep_their_places_and_ours_point_at_their_cause() {
        let user = Source::new("user", "#special 5\nfloat x;\n");
        let mut composer = Composer::default();
        composer.line("const int special = 5;", &user.span(0..10));
        composer.copy(&user.span(11..20));
        let composed = composer.finish("composed");
        let origin_of = |word: &str| {
            let start = composed.text.find(word).unwrap();
            composed.span(start..start + word.len()).origin()
        };
        assert_eq!(origin_of("int").text(), "#special 5");
        assert_eq!(format!("{:?} {}", origin_of("x;"), origin_of("x;").text()), "user:2:7 x;");
    }
}
