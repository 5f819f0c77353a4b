//! Finds an effect's header, and reads it through the slips that hosts forgive.

use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::glsl::lexer::{Kind, lex};
use crate::import::survey::Survey;
use crate::script::is_identifier;
use crate::source::{Composer, Json, Source, Span};
use std::sync::Arc;

const KEYS: [&str; 8] =
    ["ISFVSN", "INPUTS", "PASSES", "IMPORTED", "PERSISTENT_BUFFERS", "CATEGORIES", "DESCRIPTION", "CREDIT"];
/// An effect uses these and never declares them.
const HOST_NAMES: [&str; 5] = ["RENDERSIZE", "TIME", "PASSINDEX", "isf_FragNormCoord", "vv_FragNormCoord"];
const MOST_ENTRIES: usize = 1024;

/// The comment that holds it, or that was meant to.
pub fn find(source: &Arc<Source>, survey: &Survey) -> Option<Span> {
    if HOST_NAMES.iter().any(|name| survey.uniform(name).is_some()) {
        return None;
    }
    let uses_host = HOST_NAMES.iter().any(|name| survey.mentions(name));
    let is_header = |comment: &Span| {
        let Some(text) = comment.text().strip_prefix("/*") else { return false };
        let starts_object = text.trim_start().starts_with('{');
        let has_key = KEYS.iter().any(|key| text.contains(&format!("\"{key}\"")));
        has_key && (starts_object || text.contains("\"INPUTS\"") || uses_host) || starts_object && uses_host
    };
    let tokens = lex(&source.text).take_while(|(_, range)| &source.text[range.clone()] != "{");
    tokens.filter(|(kind, _)| *kind == Kind::Comment).map(|(_, range)| source.span(range)).find(is_header)
}

pub struct Header {
    /// In a mended copy of the file, in which everything keeps its offset.
    pub json: Json,
    file: Arc<Source>,
}

/// An object that brings a name into the shader.
pub struct Entry {
    pub name: String,
    /// Where the name is given.
    pub at: Span,
    pub json: Json,
}

impl Header {
    pub fn read(comment: &Span, report: &mut Report) -> Result<Self, Diagnostic> {
        let file = &comment.source;
        let is_code = |(kind, _): &(Kind, _)| matches!(kind, Kind::Word | Kind::Number | Kind::Symbol);
        if let Some((_, first)) = lex(&file.text[..comment.range.start]).find(is_code) {
            report.add(Diagnostic::warning(&file.span(first), "text before the header is ignored"));
        }
        let start = comment.range.start + 2;
        let Some(text) = comment.text()[2..].strip_suffix("*/") else {
            return Err(Diagnostic::error(&file.span(start - 2..start), "the header has no closing `*/`"));
        };
        let mended = mend(file, start, text);
        let json = Json::parse(&mended.span(start..start + text.len()));
        let json = json
            .map_err(|fault| Diagnostic::error(&fault.at, format!("the header is not valid JSON: {}", fault.cause)));
        let json = json
            .and_then(|json| object(json, "the header"))
            .map_err(|error| error.hint("it is one object, as in `/*{ \"INPUTS\": [] }*/`"))?;
        report.extend(json.members().filter_map(|(key, value)| misspelt_key(&key, &value)));
        Ok(Self { json, file: file.clone() })
    }

    /// The same bytes in the user's own file.
    pub fn in_file(&self, span: &Span) -> Span {
        self.file.span(span.range.clone())
    }

    /// Of two with one name, the later counts.
    pub fn inputs(&self, report: &mut Report) -> Result<Vec<Entry>, Diagnostic> {
        let mut inputs: Vec<Entry> = Vec::new();
        for json in self.objects("INPUTS")? {
            let Some(input) = report.take(Entry::named_by(json, "NAME")) else { continue };
            for earlier in inputs.extract_if(.., |earlier| earlier.name == input.name) {
                report.add(Diagnostic::warning(
                    &earlier.at,
                    format!("a later input is also called `{}`, so this one is ignored", input.name),
                ));
            }
            inputs.push(input);
        }
        Ok(inputs)
    }

    /// The list under `key`, which may be absent.
    pub fn objects(&self, key: &str) -> Result<Vec<Json>, Diagnostic> {
        let Some(list) = self.json.get(key) else { return Ok(Vec::new()) };
        if !list.is_list() && list.span.text().split_whitespace().collect::<String>() != "{}" {
            return Err(Diagnostic::error(&list.start(), format!("`{key}` must be a list, in square brackets")));
        }
        within_limit(list.items().map(|item| object(item, &format!("each of `{key}`"))), &list)
    }

    /// What `key` holds, as an object from names to entries, a list of entries, or a list of names.
    pub fn named_entries(&self, key: &str) -> Result<Vec<Entry>, Diagnostic> {
        let Some(all) = self.json.get(key) else { return Ok(Vec::new()) };
        if !all.is_list() && !all.is_object() {
            return Err(Diagnostic::error(&all.start(), format!("`{key}` must be an object or a list")));
        }
        let listed = |json: Json| match json.string() {
            Some(name) => Entry::new(name, json.span.clone(), json),
            None => Entry::named_by(json, "NAME"),
        };
        within_limit(
            all.members().map(|(name, json)| Entry::new(name, json.start(), json)).chain(all.items().map(listed)),
            &all,
        )
    }
}

impl Entry {
    fn new(name: String, at: Span, json: Json) -> Result<Self, Diagnostic> {
        if !is_identifier(&name) || matches!(name.to_lowercase().as_str(), "true" | "false") {
            let error = Diagnostic::error(&at, format!("`{}` cannot be a name in GLSL", name.escape_debug()));
            return Err(error.hint("use letters, digits and `_`, and start with a letter"));
        }
        Ok(Self { name, at, json })
    }

    pub fn named_by(json: Json, key: &str) -> Result<Self, Diagnostic> {
        let name = required(&json, key)?;
        Self::new(name.word().trim().to_owned(), name.span, json)
    }

    pub fn label(&self) -> Option<String> {
        self.json.get("LABEL").map(|label| label.word()).filter(|label| !label.trim().is_empty() && *label != self.name)
    }
}

/// Hosts add keys of their own, so only a near miss is worth a word.
fn misspelt_key(key: &str, value: &Json) -> Option<Diagnostic> {
    let hint = did_you_mean(key, KEYS).filter(|_| !KEYS.contains(&key))?;
    Some(
        Diagnostic::warning(&value.start(), format!("`{}` is no key of ISF, and is ignored", key.escape_debug()))
            .hint(hint),
    )
}

pub fn required(object: &Json, key: &str) -> Result<Json, Diagnostic> {
    object.get(key).ok_or_else(|| Diagnostic::error(&object.start(), format!("this needs a `{key}`")))
}

/// It may be written in lower case, and as a word or a number.
pub fn flag(object: &Json, key: &str) -> Option<bool> {
    let value = object.get(key).or_else(|| object.get(&key.to_lowercase()))?;
    Some(
        value
            .number()
            .map_or_else(|| matches!(value.word().to_lowercase().as_str(), "true" | "yes"), |number| number != 0.0),
    )
}

fn object(json: Json, what: &str) -> Result<Json, Diagnostic> {
    if json.is_object() {
        Ok(json)
    } else {
        Err(Diagnostic::error(&json.start(), format!("{what} must be an object, in braces")))
    }
}

fn within_limit<T>(entries: impl Iterator<Item = Result<T, Diagnostic>>, list: &Json) -> Result<Vec<T>, Diagnostic> {
    let entries: Vec<T> = entries.take(MOST_ENTRIES + 1).collect::<Result<_, _>>()?;
    if entries.len() > MOST_ENTRIES {
        return Err(Diagnostic::error(&list.start(), format!("this is past the limit of {MOST_ENTRIES} entries")));
    }
    Ok(entries)
}

/// The file up to the end of `json`, with a space for each comma that ends a list and each control character in a string.
fn mend(file: &Arc<Source>, start: usize, json: &str) -> Arc<Source> {
    let mut mended = Composer::default();
    let mut copied = 0;
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (index, byte) in json.bytes().enumerate() {
        let is_last_comma = || byte == b',' && json[index + 1..].trim_start().starts_with([']', '}']);
        let is_slip = if is_in_string { byte < b' ' } else { is_last_comma() };
        if is_slip {
            mended.copy(&file.span(copied..start + index));
            copied = start + index + 1;
            mended.write(" ", &file.span(start + index..copied));
        }
        is_in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
    }
    mended.copy(&file.span(copied..start + json.len()));
    mended.finish(&file.path)
}
