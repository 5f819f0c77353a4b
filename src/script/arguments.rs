//! Takes the items after a command's name, one at a time, as the types that the command needs.

use super::items::{Bracket, Item, Kind, Parsed};
use super::names::{self, Names, Unit};
use super::slips::{self, DECIMAL_COMMA_HINT};
use super::{Command, FileName};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::source::Span;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// One command: how it is written, and what takes its arguments.
pub struct Spec {
    /// The name and its synonyms, with spaces between.
    pub(super) names: &'static str,
    /// `name=default` for an argument that may be left out.
    pub parameters: &'static str,
    pub summary: &'static str,
    pub build: Build,
}

pub type Build = fn(&mut Arguments<'_>) -> Parsed<Command>;

impl Spec {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.names.split(' ')
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.names().next().unwrap_or_default(), self.parameters).trim_end().to_owned()
    }
}

pub struct Arguments<'a> {
    spec: &'static Spec,
    /// The whole line, the command's name first.
    pub line: &'a [Item],
    rest: VecDeque<&'a Item>,
    /// The command has read the line in a way of its own.
    has_own_syntax: bool,
    pub names: &'a Names,
    pub report: &'a mut Report,
}

/// Reads a line as written, unless it makes sense only with decimal commas.
pub fn build(spec: &'static Spec, line: &[Item], names: &Names, report: &mut Report) -> Parsed<Command> {
    let is_clean = |line: &[Item]| {
        let mut notes = Report::default();
        let mut arguments = Arguments::new(spec, line, names, &mut notes);
        (spec.build)(&mut arguments).is_ok_and(|command| is_sensible(&command)) && arguments.rest.is_empty()
    };
    match slips::with_decimal_points(line).filter(|joined| !is_clean(line) && is_clean(joined)) {
        Some(joined) => {
            report.extend(slips::decimal_comma_warnings(&joined));
            Arguments::new(spec, &joined, names, report).build()
        }
        None => Arguments::new(spec, line, names, report).build(),
    }
}

/// False for `Color 1 0,5 0` and `Scale 0,5` as they are written.
fn is_sensible(command: &Command) -> bool {
    match command {
        Command::Color(color) => color.max_element() <= 1.0,
        Command::Transform(matrix) => matrix.determinant() != 0.0,
        _ => true,
    }
}

impl<'a> Arguments<'a> {
    fn new(spec: &'static Spec, line: &'a [Item], names: &'a Names, report: &'a mut Report) -> Self {
        let unwrap_lists = |item: &'a Item| match &item.kind {
            Kind::Group(Bracket::List | Bracket::Color, members, _) => members.as_slice(),
            _ => std::slice::from_ref(item),
        };
        let rest = line[1..].iter().flat_map(unwrap_lists).collect();
        Self { spec, line, rest, has_own_syntax: false, names, report }
    }

    fn build(mut self) -> Parsed<Command> {
        let usage = format!("the form is `{}`", self.spec.usage());
        let command = (self.spec.build)(&mut self).map_err(|error| error.hint(&usage))?;
        if let (Some(first), Some(last)) = (self.rest.front(), self.rest.back()) {
            let surplus = first.span.to(&last.span);
            let message = format!("`{}` has more arguments than it takes; these are ignored", self.name().text());
            let comma = slips::has_decimal_comma(self.line).then(|| DECIMAL_COMMA_HINT.to_owned());
            self.report.add(Diagnostic::warning(&surplus, message).hints(comma).hint(usage));
        } else if !self.has_own_syntax {
            self.report.extend(slips::doubtful_comma(self.line));
        }
        if !self.has_own_syntax {
            self.report.extend(self.line.iter().filter_map(|item| slips::wrong_bracket_warning(item, "[ … ]")));
        }
        Ok(command)
    }

    pub fn name(&self) -> &'a Span {
        &self.line[0].span
    }

    pub fn span(&self) -> Span {
        self.name().to(&self.line[self.line.len() - 1].span)
    }

    pub fn peek(&self) -> Option<&'a Item> {
        self.rest.front().copied()
    }

    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    pub fn next_item(&mut self, what: &str) -> Parsed<&'a Item> {
        let item = self.rest.pop_front();
        item.ok_or_else(|| Diagnostic::error(&self.span(), format!("`{}` needs {what}", self.name().text())))
    }

    /// Hands over the items as written, for commands with a syntax of their own.
    pub fn take_all(&mut self) -> &'a [Item] {
        self.rest.clear();
        self.has_own_syntax = true;
        &self.line[1..]
    }

    /// Removes the `key=value` words from the end of the line.
    pub fn take_options(&mut self) -> Parsed<Vec<&'a Item>> {
        if let Some(item) =
            self.rest.iter().find(|item| item.is_word() && (item.text().starts_with('=') || item.text().ends_with('=')))
        {
            return Err(Diagnostic::error(
                &item.span,
                "an option is written `key=value`, with no spaces around the `=`",
            ));
        }
        let is_option = |item: &&&Item| {
            let named = |(key, value): (&str, &str)| {
                // `a=b.png` is a file; `fps=29.97` is not.
                key.chars().all(|c| c.is_ascii_alphabetic()) && (!value.contains('.') || value.parse::<f64>().is_ok())
            };
            item.is_word() && item.text().split_once('=').is_some_and(named)
        };
        let count = self.rest.iter().rev().take_while(is_option).count();
        Ok(self.rest.split_off(self.rest.len() - count).into())
    }

    pub fn number(&mut self, default: f32) -> Parsed<f32> {
        let Some(item) = self.rest.pop_front() else { return Ok(default) };
        if item.is_word() && self.spec.parameters.split([' ', '=']).any(|name| name == item.text()) {
            let message = format!("`{}` is the name of this argument, not a number; {default} is used", item.text());
            self.report.add(Diagnostic::warning(&item.span, message).hint("write a number in its place"));
            return Ok(default);
        }
        Ok(item.number(self.report)? as f32)
    }

    pub fn numbers<const N: usize>(&mut self, mut values: [f32; N]) -> Parsed<[f32; N]> {
        for value in &mut values {
            *value = self.number(*value)?;
        }
        Ok(values)
    }

    pub fn positive(&mut self, default: f32, what: &str) -> Parsed<f32> {
        let span = self.peek().map_or(self.name(), |item| &item.span);
        let value = self.number(default)?;
        if value > 0.0 { Ok(value) } else { Err(Diagnostic::error(span, format!("{what} must be above 0"))) }
    }

    /// A number of slices or the like: any fraction is dropped, and too few is raised to `least`.
    pub fn divisions(&mut self, default: u32, least: u32) -> Parsed<u32> {
        Ok((self.number(default as f32)? as u32).max(least))
    }

    pub fn whole(&mut self, what: &str, range: RangeInclusive<u32>) -> Parsed<u32> {
        let item = self.next_item(what)?;
        let value = if item.is_number() { item.number(self.report)? } else { f64::NAN };
        whole_in(value, &item.span, what, range)
    }

    pub fn whole_or(&mut self, default: u32, what: &str, range: RangeInclusive<u32>) -> Parsed<u32> {
        if self.rest.is_empty() { Ok(default) } else { self.whole(what, range) }
    }

    pub fn unit(&mut self) -> Parsed<Unit> {
        match self.rest.pop_front_if(|item| names::is_name(item)) {
            Some(name) => self.names.unit(&name.span),
            None => self.whole("a texture unit", 0..=limits::TEXTURE_UNITS - 1).map(Unit::numbered),
        }
    }

    /// Takes the next item if it is this word.
    pub fn take_word(&mut self, word: &str) -> Option<&'a Item> {
        self.rest.pop_front_if(|item| item.is_word() && item.text().eq_ignore_ascii_case(word))
    }

    /// The rest of the line as it is written, less its backslashes.
    pub fn text_from(&mut self, first: usize) -> String {
        let text = match self.take_all().get(first..).unwrap_or_default() {
            [] => String::new(),
            [only] => only.text().to_owned(),
            [first, .., last] => first.span.to(&last.span).text().to_owned(),
        };
        text.split_whitespace().filter(|word| *word != "\\").collect::<Vec<_>>().join(" ")
    }

    pub fn keyword<T: Copy>(&mut self, what: &str, choices: &[(&str, T)]) -> Parsed<T> {
        let item = self.next_item(what)?;
        choose(item.text(), &item.span, what, choices)
    }

    pub fn file_if_any(&mut self) -> Parsed<Option<FileName>> {
        if self.rest.is_empty() { Ok(None) } else { self.file().map(Some) }
    }

    /// A file name, which may hold spaces and brackets without being quoted.
    pub fn file(&mut self) -> Parsed<FileName> {
        let first = self.next_item("a file name")?;
        let mut name = FileName { name: first.text().to_owned(), span: first.span.clone() };
        let has_ending = |item: &Item| !item.is_number() && item.text().contains('.') && !item.text().contains("..");
        if !matches!(first.kind, Kind::Quoted)
            && !has_ending(first)
            && let Some(last) = self.rest.iter().position(|item| has_ending(item))
        {
            name.span = first.span.to(&self.rest[last].span);
            name.name = name.span.text().to_owned();
            self.rest.drain(..=last);
        }
        Ok(name)
    }
}

pub fn whole_in(value: f64, span: &Span, what: &str, range: RangeInclusive<u32>) -> Parsed<u32> {
    let (least, most) = (*range.start(), *range.end());
    if value.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(&value) {
        return Ok(value as u32);
    }
    let limit = if value > f64::from(most) { ", which is past the limit" } else { "" };
    let message = format!("expected {what} from {least} to {most}, found `{}`{limit}", span.text());
    Err(Diagnostic::error(span, message))
}

/// Looks a word up, ignoring letter case and GL's prefix.
pub fn choose<T: Copy>(word: &str, span: &Span, what: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let lower = word.to_lowercase();
    let bare = lower.strip_prefix("gl_").unwrap_or(&lower);
    let bare = bare.strip_suffix("_ext").unwrap_or(bare);
    choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(bare)).map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        Diagnostic::error(span, format!("`{word}` is not {what}"))
            .hints(did_you_mean(bare, names.iter().copied()))
            .hint(format!("the choices are {}", names.join(", ")))
    })
}
