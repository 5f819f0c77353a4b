//! Numbers as exporters write them, and words as messages quote them.

/// Also takes the ways in which C libraries print what is not finite, such as `-nan(ind)` and `1.#INF`.
pub fn parse_number<T: std::str::FromStr + From<f32>>(word: &str) -> Option<T> {
    word.parse().ok().or_else(|| (word.contains("nan") || word.contains(".#")).then(|| f32::NAN.into()))
}

pub fn not_a_number(word: &str) -> String {
    let comma = if word.contains(',') { "; a decimal comma is the likely cause" } else { "" };
    format!("{} is not a number{comma}", quote(word))
}

/// A word from a file, short and printable whatever the file holds.
pub fn quote(word: &str) -> String {
    const LONGEST: usize = 80;
    let printable = |character: char| if character.is_control() { char::REPLACEMENT_CHARACTER } else { character };
    let shown: String = word.chars().take(LONGEST).map(printable).collect();
    let more = if word.chars().nth(LONGEST).is_some() { "..." } else { "" };
    format!("`{shown}{more}`")
}
