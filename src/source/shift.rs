//! Carries places from one version of a text to another, taking all that differs as one change.

use std::ops::Range;

#[derive(Debug, Clone, PartialEq)]
pub struct Shift {
    /// The bytes that differ, in each version.
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Shift {
    pub fn between(old: &str, new: &str) -> Self {
        // Comparing blocks is many times quicker than comparing bytes.
        const BLOCK: usize = 256;
        let (one, other) = (old.as_bytes(), new.as_bytes());
        let blocks = one.chunks_exact(BLOCK).zip(other.chunks_exact(BLOCK)).take_while(|(a, b)| a == b).count() * BLOCK;
        let same = blocks + one[blocks..].iter().zip(&other[blocks..]).take_while(|(a, b)| a == b).count();
        let start = old.floor_char_boundary(same);
        let (one, other) = (&one[start..], &other[start..]);
        let blocks =
            one.rchunks_exact(BLOCK).zip(other.rchunks_exact(BLOCK)).take_while(|(a, b)| a == b).count() * BLOCK;
        let same = blocks + one.iter().rev().zip(other.iter().rev()).skip(blocks).take_while(|(a, b)| a == b).count();
        let kept = old.len() - old.ceil_char_boundary(old.len() - same);
        Self { old: start..old.len() - kept, new: start..new.len() - kept }
    }

    /// A place within the change keeps its distance from the start, as far as it can. It may then split a character.
    pub fn forward(&self, offset: usize) -> usize {
        match offset {
            _ if offset <= self.old.start => offset,
            _ if offset >= self.old.end => offset - self.old.end + self.new.end,
            _ => offset.min(self.new.end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]
        #[test]
        fn the_change_turns_one_text_into_the_other(edge in 0..600_usize, old in "[aéè\n]{0,6}", new in "[aéè\n]{0,6}") {
            let [old, new] = [old, new].map(|middle| format!("{0}{middle}{0}", "a".repeat(edge)));
            let shift = Shift::between(&old, &new);
            let mut changed = old.clone();
            changed.replace_range(shift.old.clone(), &new[shift.new.clone()]);
            prop_assert_eq!(&changed, &new);
            prop_assert!(shift.old.len() <= 12);
        }
    }
}
