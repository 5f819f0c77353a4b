//! The forms in which drivers write their logs.

use crate::base::Stage;

#[derive(Debug, PartialEq)]
pub struct Entry<'a> {
    pub line: usize,
    pub column: Option<usize>,
    pub is_error: bool,
    pub message: &'a str,
}

/// Reads Mesa's `0:9(19): error: …`, NVIDIA's `0(9) : error C1008: …` and the others' `ERROR: 0:9: …`.
pub fn parse_entry(text: &str) -> Option<Entry<'_>> {
    if let Some((severity @ ("ERROR" | "WARNING"), rest)) = text.split_once(": ") {
        let (line, rest) = number(number(rest)?.1.strip_prefix(':')?)?;
        let message = without_amd_code(rest.strip_prefix(':')?.trim());
        return Some(Entry { line, column: None, is_error: severity == "ERROR", message });
    }
    let (line, rest) = number(number(text)?.1.strip_prefix([':', '('])?)?;
    let (column, rest) =
        rest.strip_prefix('(').and_then(number).map_or((None, rest), |(column, rest)| (Some(column), rest));
    let (severity, message) = rest.trim_start_matches([')', ' ', ':']).split_once(':')?;
    Some(Entry { line, column, is_error: !severity.contains("warning"), message: message.trim() })
}

fn number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    Some((digits.parse().ok()?, rest))
}

fn without_amd_code(message: &str) -> &str {
    message.strip_prefix("error(#").and_then(|rest| rest.split_once(") ")).map_or(message, |(_, rest)| rest)
}

/// The lines that say something, without the headings and totals around them.
pub fn lines(log: &str) -> impl Iterator<Item = &str> {
    const PADDING: [&str; 5] =
        ["compilation errors.", "with the following errors:", "failed to link.", "Link info", "options for link"];
    let trimmed = log.lines().map(|line| line.trim_matches(['\0', ' ', '\t', '\r']));
    trimmed.filter(|line| !line.chars().all(|c| c == '-') && !PADDING.iter().any(|words| line.contains(words)))
}

/// NVIDIA's link log has a section for each stage, under a heading such as `Fragment info`.
pub fn section_heading(line: &str) -> Option<Stage> {
    let name = line.strip_suffix(" info")?;
    let stages =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment, Stage::Compute];
    stages.into_iter().find(|stage| stage.name().eq_ignore_ascii_case(name))
}

/// A line of a link log without its label, and whether it tells of an error.
pub fn link_message(line: &str) -> (&str, bool) {
    let is_warning = line.to_lowercase().split(':').take(2).any(|label| label.trim().starts_with("warning"));
    let unplaced = line.strip_prefix("(0) : ").unwrap_or(line);
    let is_label = |label: &str| ["error", "warning"].iter().any(|word| label.to_lowercase().starts_with(word));
    let message = unplaced.split_once(": ").filter(|(label, _)| is_label(label)).map_or(unplaced, |(_, rest)| rest);
    (without_amd_code(message), !is_warning)
}

pub fn is_syntax_error(message: &str) -> bool {
    message.to_lowercase().contains("syntax error")
}

/// The token that a syntax error was found at, for drivers that give it instead of a column.
pub fn offending_token(message: &str) -> Option<&str> {
    let nvidia = || message.rsplit_once("at token \"")?.1.strip_suffix('"');
    let amd = || Some(message.strip_prefix("Syntax error: \"")?.rsplit_once('"')?.0);
    let apple_or_intel = || Some(message.strip_prefix('\'')?.split_once("' :")?.0);
    nvidia().or_else(amd).or_else(apple_or_intel).filter(|token| !token.is_empty())
}

/// The name that a message says is not declared.
pub fn undeclared_name(message: &str) -> Option<&str> {
    let lower = message.to_lowercase();
    let says_so = ["undeclared", "undefined", "no function with name"].iter().any(|words| lower.contains(words));
    let amd = || message.strip_prefix("Undeclared identifier").map(|name| name.trim_matches([':', ' ']));
    says_so.then(|| quoted_name(message).or_else(amd))?
}

/// The first thing between backticks, which every kind of quotation mark has been turned into.
pub fn quoted_name(message: &str) -> Option<&str> {
    message.split('`').nth(1)?.split('(').next()
}
