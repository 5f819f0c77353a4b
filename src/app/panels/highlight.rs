//! Colours for scripts and shaders.

use super::theme;
use crate::app::text::Text;
use crate::glsl::lexer::Kind;
use crate::glsl::vocabulary::{is_keyword, is_type};
use crate::script;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId};
use std::ops::Range;

const COMMENT: Color32 = Color32::from_rgb(0x7a, 0x85, 0x92);
pub const KEYWORD: Color32 = Color32::from_rgb(0xc9, 0x9b, 0xf5);
pub const TYPE: Color32 = Color32::from_rgb(0x66, 0xcf, 0xc4);
pub const NUMBER: Color32 = Color32::from_rgb(0xf0, 0xb2, 0x73);
pub const CALL: Color32 = Color32::from_rgb(0x82, 0xb8, 0xff);

/// One line.
pub fn layout(text: &Text, index: usize, font: &FontId) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut add = |piece: &str, color: Color32| job.append(piece, 0.0, TextFormat::simple(font.clone(), color));
    if text.is_script {
        script_line(&text[text.line(index)], &mut add);
    } else {
        text.tokens(index).for_each(|(kind, range)| add(&text[range.clone()], shader_color(text, kind, range)));
    }
    // Even an empty line must have a font, for its height.
    add("", theme::TEXT);
    job
}

fn shader_color(text: &str, kind: Kind, range: Range<usize>) -> Color32 {
    match (kind, &text[range.clone()]) {
        (Kind::Comment, _) => COMMENT,
        (Kind::Number, _) => NUMBER,
        (_, word) if word == "#" || text[..range.start].ends_with('#') || kind == Kind::Word && is_keyword(word) => {
            KEYWORD
        }
        (Kind::Word, word) if is_type(word) => TYPE,
        (Kind::Word, word) if word.starts_with("gl_") || text[range.end..].starts_with('(') => CALL,
        _ => theme::TEXT,
    }
}

fn script_line(line: &str, add: &mut impl FnMut(&str, Color32)) {
    let (code, comment) = line.split_at(comment_start(line));
    let mut is_first = true;
    for piece in code.split_inclusive(|c: char| c.is_whitespace() || "<>{}[],=".contains(c)) {
        let word = piece.trim_end_matches(|c: char| c.is_whitespace() || "<>{}[],=".contains(c));
        let color = match word {
            _ if is_first && script::find_command(word).is_some() => KEYWORD,
            _ if word.parse::<f32>().is_ok() || matches!(word, "true" | "false") => NUMBER,
            _ if piece.ends_with('=') => TYPE,
            _ if word.contains('.') => CALL,
            "\\" => COMMENT,
            _ => theme::TEXT,
        };
        is_first &= word.is_empty();
        add(word, color);
        add(&piece[word.len()..], theme::FAINT);
    }
    add(comment, COMMENT);
}

/// The line's length if it has none.
fn comment_start(line: &str) -> usize {
    let mut at = 0;
    while let Some(first) = line[at..].chars().next() {
        if first == '#' || line[at..].starts_with("//") {
            break;
        }
        let opens_quote = matches!(first, '"' | '\'') && !line[..at].ends_with(char::is_alphanumeric);
        at += first.len_utf8();
        if opens_quote {
            at += line[at..].find(first).map_or(0, |length| length + 1);
        }
    }
    at
}

#[test]
fn a_comment_starts_outside_quotes() {
    let comment = |line: &'static str| &line[comment_start(line)..];
    assert_eq!(comment("Texture2D 5 \"é #1.png\" # a \"note\""), "# a \"note\"");
    assert_eq!(comment("Title Bob's // it's"), "// it's");
}
