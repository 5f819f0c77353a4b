//! Shadertoy's JSON.

mod channels;
mod collection;
mod media;
mod passes;
mod shader;
mod stock;

use super::writer::{Writer, quoted};
use super::{Choices, Options};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::source::Source;
use shader::Shader;
use std::sync::Arc;

pub fn lower(
    source: &Arc<Source>,
    options: &Options,
    choices: &mut Choices,
    files: &mut Files,
    report: &mut Report,
) -> Result<Arc<Source>, Diagnostic> {
    // Its passes are edited in its place.
    files.withhold(&source.path);
    let entry = collection::choose(source, options.choice.as_deref(), choices, report)?;
    let shader = Shader::read(&entry, files, report)?;
    let mut writer = Writer::new(&source.path, files);
    write_credit(&shader, &mut writer);
    passes::write(&shader, options, &mut writer, report);
    Ok(writer.finish())
}

fn write_credit(shader: &Shader, writer: &mut Writer<'_>) {
    let at = &shader.start;
    if let Some(id) = shader.id.as_ref().filter(|id| id.chars().all(|c| c.is_ascii_alphanumeric())) {
        writer.comment(&format!("From https://www.shadertoy.com/view/{id}, under its author's licence."), at);
    }
    if let Some(description) = &shader.description {
        writer.comment(description, at);
    }
    for (command, text) in [("Title ", &shader.title), ("Author", &shader.author)] {
        if let Some(text) = text {
            writer.head.line(format!("{command} {}", quoted(text)), at);
        }
    }
    writer.head.line("WindowSize 800 450", at);
}
