//! Driver logs to diagnostics in the user's own files and names.

use super::emit::Mark;
use super::log_format::{self, Entry, parse_entry, quoted_name};
use super::origin::through_macro;
use super::vocabulary::version_name;
use super::{Shader, Translation, restore_user_names};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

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
    let on_line = &marks[first..marks.partition_point(|mark| mark.line <= entry.line)];
    let distance = |mark: &&Mark| mark.column.abs_diff(entry.column.unwrap_or(1));
    let is_syntax_error = log_format::is_syntax_error(&message);
    let undeclared = log_format::undeclared_name(&message);
    let offender = log_format::offending_token(entry.message).filter(|_| is_syntax_error).map(restore_user_names);
    let name = offender.as_deref().or(undeclared).or(quoted_name(&message));
    let named = on_line.iter().filter(|mark| Some(mark.span.text()) == name).min_by_key(distance);
    // Past the user's last line lies our `main`.
    let Some(mark) = named.or(on_line.iter().min_by_key(distance)).or(marks[..first].last()) else {
        return Diagnostic::error(&shader.source.span(0..0), message);
    };
    // The front end has passed the grammar and the names, so such a fault is one that this driver has with them.
    let error = match undeclared {
        _ if is_syntax_error => {
            Diagnostic::error(&mark.span, format!("syntax error: unexpected `{}`", name.unwrap_or(mark.span.text())))
                .hint("this driver does not take it here; it may need a newer GLSL, or an extension")
        }
        Some(name) => Diagnostic::error(&mark.span, format!("`{name}` is not declared"))
            .hint("this driver does not have it in this stage; it may need a newer GLSL, or an extension"),
        None if message.contains("cannot be assigned") || message.contains("mismatch") => {
            Diagnostic::error(&mark.span, message)
                .hint("convert with a constructor such as `vec4(v, 1.)`, or a swizzle such as `.rgb`")
        }
        None => Diagnostic::error(&mark.span, message),
    };
    through_macro(error, mark.expanded.as_ref())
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
