//! The value of a uniform, and the control that it asks for.

use super::arguments::Parsed;
use super::items::{self, Bracket, Closing, Item, Kind};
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
}

#[derive(Debug, Clone, PartialEq)]
pub enum Widget {
    Slider { min: f64, max: f64, logarithmic: bool },
    Checkbox,
    Color,
    Choice(Vec<String>),
}

impl Setting {
    fn is_sensible(&self) -> bool {
        match self.widget {
            Some(Widget::Slider { min, max, .. }) => (min.min(max)..=min.max(max)).contains(&self.value[0]),
            Some(Widget::Color) => self.value.iter().all(|part| (0.0..=1.0).contains(part)),
            _ => true,
        }
    }
}

pub fn boolean(item: &Item) -> Option<f64> {
    ["false", "true"].iter().position(|word| item.text().eq_ignore_ascii_case(word)).map(|index| index as f64)
}

/// Reads one bracketed group, or a run of bare numbers.
pub fn parse(items: &[Item], report: &mut Report) -> Parsed<Setting> {
    let span = items[0].span.to(&items[items.len() - 1].span);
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
    if bracket == Bracket::Range && named_choices {
        return Ok(choice(members, span));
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
    Setting { widget, value, value_spans, span: span.clone(), slips: Vec::new(), otherwise: None }
}

/// `<Off *Sobel Laplace>`: a star marks the choice to start with.
fn choice(members: &[Item], span: &Span) -> Setting {
    let names = members.iter().map(|item| item.text().trim_start_matches('*').to_owned()).collect();
    let chosen = members.iter().position(|item| item.text().starts_with('*')).unwrap_or(0);
    plain(Some(Widget::Choice(names)), vec![chosen as f64], members, span)
}
