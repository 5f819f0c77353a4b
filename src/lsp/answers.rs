//! `assist`'s answers in the protocol's words.

use super::places;
use crate::assist::{self, Caret, Category, Form, Knowledge, Topic};
use crate::source::Source;
use serde_json::{Value, json};
use std::sync::Arc;

pub fn completion(knowledge: &Knowledge, caret: Caret<'_>, source: &Arc<Source>) -> Option<Value> {
    let completions = knowledge.complete(caret)?;
    let range = places::range(&source.span(completions.start..caret.offset));
    let item = |(place, topic): (usize, &Topic)| {
        let kind = match topic.category {
            Category::Function => 3,
            Category::Field => 5,
            Category::Variable => 6,
            Category::Keyword => 14,
            Category::File => 17,
            Category::Macro => 21,
            Category::Type => 22,
        };
        json!({
            "label": topic.name,
            "kind": kind,
            "detail": topic.declarations.first().map_or("", String::as_str),
            "documentation": topic.help,
            "sortText": format!("{place:05}"),
            "textEdit": { "range": range, "newText": topic.name },
        })
    };
    // A longer word also finds the names that hold it, so the editor should ask again.
    Some(json!({ "isIncomplete": true, "items": completions.topics.iter().enumerate().map(item).collect::<Vec<_>>() }))
}

pub fn signatures(knowledge: &Knowledge, caret: Caret<'_>, _: &Arc<Source>) -> Option<Value> {
    let found = knowledge.signatures(caret)?;
    let signature = |Form { text, parameters }: &Form| {
        let units = |offset: usize| text[..offset].encode_utf16().count();
        let parameters: Vec<Value> =
            parameters.iter().map(|it| json!({ "label": [units(it.start), units(it.end)] })).collect();
        json!({ "label": text, "documentation": found.help, "parameters": parameters })
    };
    let signatures: Vec<Value> = found.forms.iter().map(signature).collect();
    Some(json!({ "signatures": signatures, "activeSignature": found.active, "activeParameter": found.argument }))
}

pub fn hover(knowledge: &Knowledge, caret: Caret<'_>, source: &Arc<Source>) -> Option<Value> {
    let (word, topic) = knowledge.hover(caret)?;
    let language = if assist::is_script(caret.path) { "glib" } else { "glsl" };
    // The help may be the user's own comment, which is no markup.
    let escape = |character: char| format!("{}{character}", if "\\*_[]<>#!".contains(character) { "\\" } else { "" });
    let help: String = topic.help.chars().map(escape).collect();
    let text = format!("```{language}\n{}\n```\n{help}", topic.declarations.join("\n"));
    Some(
        json!({ "contents": { "kind": "markdown", "value": text.trim_end() }, "range": places::range(&source.span(word)) }),
    )
}

pub fn definition(knowledge: &Knowledge, caret: Caret<'_>, _: &Arc<Source>) -> Option<Value> {
    knowledge.definition(caret).filter(|span| span.source.path.is_absolute()).map(|span| places::location(&span))
}
