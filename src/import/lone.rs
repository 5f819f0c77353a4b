//! A fragment shader that is a scene by itself.

use super::survey::Survey;
use super::writer::{Writer, program_name};
use crate::files::Files;
use crate::glsl::CHANNELS;
use crate::source::{self, Source, Span};
use std::sync::Arc;

pub fn lower(source: &Arc<Source>, survey: &Survey, files: &mut Files) -> Arc<Source> {
    let mut writer = Writer::new(&source.path, files);
    declare_inputs(picture_readers(survey), &mut writer);
    draw(source, "", &mut writer);
    writer.finish()
}

/// The 2D samplers in the order declared, and then the channels, which need no declaration.
pub fn picture_readers(survey: &Survey) -> impl Iterator<Item = &Span> {
    let names = (0..CHANNELS).map(|number| format!("iChannel{number}"));
    let channels = names.filter(|name| survey.uniform(name).is_none()).filter_map(|name| survey.mention_of(&name));
    survey.samplers().filter(|name| name.text() != "Noise2").chain(channels)
}

pub fn declare_inputs<'a>(samplers: impl Iterator<Item = &'a Span>, writer: &mut Writer<'_>) {
    for name in samplers {
        writer.declare("Texture2D", name.text(), "input", name);
    }
}

pub fn draw(source: &Arc<Source>, uniforms: &str, writer: &mut Writer<'_>) {
    let file = writer.alias(&source.path);
    let name = program_name(&source::stem(&source.path));
    writer.passes.line(format!("Fragment {file}\nProgram  {name}{uniforms}\nFullscreenQuad"), &source.span(0..0));
}
