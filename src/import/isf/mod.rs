//! The Interactive Shader Format, versions 1 and 2: GLSL under a JSON header.

mod controls;
mod header;
mod images;
mod passes;
mod prelude;

pub use header::find as find_header;

use super::Options;
use super::survey::Survey;
use super::writer::{Writer, program_name, quoted};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::{Files, Supply};
use crate::source::{self, Composer, Source, Span};
use header::Header;
use prelude::Prelude;
use std::sync::Arc;

const PLAIN_VERTEX_SHADER: &str = "void main() {\n    isf_vertShaderInit();\n}\n";

/// `comment` holds the header.
pub fn lower(
    comment: &Span,
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Result<Arc<Source>, Diagnostic> {
    let source = &comment.source;
    let header = Header::read(comment, report)?;
    let at = &header.json.start();
    let vertex = own_vertex_shader(source, at, files)?;
    let survey = Survey::of(&Vec::from_iter([source].into_iter().chain(&vertex).cloned()), options, files);
    let mut code = Composer::default();
    code.copy(
        &source.span(
            source.text.len() - source.text[comment.range.end..].trim_start_matches('\n').len()..source.text.len(),
        ),
    );
    files.supply(source.path.clone(), Supply::Text(code.finish(&source.path)));

    let mut writer = Writer::new(&source.path, files);
    write_credit(&header, &mut writer);
    let mut prelude = Prelude::new(&survey, at);
    let inputs = header.inputs(report)?;
    for input in &inputs {
        let declared = controls::declare(input, &header, &mut prelude, report);
        report.take(declared);
    }
    // Each use of a faulty input would be an error too.
    if let Some(error) = report.all().iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(error.clone());
    }
    let labels = images::declare(&header, &inputs, &mut prelude, &mut writer, report);
    let passes = passes::read(&header, report)?;
    let program = passes::Program {
        name: source::stem(&source.path),
        clears: vertex.is_some() || survey.mentions("discard"),
        survey: &survey,
    };
    passes.write(&program, &mut prelude, &mut writer, report);

    let common = writer.supply("inputs.glsl", Supply::Text(prelude.finish(&source.path.join("inputs.glsl"))));
    let vertex = match vertex {
        Some(vertex) => writer.supply(&format!("{}.vert", program.name), Supply::Alias(vertex.path.clone())),
        None => writer.own_shader("quad.vert", PLAIN_VERTEX_SHADER, at),
    };
    let fragment = writer.supply(&format!("{}.frag", program.name), Supply::Alias(source.path.clone()));
    writer.head.blank_line();
    writer.head.line(
        format!(
            "Common   {common}\nVertex   {vertex}\nFragment {fragment}\nControls {}{labels}",
            program_name(&program.name)
        ),
        at,
    );
    Ok(writer.finish())
}

fn own_vertex_shader(fragment: &Source, at: &Span, files: &mut Files) -> Result<Option<Arc<Source>>, Diagnostic> {
    let paths = ["vs", "vert"].map(|ending| fragment.path.with_extension(ending));
    let Some(path) = paths.iter().find(|path| files.exists(path)) else { return Ok(None) };
    files
        .text(path)
        .map(Some)
        .map_err(|cause| Diagnostic::error(at, format!("cannot read `{}`: {cause}", path.display())))
}

fn write_credit(header: &Header, writer: &mut Writer<'_>) {
    let at = &header.json.start();
    let text = |key: &str| header.json.get(key)?.string().filter(|text| !text.trim().is_empty());
    if let Some(description) = text("DESCRIPTION") {
        writer.comment(&description, at);
    }
    writer.head.line(format!("Title  {}", quoted(&source::stem(&at.source.path))), at);
    if let Some(credit) = text("CREDIT") {
        let author = ["by ", "By "].iter().find_map(|by| credit.strip_prefix(by)).unwrap_or(&credit);
        writer.head.line(format!("Author {}", quoted(author)), at);
    }
    writer.head.line("Background 0 0 0 0", at);
}
