//! The value of a uniform, and the control that it asks for.

use super::Formula;
use super::items::{self, Bracket, Closing, Item, Kind, Parsed, boolean};
use super::slips::{self, DECIMAL_COMMA_HINT};
use crate::diagnostic::{Diagnostic, Report, plural};
use crate::source::Span;

#[derive(Debug, Clone)]
pub struct Setting {
    /// None for a fixed value.
    pub widget: Option<Widget>,
    pub value: Vec<f64>,
    /// Where each number of the value is written. For a list of choices, each choice.
    pub value_spans: Vec<Span>,
    pub span: Span,
    /// What to say if this reading is used, where it forgives a slip.
    pub slips: Vec<Diagnostic>,
    /// Another way to read the same text. The uniform's type decides between them.
    pub otherwise: Option<Box<Setting>>,
    /// What its control is called, in place of the uniform's name.
    pub label: Option<String>,
    /// Where the value comes from, if it is not the one written.
    pub derived: Option<Derived>,
}

#[derive(Debug, Clone)]
pub enum Derived {
    /// `@uTime`, with the `@`.
    Automatic(Span),
    Formula(Formula),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub name: String,
    pub value: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Widget {
    Slider {
        min: f64,
        max: f64,
        logarithmic: bool,
    },
    /// One for each component of a vector.
    Sliders {
        min: Vec<f64>,
        max: Vec<f64>,
        logarithmic: bool,
    },
    /// A place in the picture, in pixels.
    Pixel,
    Checkbox,
    /// True for one frame after each press.
    Button,
    Color,
    Choice(Vec<Choice>),
}

impl Widget {
    /// The place in a list of the first choice that has this value.
    pub fn chosen(&self, value: f64) -> Option<(usize, &Choice)> {
        let Self::Choice(choices) = self else { return None };
        choices.iter().enumerate().find(|(_, choice)| choice.value == value)
    }
}

impl Setting {
    fn is_sensible(&self) -> bool {
        let is_within = |value: f64, min: f64, max: f64| (min.min(max)..=min.max(max)).contains(&value);
        match &self.widget {
            Some(Widget::Slider { min, max, .. }) => is_within(self.value[0], *min, *max),
            Some(Widget::Sliders { min, max, .. }) => {
                (0..min.len()).all(|at| is_within(self.value[at], min[at], max[at]))
            }
            Some(Widget::Color) => self.value.iter().all(|part| (0.0..=1.0).contains(part)),
            _ => true,
        }
    }
}

/// Reads one bracketed group, or a run of bare numbers.
pub fn parse(items: &[Item], report: &mut Report) -> Parsed<Setting> {
    let span = items[0].span.to(&items[items.len() - 1].span);
    if let Some(derived) = derived(&items[0]) {
        return Ok(Setting { derived: Some(derived?), ..plain(None, vec![0.0], &[], &span) });
    }
    let Kind::Group(bracket, members, closing) = &items[0].kind else {
        return forgiving_commas(Bracket::List, items, &span, report);
    };
    let read_as = |bracket: Bracket, report: &mut Report| {
        let mut setting = forgiving_commas(bracket, members, &span, report)?;
        let taken_for = format!("{} … {}", bracket.opening(), bracket.closing());
        setting.slips.extend(slips::wrong_bracket_warning(&items[0], &taken_for));
        Ok(setting)
    };
    match *closing {
        Closing::Matching => read_as(*bracket, report),
        Closing::Missing => {
            let close = bracket.closing();
            // It may have run on into the next uniform's name.
            let numbers = members.iter().take_while(|member| member.is_number()).count();
            let length = if numbers > 0 { numbers } else { members.len() };
            Err(Diagnostic::error(&span, format!("this value has no closing `{close}`"))
                .hint(format!("add `{close}` after its {}", plural(length, "item"))))
        }
        Closing::Wrong(found) => {
            let by_closing = Bracket::closed_by(found).and_then(|other| read_as(other, &mut Report::default()).ok());
            match (read_as(*bracket, report), by_closing) {
                (Ok(setting), Some(other)) => Ok(Setting { otherwise: Some(Box::new(other)), ..setting }),
                (Ok(setting), None) | (Err(_), Some(setting)) => Ok(setting),
                (Err(error), None) => {
                    Err(error.hint(format!("it also closes with `{found}`, not `{}`", bracket.closing())))
                }
            }
        }
    }
}

pub fn is_derived(item: &Item) -> bool {
    item.is_quoted() || item.is_word() && item.text().starts_with('@')
}

fn derived(item: &Item) -> Option<Parsed<Derived>> {
    is_derived(item).then(|| match item.is_quoted() {
        true => Formula::parse(&item.span).map(Derived::Formula),
        false => Ok(Derived::Automatic(item.span.clone())),
    })
}

fn forgiving_commas(bracket: Bracket, members: &[Item], span: &Span, report: &mut Report) -> Parsed<Setting> {
    if !slips::has_decimal_comma(members) {
        return read(bracket, members, span, report);
    }
    let try_reading = |members: Vec<Item>| {
        let setting = read(bracket, &members, span, &mut Report::default()).ok().filter(Setting::is_sensible)?;
        Some(Setting { slips: slips::decimal_comma_warnings(&members), ..setting })
    };
    let all_points = slips::with_decimal_points(members).and_then(try_reading);
    let as_written = read(bracket, members, span, &mut Report::default());
    match (as_written, all_points) {
        (Ok(written), Some(pointed)) if !written.is_sensible() => Ok(pointed),
        (Ok(written), None) if !written.is_sensible() && written.widget == Some(Widget::Color) => {
            report.add(Diagnostic::warning(span, "this colour has a part outside 0 to 1").hint(DECIMAL_COMMA_HINT));
            read(bracket, members, span, report)
        }
        (Ok(_), pointed) => Ok(Setting { otherwise: pointed.map(Box::new), ..read(bracket, members, span, report)? }),
        (Err(_), Some(pointed)) => Ok(pointed),
        (Err(error), None) => {
            // Only a group that is one number too long can be mended by one point.
            let candidates = slips::with_one_decimal_point(members).take(if members.len() <= 6 { 5 } else { 0 });
            let mut readings: Vec<Setting> = candidates.filter_map(try_reading).collect();
            match readings.len() {
                0 => Err(error.hint(DECIMAL_COMMA_HINT)),
                1 => Ok(readings.remove(0)),
                _ => Err(error.hint(DECIMAL_COMMA_HINT).hint("more than one of its commas could be the decimal point")),
            }
        }
    }
}

fn read(bracket: Bracket, members: &[Item], span: &Span, report: &mut Report) -> Parsed<Setting> {
    let is_name = |item: &Item| {
        !item.is_number() && !item.text().starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '-')
    };
    let named_choices = members.first().is_some_and(is_name) && members.iter().filter(|item| is_name(item)).count() > 1;
    let starts_with =
        |word: &str| members.first().is_some_and(|first| first.is_word() && first.text().eq_ignore_ascii_case(word));
    match (bracket, members) {
        (Bracket::Range, [first, ..]) if named_choices || first.is_quoted() => return Ok(choice(members, span)),
        (Bracket::Range, [_]) if starts_with("button") => return Ok(plain(Some(Widget::Button), vec![0.0], &[], span)),
        (Bracket::Range, [_, x, y]) if starts_with("pixel") => {
            return Ok(plain(Some(Widget::Pixel), vec![x.number(report)?, y.number(report)?], &members[1..], span));
        }
        _ => {}
    }
    let logarithmic =
        bracket == Bracket::Range && members.last().is_some_and(|last| last.text().eq_ignore_ascii_case("log"));
    let members = &members[..members.len() - usize::from(logarithmic)];
    let split =
        (bracket == Bracket::Range && members.len() == 2).then(|| items::split_run_together(members, report)).flatten();
    let members = split.as_deref().unwrap_or(members);
    let read = |item: &Item| boolean(item).map_or_else(|| item.number(report), Ok);
    let value = members.iter().map(read).collect::<Parsed<Vec<f64>>>()?;
    match (bracket, value.as_slice()) {
        (Bracket::List, [_, ..]) => Ok(plain(None, value, members, span)),
        (Bracket::Color, [_, _, _] | [_, _, _, _]) => Ok(plain(Some(Widget::Color), value, members, span)),
        (Bracket::Range, [_]) => Ok(plain(Some(Widget::Checkbox), value, members, span)),
        (Bracket::Range, &[min, current, max]) => {
            let slider = plain(Some(Widget::Slider { min, max, logarithmic }), vec![current], &members[1..2], span);
            if !slider.is_sensible() {
                let message = format!("the value {current} is outside its range, {min} to {max}");
                report.add(Diagnostic::warning(&members[1].span, message).hint("a slider is `<min value max>`"));
            }
            Ok(slider)
        }
        (Bracket::Range, all) if matches!(all.len(), 6 | 9 | 12) => {
            let count = all.len() / 3;
            let widget = Widget::Sliders { min: all[..count].to_vec(), max: all[2 * count..].to_vec(), logarithmic };
            Ok(plain(Some(widget), all[count..2 * count].to_vec(), &members[count..2 * count], span))
        }
        _ => {
            let needs = match bracket {
                Bracket::Range => "a slider needs 3 numbers, `<min value max>`",
                Bracket::Color => "a colour needs 3 or 4 numbers, `{r g b a}`",
                Bracket::List => "a list needs a number",
            };
            Err(Diagnostic::error(span, format!("{needs}, and this has {}", value.len())))
        }
    }
}

pub fn plain(widget: Option<Widget>, value: Vec<f64>, written: &[Item], span: &Span) -> Setting {
    let value_spans = written.iter().map(|item| item.span.clone()).collect();
    Setting {
        widget,
        value,
        value_spans,
        span: span.clone(),
        slips: Vec::new(),
        otherwise: None,
        label: None,
        derived: None,
    }
}

/// `<Off *Sobel "Laplace, wide=9">`: a star marks the choice to start with, and `=` gives one a number of its own.
fn choice(members: &[Item], span: &Span) -> Setting {
    let mut choices: Vec<Choice> = Vec::new();
    for text in members.iter().map(|item| item.text().trim_start_matches('*')) {
        let numbered =
            text.rsplit_once('=').and_then(|(name, number)| Some((name, number.parse::<i32>().ok()?.into())));
        let (name, value) = numbered.unwrap_or((text, choices.last().map_or(0.0, |last| last.value + 1.0)));
        choices.push(Choice { name: name.trim().to_owned(), value });
    }
    let chosen = members.iter().position(|item| item.text().starts_with('*')).unwrap_or(0);
    let value = vec![choices[chosen].value];
    plain(Some(Widget::Choice(choices)), value, members, span)
}
