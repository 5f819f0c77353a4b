//! The textures that an effect is given: its pictures and sounds, and the files that it imports.

use super::controls::{number, type_of};
use super::header::{Entry, Header, required};
use super::prelude::Prelude;
use crate::diagnostic::{Diagnostic, Report};
use crate::import::writer::{Writer, quoted};
use crate::picture::card;
use crate::source::Json;

/// Pictures that are given by their order go to these first.
const MAIN_IMAGES: [&str; 3] = ["inputImage", "startImage", "endImage"];
const SOUND_WIDTH: f64 = 256.0;

/// Returns their labels, for the `Controls` line.
pub fn declare(
    header: &Header,
    inputs: &[Entry],
    prelude: &mut Prelude<'_>,
    writer: &mut Writer<'_>,
    report: &mut Report,
) -> String {
    let mut in_order: Vec<&Entry> = inputs.iter().collect();
    in_order.sort_by_key(|input| MAIN_IMAGES.iter().position(|name| *name == input.name).unwrap_or(MAIN_IMAGES.len()));
    let mut labels = String::new();
    for input in in_order {
        let Some((command, content)) = report.take(texture_for(input)).flatten() else { continue };
        report.take(add(input, command, &content, prelude, writer));
        labels.extend(input.label().map(|label| format!(" \\\n    {0} {0} {1}", input.name, quoted(&label))));
    }
    if inputs.iter().any(|input| type_of(input).is_ok_and(|ty| ty == "image")) {
        // The shape of the test card, until a picture brings its own.
        writer.head.line(format!("WindowSize {} {}", card::SIZE[0], card::SIZE[1]), &header.json.start());
    }
    for imported in report.take(header.named_entries("IMPORTED")).unwrap_or_default() {
        let added = import(&imported, writer, report)
            .and_then(|(command, content)| add(&imported, command, &content, prelude, writer));
        report.take(added);
    }
    labels
}

/// Takes the entry's name for a texture, and declares its sampler.
pub fn reserve(
    entry: &Entry,
    type_name: &str,
    prelude: &mut Prelude<'_>,
    writer: &mut Writer<'_>,
) -> Result<(), Diagnostic> {
    if !writer.reserve(&entry.name) {
        return Err(Diagnostic::error(&entry.at, format!("another image of this effect is called `{}`", entry.name)));
    }
    prelude.sampler(type_name, &entry.name, &entry.at);
    Ok(())
}

fn add(
    entry: &Entry,
    command: &str,
    content: &str,
    prelude: &mut Prelude<'_>,
    writer: &mut Writer<'_>,
) -> Result<(), Diagnostic> {
    reserve(entry, if command == "CubeMap" { "samplerCube" } else { "sampler2D" }, prelude, writer)?;
    writer.textures.line(format!("{command} {} {content}", entry.name), &entry.at);
    Ok(())
}

/// Its command, and what follows its name. None for an input that is no texture.
fn texture_for(input: &Entry) -> Result<Option<(&'static str, String)>, Diagnostic> {
    let sound = |view: &str| {
        let width = number(&input.json, "MAX")?.filter(|&width| width >= 1.0).unwrap_or(SOUND_WIDTH);
        Ok(Some(("SoundTexture", format!("holds={view} width={}", width.round()))))
    };
    match type_of(input) {
        Ok("image") => Ok(Some(("Texture2D", "input wrap=clamp".into()))),
        Ok("cube") => Ok(Some(("CubeMap", "1".into()))),
        Ok("audio") => sound("wave"),
        Ok("audioFFT") => sound("spectrum"),
        _ => Ok(None),
    }
}

fn import(
    imported: &Entry,
    writer: &mut Writer<'_>,
    report: &mut Report,
) -> Result<(&'static str, String), Diagnostic> {
    let written = required(&imported.json, "PATH")?;
    let is_cube = written.is_list() || imported.json.get("TYPE").is_some_and(|ty| ty.word() == "cube");
    let paths: Vec<Json> = if written.is_list() { written.items().take(7).collect() } else { vec![written] };
    let mut names = Vec::new();
    for path in paths {
        let real = writer.files.find(&path.word(), &path.span, report)?;
        names.push(writer.alias(&real));
    }
    Ok((if is_cube { "CubeMap" } else { "Texture2D" }, format!("{} wrap=clamp", names.join(" "))))
}
