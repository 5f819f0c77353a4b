//! The grammar's output as plain data.

use crate::diagnostic::{Diagnostic, Report};
use crate::source::{Source, Span};
use pest::Parser;
use pest::iterators::Pair;
use std::sync::Arc;

pub type Parsed<T> = Result<T, Diagnostic>;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/glib.pest"]
struct Grammar;

#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    Range,
    Color,
    List,
}

impl Bracket {
    pub fn opening(self) -> char {
        ['<', '{', '['][self as usize]
    }

    pub fn closing(self) -> char {
        ['>', '}', ']'][self as usize]
    }

    pub fn closed_by(closing: char) -> Option<Self> {
        [Self::Range, Self::Color, Self::List].into_iter().find(|bracket| bracket.closing() == closing)
    }
}

#[derive(Clone, Copy)]
pub enum Closing {
    Matching,
    Wrong(char),
    Missing,
}

#[derive(Clone)]
pub enum Kind {
    Number,
    Word,
    Quoted,
    Group(Bracket, Vec<Item>, Closing),
    /// A closing bracket that closes nothing.
    Stray,
}

#[derive(Clone)]
pub struct Item {
    pub kind: Kind,
    pub span: Span,
}

impl Item {
    pub fn text(&self) -> &str {
        let text = self.span.text();
        if matches!(self.kind, Kind::Quoted) { &text[1..text.len() - 1] } else { text }
    }

    /// Of a group.
    pub fn members(&self) -> &[Item] {
        if let Kind::Group(_, members, _) = &self.kind { members } else { &[] }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Number)
    }

    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, Kind::Quoted)
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word)
    }

    /// Reads the longest numeric prefix, as C's `atof` does for glman.
    pub fn number(&self, report: &mut Report) -> Result<f64, Diagnostic> {
        let text = self.text();
        if !self.is_number() {
            return Err(Diagnostic::error(&self.span, format!("expected a number, found `{text}`")));
        }
        let surplus =
            text.match_indices('.').map(|(at, _)| at).find(|&at| text[..at].contains(['.', 'e', 'E', 'f', 'F']));
        let prefix = text[..surplus.unwrap_or(text.len())].trim_end_matches(['f', 'F']);
        if surplus.is_some() {
            report.add(
                Diagnostic::warning(&self.span, format!("`{text}` has a surplus dot, and is read as {prefix}"))
                    .hint(format!("write `{prefix}`")),
            );
        }
        let value = prefix.replace(',', ".").parse::<f64>().ok().filter(|value| (*value as f32).is_finite());
        value.ok_or_else(|| Diagnostic::error(&self.span, format!("the number `{text}` is too large")))
    }
}

/// Parts the first number that reads as two with no space between, such as `0.0.`, for a list that is one short.
pub fn split_run_together(items: &[Item], report: &mut Report) -> Option<Vec<Item>> {
    let second_starts = |item: &Item| {
        let (first, rest) = item.text().split_once('.').filter(|_| item.is_number())?;
        rest.strip_suffix('.')
            .filter(|digits| digits.parse::<u32>().is_ok() && !first.is_empty())
            .map(|_| first.len() + 1)
    };
    let (index, length) = items.iter().enumerate().find_map(|(index, item)| Some((index, second_starts(item)?)))?;
    let Span { source, range } = &items[index].span;
    let mut spans: Vec<Span> = items.iter().map(|item| item.span.clone()).collect();
    spans.splice(
        index..=index,
        [source.span(range.start..range.start + length), source.span(range.start + length..range.end)],
    );
    let message = format!("`{}` is read as two numbers, since the slider lacks one", items[index].text());
    report.add(Diagnostic::warning(&items[index].span, message).hint("put a space between them"));
    items.iter().all(Item::is_number).then(|| spans.into_iter().map(|span| Item { kind: Kind::Number, span }).collect())
}

pub fn lines(source: &Arc<Source>) -> Result<Vec<Vec<Item>>, Diagnostic> {
    let pairs = Grammar::parse(Rule::script, &source.text).map_err(|error| {
        let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) = error.location;
        Diagnostic::error(&source.span(at..at), "this cannot be read as part of a script")
    })?;
    let lines = pairs.filter(|pair| pair.as_rule() == Rule::line);
    Ok(lines.map(|line| line.into_inner().map(|pair| item(pair, source, 0)).collect()).collect())
}

/// The control that `span` starts with, and its label if it has one.
pub fn leading_control(span: &Span) -> Vec<Item> {
    let pairs = Grammar::parse(Rule::control, span.text()).into_iter().flatten();
    pairs.map(|pair| item(pair, &span.source, span.range.start)).collect()
}

fn item(pair: Pair<'_, Rule>, source: &Arc<Source>, offset: usize) -> Item {
    let span = source.span(offset + pair.as_span().start()..offset + pair.as_span().end());
    let bracket = match pair.as_rule() {
        Rule::range => Bracket::Range,
        Rule::color => Bracket::Color,
        Rule::list => Bracket::List,
        Rule::number | Rule::last_number => return Item { kind: Kind::Number, span },
        Rule::quoted => return Item { kind: Kind::Quoted, span },
        Rule::word | Rule::short_word => return Item { kind: Kind::Word, span },
        _ => return Item { kind: Kind::Stray, span },
    };
    let (close, members): (Vec<_>, Vec<_>) = pair.into_inner().partition(|pair| pair.as_rule() == Rule::close);
    let members = members.into_iter().map(|pair| item(pair, source, offset)).collect();
    let closing = match close.first().and_then(|close| close.as_str().chars().next()) {
        Some(found) if found == bracket.closing() => Closing::Matching,
        Some(found) => Closing::Wrong(found),
        None => Closing::Missing,
    };
    Item { kind: Kind::Group(bracket, members, closing), span }
}

pub fn boolean(item: &Item) -> Option<f64> {
    ["false", "true"].iter().position(|word| item.text().eq_ignore_ascii_case(word)).map(|index| index as f64)
}
