//! Driver logs to diagnostics in the user's own files and names.

use super::emit::Mark;
use super::lexer::{Kind, lex};
use super::log_format::{self, Entry, parse_entry, quoted_name};
use super::names::restore_user_names;
use super::vocabulary::{COMPONENTWISE, is_keyword, is_type, version_name};
use super::{Shader, Translation};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::source::Span;
use std::ops::Range;

/// Explains why a shader did not compile on a driver whose GLSL is `version`.
pub fn explain_compile_log(shader: &Shader, log: &str, version: u32) -> Vec<Diagnostic> {
    if let Some((since, span)) = shader.recent_functions.iter().find(|(since, _)| *since > version) {
        let message = format!(
            "`{}` needs GLSL {}, and this driver has {}",
            span.text(),
            version_name(*since),
            version_name(version)
        );
        return vec![Diagnostic::error(span, message)];
    }
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let mut unparsed = Vec::new();
    let mut last_line = None;
    for text in log_format::lines(log) {
        let Some(entry) = parse_entry(text) else {
            unparsed.push(format!("the driver adds: {}", tidy(text)));
            continue;
        };
        if is_candidate(&entry) {
            let is_about_call = |last: &&mut Diagnostic| last.message.starts_with("no matching function");
            let hints = diagnostics
                .last_mut()
                .filter(is_about_call)
                .map(|last| &mut last.hints)
                .filter(|hints| hints.len() < 4);
            hints.into_iter().for_each(|hints| hints.push(format!("it takes `{}`", tidy(entry.message))));
        // One mistake sets off more on its line; only another unknown name is news.
        } else if entry.is_error
            && (last_line.replace(entry.line) != Some(entry.line)
                || entry.message.to_lowercase().contains("undeclared"))
        {
            diagnostics.push(explain_entry(shader, &entry));
        }
    }
    if diagnostics.is_empty() {
        diagnostics.push(Diagnostic::error(
            &shader.source.span(0..0),
            format!("this {} shader does not compile", shader.stage.name()),
        ));
    }
    diagnostics[0].hints.extend(unparsed);
    if shader.declared_version > version {
        let (wanted, had) = (version_name(shader.declared_version), version_name(version));
        diagnostics[0].hints.push(format!("the shader asks for GLSL {wanted}, and this driver has {had}"));
    }
    diagnostics
}

/// Mesa lists the overloads of a function as further errors, such as `vec2 pow(vec2, vec2)`.
fn is_candidate(entry: &Entry<'_>) -> bool {
    entry
        .message
        .split_once('(')
        .is_some_and(|(head, _)| head.split(' ').count() == 2 && entry.message.ends_with(')') && !head.contains('`'))
}

fn explain_entry(shader: &Shader, entry: &Entry<'_>) -> Diagnostic {
    let message = tidy(entry.message.trim_end_matches("; candidates are:"));
    let marks = &shader.marks;
    let first = marks.partition_point(|mark| mark.line < entry.line);
    let on_line = first..marks.partition_point(|mark| mark.line <= entry.line);
    let distance = |index: &usize| marks[*index].column.abs_diff(entry.column.unwrap_or(1));
    let is_syntax_error = log_format::is_syntax_error(&message);
    let undeclared = log_format::undeclared_name(&message);
    let named = if is_syntax_error {
        log_format::offending_token(entry.message).and_then(|token| find_token(marks, on_line.clone(), token))
    } else {
        let name = undeclared.or(quoted_name(&message));
        on_line.clone().filter(|&index| Some(marks[index].span.text()) == name).min_by_key(distance)
    };
    // Past the user's last line lies our `main`, where an unclosed brace comes to light.
    let Some(index) = named.or(on_line.min_by_key(distance)).or(first.checked_sub(1)) else {
        return Diagnostic::error(&shader.source.span(0..0), message);
    };
    let Mark { span, line, .. } = &marks[index];
    let count = |brace: &str| marks.iter().filter(|mark| mark.span.text() == brace).count();
    let is_at_end = first == marks.len() || index + 1 == marks.len() && count("{") > count("}");
    if is_at_end && is_syntax_error {
        return Diagnostic::error(span, "the shader ends too soon").hint("a `}` or `;` is probably missing");
    } else if is_syntax_error {
        let previous = index.checked_sub(1).map(|previous| &marks[previous]).filter(|previous| previous.line < *line);
        return syntax_error(span, &message, previous.map(|previous| &previous.span));
    }
    match undeclared {
        Some(name) => {
            let known =
                shader.names.iter().map(Span::text).chain(COMPONENTWISE.split(' ')).chain(COMMON_NAMES.split(' '));
            let hint = did_you_mean(name, known).unwrap_or_else(|| match name {
                "gl_Vertex" | "gl_Normal" | "gl_MultiTexCoord0" => {
                    "only a vertex shader has it; pass it on with an `out`".into()
                }
                _ => "declare it before this line, or check its spelling".into(),
            });
            Diagnostic::error(span, format!("`{name}` is not declared")).hint(hint)
        }
        None if message.contains("cannot be assigned") || message.contains("mismatch") => {
            Diagnostic::error(span, message)
                .hint("convert with a constructor such as `vec4(v, 1.)`, or a swizzle such as `.rgb`")
        }
        None => Diagnostic::error(span, message),
    }
}

/// With no column to go by, it takes the first such token that could not follow the one before it.
fn find_token(marks: &[Mark], on_line: Range<usize>, token: &str) -> Option<usize> {
    let token = restore_user_names(token);
    let is_operand = |text: &str| lex(text).next().is_some_and(|(kind, _)| matches!(kind, Kind::Word | Kind::Number));
    let is_out_of_place = |&index: &usize| {
        let before = index.checked_sub(1).map_or(";", |previous| marks[previous].span.text());
        let ends_a_value = matches!(before, ")" | "]") || is_operand(before) && !is_keyword(before) && !is_type(before);
        ends_a_value == is_operand(&token)
    };
    let mut matching = on_line.filter(|&index| marks[index].span.text() == token);
    matching.clone().find(is_out_of_place).or_else(|| matching.next_back())
}

const COMMON_NAMES: &str = "gl_FragColor gl_FragCoord gl_Position gl_Vertex gl_Normal gl_Color gl_MultiTexCoord0 gl_NormalMatrix \
    gl_ModelViewMatrix gl_ProjectionMatrix gl_ModelViewProjectionMatrix texture length distance dot vec2 vec3 vec4 float";

/// Replaces the names of the driver's grammar with the user's own text.
fn syntax_error(span: &Span, message: &str, end_of_previous_line: Option<&Span>) -> Diagnostic {
    let expected = message.split_once("expecting").map_or("", |(_, expected)| expected);
    let expected = expected.split_once(" at token").map_or(expected, |(expected, _)| expected);
    // NVIDIA's grammar is Cg's, and expects a `::` that GLSL does not have.
    let symbols: Vec<&str> =
        expected.split_whitespace().filter(|word| word.starts_with('`') && *word != "`::`").collect();
    let expected = if symbols.is_empty() { String::new() } else { format!("; expected {}", symbols.join(" or ")) };
    let error = Diagnostic::error(span, format!("syntax error: unexpected `{}`{expected}", span.text()));
    match end_of_previous_line.filter(|last| !matches!(last.text(), ";" | "{" | "}")) {
        Some(last) => error.related(last, "a `;` may be missing after this").hint("end each statement with `;`"),
        None => error.hint("look for a misspelt type, or a missing bracket or operator, just before it"),
    }
}

/// Explains why compiled shaders did not link. `program` is the script line that joined them.
pub fn explain_link_log(translation: &Translation, log: &str, program: &Span) -> Diagnostic {
    let mut placed = Vec::new();
    let mut lines = Vec::new();
    let mut section = None;
    for line in log_format::lines(log) {
        if let Some(stage) = log_format::section_heading(line) {
            section = translation.shaders.iter().find(|shader| shader.stage == stage);
        // NVIDIA finds many of a shader's own mistakes only when it links.
        } else if let (Some(shader), Some(entry)) = (section, parse_entry(line)) {
            placed.extend(entry.is_error.then(|| explain_entry(shader, &entry)));
        } else if let (message, true) = log_format::link_message(line) {
            lines.push(tidy(message));
        }
    }
    let mut placed = placed.into_iter();
    let mut error = placed.next().unwrap_or_else(|| link_error(translation, &lines, program));
    error.related.extend(placed.filter_map(|further| Some((further.span?, further.message))));
    error
}

fn link_error(translation: &Translation, lines: &[String], program: &Span) -> Diagnostic {
    let files: Vec<String> = translation.shaders.iter().map(|shader| shader.source.name()).collect();
    let cause = lines.first().map_or("the driver gives no reason", String::as_str);
    let mut error = Diagnostic::error(program, format!("{} do not link: {cause}", files.join(" and ")));
    for shader in &translation.shaders {
        if let Some(span) = shader.names.iter().find(|name| Some(name.text()) == quoted_name(cause)) {
            error = error.related(span, format!("in the {} shader", shader.stage.name()));
        }
    }
    error.hints(lines.iter().skip(1).map(|line| format!("the driver adds: {line}")))
}

/// The user's names, and every kind of quotation mark as a backtick.
fn tidy(message: &str) -> String {
    let quotes = message.char_indices().map(|(at, c)| {
        let is_apostrophe = message[..at].ends_with(char::is_alphabetic) && message[at..].starts_with("'t ");
        if matches!(c, '\'' | '"') && !is_apostrophe { '`' } else { c }
    });
    restore_user_names(&quotes.collect::<String>())
}
