//! Script text to typed commands with spans.

mod arguments;
mod builders;
mod command;
mod formula;
mod items;
mod names;
mod options;
mod setting;
mod slips;
mod table;
#[cfg(test)]
mod tests;
mod uniforms;

pub use arguments::Spec;
pub use command::*;
pub use formula::Formula;
pub use items::{Item, lines};
pub use names::{Unit, is_identifier};
pub use options::{sampling_words, texture_command};
pub use setting::{Choice, Derived, Setting, Widget};
pub use table::{COMMANDS, find as find_command, keywords_of};
pub use uniforms::{Uniform, control_in_comment};

use crate::diagnostic::{Diagnostic, Report, did_you_mean};
use crate::source::{Source, Span};
use names::Names;
use std::sync::Arc;

#[derive(Debug)]
pub struct Statement {
    pub command: Command,
    pub span: Span,
}

/// Parses a whole script. A bad line is reported and becomes [`Command::Invalid`].
pub fn parse(source: &Arc<Source>, report: &mut Report) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    let lines = report.take(items::lines(source)).unwrap_or_default();
    let names = Names::declared_in(&lines, |word| table::find(word)?.names().next());
    for line in lines {
        let (Some(first), Some(last)) = (line.first(), line.last()) else { continue };
        let span = first.span.to(&last.span);
        let spec = table::find(first.text());
        if let Some(Statement { command: Command::Program { uniforms, .. }, .. }) = statements.last_mut()
            && uniforms::continue_a_program(&line, spec.is_some(), &names)
        {
            let mut more = uniforms::parse(&line, &names, report);
            if let Some(first) = more.first_mut() {
                first.starts_bare_line = true;
            }
            uniforms.append(&mut more);
            continue;
        }
        let command = match spec {
            Some(spec) => arguments::build(spec, &line, &names, report),
            None => Err(unknown_command(
                &first.span,
                matches!(line.get(1), Some(Item { kind: items::Kind::Group(..), .. })),
            )),
        };
        let command = report.take(command).unwrap_or(Command::Invalid);
        statements.push(Statement { command, span });
    }
    statements
}

pub fn unknown_command(name: &Span, looks_like_uniform: bool) -> Diagnostic {
    let shown: String = name.text().chars().take(60).collect();
    let hint = similar_command(name.text()).unwrap_or_else(|| {
        if looks_like_uniform {
            "a uniform belongs on the `Program` line, or directly below it".into()
        } else {
            "each line starts with a command, such as `Fragment`, `Program` or `Sphere`; `#` starts a comment".into()
        }
    });
    Diagnostic::error(name, format!("unknown command `{shown}`")).hint(hint)
}

/// A "did you mean" hint, if some command is spelt much like `name`.
pub fn similar_command(name: &str) -> Option<String> {
    did_you_mean(name, table::COMMANDS.iter().flat_map(Spec::names))
}
