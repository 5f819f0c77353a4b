//! Files as URIs, and places as lines and UTF-16 units.

use super::wire::Refusal;
use crate::source::{Source, Span, tidy};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

pub fn path_in(params: &Value) -> Result<PathBuf, Refusal> {
    path_of(&params["textDocument"]["uri"])
}

pub fn path_of(uri: &Value) -> Result<PathBuf, Refusal> {
    let written =
        uri.as_str().and_then(|uri| uri.strip_prefix("file://")).ok_or_else(|| Refusal::lacking("file URI"))?;
    let decoded = percent_encoding::percent_decode_str(written).decode_utf8_lossy();
    let local = decoded.strip_prefix("localhost").unwrap_or(&decoded);
    // On Windows, `/C:/` is a drive and `host/share` another machine.
    let native = match local.strip_prefix('/') {
        Some(rest) if cfg!(windows) => rest.to_owned(),
        None if cfg!(windows) => format!("//{local}"),
        _ => local.to_owned(),
    };
    Ok(tidy(Path::new(&native)))
}

pub fn uri_of(path: &Path) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC};
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let text = tidy(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let root = if text.starts_with('/') { "" } else { "/" };
    format!("file://{root}{}", percent_encoding::utf8_percent_encode(&text, ESCAPED))
}

/// A place past the end of its line, or of the text, is that end.
pub fn offset(source: &Source, position: &Value) -> Result<usize, Refusal> {
    let number = |name: &str| {
        position[name].as_u64().and_then(|it| u32::try_from(it).ok()).ok_or_else(|| Refusal::lacking("position"))
    };
    let (line, mut units) = (source.line_range(number("line")? as usize), number("character")? as usize);
    let is_passed = |character: &char| units.checked_sub(character.len_utf16()).inspect(|&left| units = left).is_some();
    Ok(line.start + source.text[line].chars().take_while(is_passed).map(char::len_utf8).sum::<usize>())
}

pub fn range(span: &Span) -> Value {
    let position = |offset: usize| {
        let line = span.source.line_index(offset);
        json!({ "line": line, "character": span.source.text[span.source.line_range(line).start..offset].encode_utf16().count() })
    };
    json!({ "start": position(span.range.start), "end": position(span.range.end) })
}

pub fn location(span: &Span) -> Value {
    json!({ "uri": uri_of(&span.source.path), "range": range(span) })
}
