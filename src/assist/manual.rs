//! One line of help for each of GLSL's own names, and for each uniform that is set without being asked for.

use super::{Category, Topic};
use crate::glsl::vocabulary::{is_keyword, is_type};
use std::sync::LazyLock;

/// Each line is `declaration; declaration | help`.
const TEXT: &str = include_str!("manual.txt");

pub static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    let mut topics: Vec<Topic> = Vec::new();
    for (declarations, help) in TEXT.lines().filter_map(|line| line.split_once(" | ")) {
        for declaration in declarations.split("; ") {
            let head = declaration.split(['(', '[']).next().unwrap_or(declaration);
            let name = head.rsplit(' ').next().unwrap_or(head);
            let category = match name {
                _ if is_type(name) => Category::Type,
                _ if is_keyword(name) => Category::Keyword,
                _ if declaration.contains('(') => Category::Function,
                _ => Category::Variable,
            };
            if topics.last().is_none_or(|topic| topic.name != name) {
                topics.push(Topic { help: help.to_owned(), ..Topic::plain(name, category) });
            }
            topics.last_mut().into_iter().for_each(|topic| topic.declarations.push(declaration.to_owned()));
        }
    }
    topics
});

pub fn find(name: &str) -> Option<&'static Topic> {
    TOPICS.iter().find(|topic| topic.name == name)
}

/// Whether a shader must declare it before it can be used.
pub fn needs_declaring(topic: &Topic) -> bool {
    topic.category == Category::Variable && topic.declarations[0].starts_with("uniform ")
}
