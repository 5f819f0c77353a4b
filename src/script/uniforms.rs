//! The name-value pairs of a `Program` line.

use super::arguments::Arguments;
use super::items::{self, Bracket, Closing, Item, Kind, Parsed, boolean};
use super::names::{Names, is_name};
use super::setting::{self, Setting, Widget, is_derived};
use super::{Command, TextureOptions, Unit, options};
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Span;

#[derive(Debug, Clone)]
pub struct Uniform {
    pub name: Span,
    pub setting: Setting,
    /// Empty unless its value is the names of textures.
    pub textures: Vec<Unit>,
    /// How a sampler reads its texture, where that differs from the texture's own way.
    pub sampling: TextureOptions,
    /// It opens a line that has no backslash before it, so it may be a misspelt command.
    pub starts_bare_line: bool,
}

impl Uniform {
    fn new(name: &Span, setting: Setting) -> Self {
        let (textures, sampling) = Default::default();
        Self { name: name.clone(), setting, textures, sampling, starts_bare_line: false }
    }
}

pub fn program(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let (name, uniforms) = named_uniforms(arguments);
    Ok(Command::Program { name, uniforms })
}

fn named_uniforms(arguments: &mut Arguments<'_>) -> (String, Vec<Uniform>) {
    let items = arguments.take_all();
    arguments.report.extend(super::slips::round_brackets_warning(items));
    // The name runs up to the first word that has a value after it.
    let has_value = |&at: &usize| {
        let is_word_value =
            items.get(at + 1).is_some_and(is_derived) || starts_with_texture(&items[at + 1..], arguments.names);
        let has_word_value = at > 0 && is_word_value;
        items[at].is_word() && (has_word_value || items.get(at + 1).is_some_and(starts_value))
    };
    let numbered_name = matches!(items, [_, number, ..] if number.is_number()) && !is_uniform_name(items[0].text());
    let name_length = (usize::from(numbered_name)..items.len()).find(has_value).unwrap_or(items.len());
    let name = items[..name_length].iter().map(Item::text).collect::<Vec<_>>().join(" ");
    let (name, complaint) = match name_length {
        0 => ("Program".to_owned(), Some("this program has no name".to_owned())),
        1 => (name, None),
        _ => (name.clone(), Some(format!("the program's name, `{name}`, is more than one word"))),
    };
    if let Some(complaint) = complaint {
        let span = items[..name_length].last().map_or(arguments.name(), |item| &item.span);
        let hint = "the form is `Program Name uniform value uniform value ...`";
        arguments.report.add(Diagnostic::warning(span, complaint).hint(hint));
    }
    (name, parse(&items[name_length..], arguments.names, arguments.report))
}

/// `uGain`, as opposed to `Pass`.
fn is_uniform_name(word: &str) -> bool {
    word.strip_prefix('u').is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

/// The same words as `Program`.
pub fn controls(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    if arguments.remaining() == 0 {
        return Ok(Command::Controls(None));
    }
    Ok(Command::Controls(Some(named_uniforms(arguments))))
}

pub fn repeat(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let (name, value) = match arguments.take_all() {
        [name, value] if name.is_word() => (&name.span, value),
        [value] if starts_value(value) || value.is_quoted() => (arguments.name(), value),
        _ => return Err(Diagnostic::error(&arguments.span(), "`Repeat` needs a count or a slider")),
    };
    let setting = setting::parse(std::slice::from_ref(value), arguments.report)?;
    arguments.report.extend(setting.slips.clone());
    match (&setting.widget, setting.value.as_slice()) {
        (None | Some(Widget::Slider { .. }), &[count]) if count >= 0.0 && count.fract() == 0.0 => {
            Ok(Command::Repeat(Box::new(Uniform::new(name, setting))))
        }
        _ => Err(Diagnostic::error(&value.span, "the count must be a whole number, 0 or more")),
    }
}

/// Whether a line below `Program` is more uniforms that have lost their backslash.
pub fn continue_a_program(line: &[Item], starts_with_command: bool, names: &Names) -> bool {
    match line {
        // Apart from `Repeat`, no command takes a slider, so `Scale <0 1 2>` is a uniform.
        [name, Item { kind: Kind::Group(Bracket::Range, ..), .. }, ..] if name.is_word() => {
            !["repeat", "messagebox"].iter().any(|command| name.text().eq_ignore_ascii_case(command))
        }
        [name, value, ..] => !starts_with_command && name.is_word() && (starts_value(value) || names.has(value.text())),
        _ => false,
    }
}

pub fn parse(mut items: &[Item], names: &Names, report: &mut Report) -> Vec<Uniform> {
    let mut uniforms = Vec::new();
    while let [first, ..] = items {
        let (parts, rest) = items.split_at(name_length(items));
        let name = &Item {
            kind: if first.is_word() { Kind::Word } else { Kind::Stray },
            span: first.span.to(&parts[parts.len() - 1].span),
        };
        let length = match rest.first() {
            Some(first) if name.is_word() && first.is_number() => {
                rest.iter().take_while(|item| item.is_number()).count()
            }
            Some(first)
                if name.is_word() && (starts_value(first) || is_derived(first) || starts_with_texture(rest, names)) =>
            {
                1
            }
            _ => 0,
        };
        let is_option = |item: &&Item| length > 0 && (item.is_quoted() || item.is_word() && item.text().contains('='));
        let (value, rest) = rest.split_at(length);
        let (options, rest) = rest.split_at(rest.iter().take_while(is_option).count());
        if length > 0 {
            let uniform = with_value(&name.span, value, names, report);
            uniforms.extend(report.take(uniform).map(|uniform| with_options(uniform, options, report)));
        } else if name.is_word() {
            let mut warning =
                Diagnostic::warning(&name.span, format!("`{}` has no value, and is ignored", name.text()));
            warning = warning.hint(if names.is_command(name.text()) {
                "a backslash above joins this command to the `Program` line; remove it"
            } else {
                "give it a number, `<min value max>`, `<true>` or `{r g b}`"
            });
            report.add(warning);
        } else {
            let message = format!("`{}` has no uniform name before it, and is ignored", name.span.text());
            report.add(Diagnostic::warning(&name.span, message).hint("uniforms are written as `name value`"));
        }
        items = rest;
    }
    uniforms
}

/// In a script that names its textures, so is a word that cannot be the next uniform: it is probably misspelt.
fn starts_with_texture(items: &[Item], names: &Names) -> bool {
    let Some(word) = items.first().filter(|item| is_name(item) && !names.is_empty()) else { return false };
    let has_value = items.get(1).is_some_and(|next| starts_value(next) || is_derived(next) || names.has(next.text()));
    names.has(word.text()) || !has_value && !names.is_command(word.text())
}

fn with_value(name: &Span, value: &[Item], names: &Names, report: &mut Report) -> Parsed<Uniform> {
    let words = if let Kind::Group(Bracket::List, members, _) = &value[0].kind { members } else { value };
    if words.is_empty() || !words.iter().all(is_name) {
        return Ok(Uniform::new(name, setting::parse(value, report)?));
    }
    let textures = words.iter().map(|word| names.unit(&word.span)).collect::<Parsed<Vec<Unit>>>()?;
    let numbers = textures.iter().map(|unit| unit.number.into()).collect();
    Ok(Uniform { textures, ..Uniform::new(name, setting::plain(None, numbers, words, &value[0].span)) })
}

/// A wrong option is only a warning, since glman passes over such words.
fn with_options(mut uniform: Uniform, given: &[Item], report: &mut Report) -> Uniform {
    for item in given {
        if item.is_quoted() {
            uniform.setting.label = Some(item.text().to_owned());
        } else if let Err(error) = options::read_option(item, options::SAMPLING_KEYS, &mut uniform.sampling) {
            report.add(Diagnostic { severity: crate::diagnostic::Severity::Warning, ..error });
        }
    }
    uniform
}

/// The number of items in a name such as `uLights[1].color`. In `uColor[1 0 0]` the brackets are its value.
fn name_length(items: &[Item]) -> usize {
    let is_joined = |at: usize| items.get(at).is_some_and(|item| item.span.range.start == items[at - 1].span.range.end);
    let is_field = |at: usize| is_joined(at) && items[at].is_word() && items[at].text().starts_with('.');
    let is_index = |at: usize| {
        let is_one_number = is_joined(at)
            && matches!(&items[at].kind, Kind::Group(Bracket::List, members, Closing::Matching) if members.len() == 1);
        is_one_number && (is_field(at + 1) || items.get(at + 1).is_some_and(starts_value))
    };
    1 + (1..items.len()).take_while(|&at| items[0].is_word() && (is_index(at) || is_field(at))).count()
}

/// The control that a shader comment declares, given the text after its `//`.
pub fn control_in_comment(comment: &Span, report: &mut Report) -> Option<Setting> {
    let mut items = items::leading_control(comment).into_iter();
    let group = items.next()?;
    // Prose such as `<-- (in metres)` is no control.
    if matches!(group.kind, Kind::Group(_, _, Closing::Wrong(_))) && !group.members().iter().all(starts_value) {
        return None;
    }
    match setting::parse(std::slice::from_ref(&group), report) {
        Ok(setting) => Some(Setting { label: items.next().map(|label| label.text().to_owned()), ..setting }),
        // It may be prose that happens to start with a bracket, so it cannot stop the scene.
        Err(error) => {
            report.add(Diagnostic { severity: crate::diagnostic::Severity::Warning, ..error });
            None
        }
    }
}

fn starts_value(item: &Item) -> bool {
    item.is_number() || matches!(item.kind, Kind::Group(..)) || boolean(item).is_some()
}
