//! Which bracket closes which.

use super::Text;
use crate::glsl::lexer::Kind;

/// In lines. It keeps a key as quick in a long text as in a short one.
const REACH: usize = 600;
const PAIRS: [[u8; 2]; 3] = [*b"()", *b"[]", *b"{}"];

impl Text {
    /// The bracket before the caret or after it, and its partner.
    pub(super) fn brackets_at(&self, caret: usize) -> Option<[usize; 2]> {
        [caret.checked_sub(1), Some(caret)].into_iter().flatten().find_map(|at| Some([at, self.partner_of(at)?]))
    }

    pub(super) fn partner_of(&self, offset: usize) -> Option<usize> {
        let bytes = self.as_bytes();
        let own = *bytes.get(offset)?;
        let pair = PAIRS.into_iter().find(|pair| pair.contains(&own))?;
        let brackets_in = |index: usize| -> Vec<usize> {
            let symbols = self.tokens(index).filter(|(kind, _)| *kind == Kind::Symbol).map(|(_, range)| range.start);
            symbols.filter(|&at| pair.contains(&bytes[at])).collect()
        };
        let index = self.line_of(offset);
        let mut depth = 0;
        let closes = |&at: &usize| {
            depth += if bytes[at] == own { 1 } else { -1 };
            depth == 0
        };
        if !brackets_in(index).contains(&offset) {
            None
        } else if own == pair[0] {
            (index..self.line_count()).take(REACH).flat_map(brackets_in).filter(|&at| at >= offset).find(closes)
        } else {
            let backwards = |index: usize| brackets_in(index).into_iter().rev();
            (0..=index).rev().take(REACH).flat_map(backwards).filter(|&at| at <= offset).find(closes)
        }
    }
}
