//! The values of the controls as text: into the files that declare them, or as `--set` flags.

use super::documents::Documents;
use crate::diagnostic::plural;
use crate::scene::{Parameter, Plan, Values};
use crate::script::{Setting, Widget};
use crate::source::{Slot, Span, bundled};
use std::collections::BTreeMap;

/// The shortest text that reads back as the same 32-bit float.
pub fn number(value: f64) -> String {
    (value as f32 + 0.0).to_string()
}

pub fn describe(parameter: &Parameter, value: &[f64], separator: &str) -> String {
    // A name that reads as a number would be taken for one.
    let choice = parameter.widget().and_then(|widget| widget.chosen(*value.first()?));
    match (parameter.widget(), choice.filter(|(_, choice)| choice.name.parse::<f64>().is_err())) {
        (Some(Widget::Checkbox), _) => value.iter().all(|&on| on != 0.0).to_string(),
        (_, Some((_, choice))) => choice.name.clone(),
        _ => value.iter().map(|&part| number(part)).collect::<Vec<_>>().join(separator),
    }
}

/// The flags that bring a render to the same values. With nothing moved, they give every control.
pub fn as_flags(plan: &Plan, values: &Values) -> String {
    let any_moved = plan.parameters.iter().any(|parameter| values.is_moved(parameter));
    let flag = |parameter: &Parameter| {
        let is_shared = plan.parameters.iter().any(|other| other.name == parameter.name && other.key != parameter.key);
        let program = if is_shared { format!("{}.", parameter.group) } else { String::new() };
        let text = format!("{program}{}={}", parameter.name, describe(parameter, values.get(parameter)?, ","));
        Some(format!("--set {}", crate::source::quote_for_shell(&text)))
    };
    let has_value = |parameter: &Parameter| parameter.widget().is_some_and(|widget| *widget != Widget::Button);
    let wanted = plan.parameters.iter().filter(|parameter| !parameter.is_repeat);
    let wanted = wanted.filter(|parameter| if any_moved { values.is_moved(parameter) } else { has_value(parameter) });
    wanted.filter_map(flag).collect::<Vec<_>>().join(" ")
}

/// Changes the numbers of the moved controls and nothing else. A file with unsaved text is changed in the editor only.
pub fn write(plan: &Plan, values: &Values, documents: &mut Documents) -> Result<String, String> {
    let moved: Vec<&Parameter> = plan.controls().filter(|parameter| values.is_moved(parameter)).collect();
    let mut by_file: BTreeMap<_, BTreeMap<usize, (Span, String)>> = BTreeMap::new();
    for parameter in &moved {
        let Some((setting, value)) = parameter.setting.as_ref().zip(values.get(parameter)) else { continue };
        for (written, text) in edits(setting, value) {
            let span = written.origin();
            if span.text() != written.text() {
                return Err(format!(
                    "`{}` has no value of its own in {} to replace",
                    parameter.name,
                    span.source.name()
                ));
            }
            let file = by_file.entry(span.source.path.clone()).or_default();
            if file.insert(span.range.start, (span, text.clone())).is_some_and(|(_, other)| other != text) {
                return Err(format!(
                    "two programs give `{}` different values, and it is declared once; set it on their `Program` lines",
                    parameter.name
                ));
            }
        }
    }
    for (path, edits) in &by_file {
        let is_current = |text: &str| edits.values().all(|(span, _)| span.source.text == *text);
        if !documents.get_mut(path).is_some_and(|document| is_current(&document.text)) {
            return Err(format!(
                "{} has changed since it last ran; fix its errors first",
                crate::source::file_name(path)
            ));
        }
    }
    documents.note_change();
    let mut places = Vec::new();
    for (path, edits) in by_file {
        let Some(document) = documents.get_mut(&path) else { continue };
        let saves = !document.is_unsaved() && !bundled::holds(&path);
        let mut written = document.text.to_string();
        edits.values().rev().for_each(|(span, text)| written.replace_range(span.range.clone(), text));
        document.text.set(&written);
        if saves {
            document.save()?;
        }
        places.push(format!("{}{}", document.name(), if saves { "" } else { " (not saved yet)" }));
    }
    Ok(if places.is_empty() {
        "No control has been moved".into()
    } else {
        let is_outside = |parameter: &&&Parameter| match (parameter.widget(), values.get(parameter)) {
            (Some(&Widget::Slider { min, max, .. }), Some(&[value])) => value < min.min(max) || value > min.max(max),
            _ => false,
        };
        let outside: String = moved
            .iter()
            .filter(is_outside)
            .map(|parameter| format!("; `{}` is outside its range", parameter.name))
            .collect();
        format!("Wrote {} to {}{outside}", plural(moved.len(), "value"), places.join(", "))
    })
}

fn edits(setting: &Setting, value: &[f64]) -> Vec<(Span, String)> {
    if let Some(Slot { span, before, after }) = setting.span.slot() {
        let is_word = setting.widget == Some(Widget::Checkbox) && span.text().starts_with(char::is_alphabetic);
        let numbers = value.iter().map(|&part| if is_word { (part != 0.0).to_string() } else { number(part) });
        return vec![(span.clone(), format!("{before}{}{after}", numbers.collect::<Vec<_>>().join(", ")))];
    }
    let spans = &setting.value_spans;
    let rewrite = |(index, span): (usize, &Span)| {
        let (old, is_last) = (span.text(), index + 1 == spans.len());
        let text = match &setting.widget {
            Some(widget @ Widget::Choice(_)) => {
                let is_chosen = widget.chosen(value[0]).is_some_and(|(place, _)| place == index);
                let star = if index > 0 && is_chosen { "*" } else { "" };
                let (quote, name) = old.split_at(usize::from(old.starts_with(['"', '\''])));
                format!("{quote}{star}{}", name.trim_start_matches('*'))
            }
            Some(Widget::Checkbox) if old.starts_with(char::is_alphabetic) => (value[0] != 0.0).to_string(),
            _ => {
                let own = value
                    .get(index)
                    .filter(|&&new| new != setting.value[index])
                    .map_or(old.to_owned(), |&new| number(new));
                // `{r g b}` on a `vec4` gains its alpha once that is not 1.
                let alpha = value
                    .get(index + 1)
                    .filter(|&&alpha| is_last && alpha != 1.0)
                    .map_or(String::new(), |&alpha| format!(" {}", number(alpha)));
                let gap = if own != old && span.source.text[..span.range.start].ends_with('.') { " " } else { "" };
                format!("{gap}{own}{alpha}")
            }
        };
        (text != old).then(|| (span.clone(), text))
    };
    spans.iter().enumerate().filter_map(rewrite).collect()
}
