//! A whole trace as annotated source, and as JSON.

use super::{Fault, Step, Trace};
use crate::base::{Base, limits};
use crate::glsl::Role;
use crate::source::Span;
use serde_json::{Value, json};

/// Where the values start, if the code before them leaves room.
const VALUE_COLUMN: usize = 56;

impl Trace {
    /// `name = value`, with the value as `write` gives it.
    pub fn describe(&self, step: &Step, write: fn(super::Value<'_>) -> String) -> String {
        let (site, value) = (self.site(step), write(self.value(step)));
        match site.role {
            Role::Discard => "discarded".to_owned(),
            Role::Condition => value,
            Role::Return => format!("return {value}"),
            _ => format!("{} = {value}", site.name),
        }
    }

    pub fn describe_fault(&self, fault: &Fault) -> String {
        let what = if fault.is_nan { "NaN" } else { "infinity" };
        format!("the first {what} is made at {}, in `{}`", place(&fault.at), self.site(&fault.step).name)
    }

    pub fn describe_stop(&self) -> Option<String> {
        self.stopped_short_of.map(|all| format!("the trace stopped after {} steps, of {all}", limits::TRACE_STEPS))
    }

    pub fn describe_discard(&self) -> Option<(String, &Span)> {
        let at = &self.sites.all[self.discard?].at;
        Some((format!("the pixel is discarded at {}", place(at)), at))
    }

    /// A line of source for each time that it ran, indented by its calls and loops.
    pub fn to_text(&self) -> String {
        let shown: Vec<&Step> =
            self.steps.iter().filter(|step| self.has_value(step) || self.site(step).role == Role::Discard).collect();
        let is_same_line = |one: &&Step, other: &&Step| {
            let [first, second] = [one, other].map(|step| &self.site(step).at);
            one.run == other.run && first.line() == second.line() && first.source.path == second.source.path
        };
        let width = self.sites.all.iter().map(|site| place(&site.at).chars().count()).max().unwrap_or(0);
        let mut text = String::new();
        for steps in shown.chunk_by(is_same_line) {
            let at = &self.site(steps[0]).at;
            let indent = "  ".repeat(self.lineage(steps[0].run).count().saturating_sub(1));
            let line = at.source.text[at.source.line_range(at.line() - 1)].trim();
            let code: String = indent.chars().chain(line.chars().take(4 * VALUE_COLUMN)).collect();
            let comment = |step: &&Step| {
                let lead = if self.site(step).role == Role::Condition { "the test is " } else { "" };
                format!("{lead}{}", self.describe(step, |value| value.exact()))
            };
            let values: Vec<String> = steps.iter().map(comment).collect();
            text += &format!("{:width$}  {code:VALUE_COLUMN$}  // {}\n", place(at), values.join("; "));
        }
        let outputs =
            self.outputs.iter().map(|output| format!("the result is {}", self.describe(output, |value| value.exact())));
        let faults = self.faults().into_iter().map(|fault| self.describe_fault(&fault));
        let endings = self.describe_stop().into_iter().chain(self.describe_discard().map(|(words, _)| words));
        text + "\n" + &endings.chain(faults).chain(outputs).collect::<Vec<_>>().join("\n")
    }

    pub fn to_json(&self) -> Value {
        let computed = self.steps.iter().filter(|step| self.is_computed(step));
        // The steps end with the result, even if it was put together in pieces.
        let steps = computed.chain(self.outputs.first().filter(|output| !self.ends_with(output)));
        let step = |step: &Step| self.step_to_json(step, &self.site(step).at);
        json!({
            "steps": steps.map(step).collect::<Vec<_>>(),
            "outputs": self.outputs.iter().map(step).collect::<Vec<_>>(),
            "stopped": self.stopped_short_of.is_some(),
            "discard": self.discard.map(|site| place_to_json(&self.sites.all[site].at)),
            "first_non_finite": self.faults().first().map(|fault| self.step_to_json(&fault.step, &fault.at)),
        })
    }

    fn step_to_json(&self, step: &Step, at: &Span) -> Value {
        let (site, value) = (self.site(step), self.value(step));
        let number = |(&number, base): (&f64, Base)| match base {
            Base::Bool | Base::Int | Base::Uint => json!(number as i64),
            _ if number.is_nan() => json!("NaN"),
            _ if number.is_infinite() => json!(if number > 0.0 { "Infinity" } else { "-Infinity" }),
            _ => json!(number),
        };
        let mut object = place_to_json(at);
        object["name"] = site.name.clone().into();
        object["kind"] = format!("{:?}", site.role).to_lowercase().into();
        object["value"] = value.numbers.iter().zip(value.bases()).map(number).collect();
        object
    }
}

fn place(span: &Span) -> String {
    format!("{}:{}", span.source.name(), span.line())
}

fn place_to_json(span: &Span) -> Value {
    json!({ "file": span.source.path.display().to_string(), "line": span.line() })
}
