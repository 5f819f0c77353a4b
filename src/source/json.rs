//! JSON whose every value knows its place in the file. A level is taken apart only when it is asked for.

use super::Span;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

#[derive(Debug, Clone)]
pub struct Json {
    pub span: Span,
}

pub struct Fault {
    pub at: Span,
    pub cause: String,
}

impl Json {
    pub fn parse(span: &Span) -> Result<Self, Fault> {
        match serde_json::from_str::<&RawValue>(span.text()) {
            Ok(raw) => Ok(Self::within(span, raw)),
            Err(error) => Err(fault(span, &error)),
        }
    }

    /// `raw` borrows from the text of `outer`.
    fn within(outer: &Span, raw: &RawValue) -> Self {
        let start = raw.get().as_ptr().addr() - outer.source.text.as_ptr().addr();
        Self { span: outer.source.span(start..start + raw.get().len()) }
    }

    /// Its first character, for a message that should not quote all of it.
    pub fn start(&self) -> Span {
        self.span.source.span(self.span.range.start..self.span.range.start + 1)
    }

    pub fn is_list(&self) -> bool {
        self.span.text().starts_with('[')
    }

    pub fn is_object(&self) -> bool {
        self.span.text().starts_with('{')
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> impl Iterator<Item = Self> {
        let items: Vec<&RawValue> = serde_json::from_str(self.span.text()).unwrap_or_default();
        items.into_iter().map(|raw| Self::within(&self.span, raw))
    }

    /// In the order written. Empty unless it is an object.
    pub fn members(&self) -> impl Iterator<Item = (String, Self)> {
        let members = serde_json::Deserializer::from_str(self.span.text()).deserialize_map(Members);
        members.unwrap_or_default().into_iter().map(|(key, raw)| (key, Self::within(&self.span, raw)))
    }

    /// Of a repeated key, the last. `null` counts as absent.
    pub fn get(&self, key: &str) -> Option<Self> {
        let (_, value) = self.members().filter(|(name, _)| name == key).last()?;
        (value.span.text() != "null").then_some(value)
    }

    /// Half of a surrogate pair, which JavaScript allows, becomes replacement characters.
    pub fn string(&self) -> Option<String> {
        serde_json::Deserializer::from_str(self.span.text()).deserialize_bytes(LossyText).ok()
    }

    /// A string's text, or a number or a flag as it is written.
    pub fn word(&self) -> String {
        self.string().unwrap_or_else(|| self.span.text().to_owned())
    }

    /// Also from a string that holds one, and from `true` or `false`.
    pub fn number(&self) -> Option<f64> {
        match self.word().trim() {
            "true" => Some(1.0),
            "false" => Some(0.0),
            digits => digits.parse().ok().filter(|number: &f64| (*number as f32).is_finite()),
        }
    }
}

fn fault(span: &Span, error: &serde_json::Error) -> Fault {
    let text = span.text();
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = span.range.start + text.floor_char_boundary(line_start + error.column().saturating_sub(1));
    let words = error.to_string();
    let cause = match words.split(" at line ").next() {
        _ if error.is_eof() => "it ends too soon, as if it had been cut short",
        cause => cause.unwrap_or_default(),
    };
    Fault { at: span.source.span(offset..offset), cause: cause.to_owned() }
}

struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

struct LossyText;

impl Visitor<'_> for LossyText {
    type Value = String;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a string")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
        Ok(String::from_utf8_lossy(bytes).into_owned())
    }
}
