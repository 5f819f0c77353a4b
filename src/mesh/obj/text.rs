//! The lines and numbers of OBJ and MTL files.

use std::borrow::Cow;

/// Each line with its number, without its comment, and joined to any that continue it.
pub fn statements(text: &str) -> impl Iterator<Item = (Cow<'_, str>, usize)> {
    let mut lines = text.lines().zip(1..);
    std::iter::from_fn(move || {
        let (line, number) = lines.next()?;
        let mut line = Cow::from(without_comment(line).trim_end());
        while line.ends_with('\\') {
            line.to_mut().pop();
            line.to_mut().extend([" ", lines.next().map_or("", |(next, _)| next.trim_end())]);
        }
        Some((line, number))
    })
}

fn without_comment(line: &str) -> &str {
    // Microsoft's C library prints infinity as `1.#INF`, and NaN as `1.#IND` or `1.#QNAN`.
    let is_in_number = |at: usize| line[..at].ends_with("1.") && line[at + 1..].starts_with(['I', 'Q']);
    let comment = line.match_indices('#').map(|(at, _)| at).find(|&at| !is_in_number(at));
    &line[..comment.unwrap_or(line.len())]
}

/// What follows the keyword of a statement. Names may hold spaces.
pub fn argument(statement: &str) -> &str {
    statement.trim_start().split_once(char::is_whitespace).map_or("", |(_, rest)| rest.trim())
}

/// Whether there are more than `most` corners, or points of one kind. Counting is far quicker than parsing.
pub fn is_past(text: &str, most: usize) -> bool {
    let mut counts = [0; 4];
    let mut overflows = |line: &str| {
        let (kind, count) = match line.trim_ascii_start().as_bytes() {
            [b'f' | b'l' | b'p', ..] => (0, line.split_ascii_whitespace().skip(1).count().max(1)),
            [b'v', b't', ..] => (1, 1),
            [b'v', b'n', ..] => (2, 1),
            [b'v', ..] => (3, 1),
            _ => return false,
        };
        counts[kind] += count;
        counts[kind] > most
    };
    // Each takes at least two bytes.
    text.len() > 2 * most && statements(text).any(|(line, _)| overflows(&line))
}

/// The number that a word such as `1.5f` starts with, which is what C's `atof` makes of it.
pub fn leading_number(word: &str) -> Option<f32> {
    const LONGEST: usize = 64;
    let starts = (1..word.len().min(LONGEST)).rev().filter_map(|length| word.get(..length));
    starts.filter_map(|start| start.parse::<f32>().ok()).find(|value| value.is_finite())
}
