//! GLSL Sandbox. Its uniforms are automatic in any scene, which leaves the samplers that read the last frame.

use super::survey::Survey;
use super::writer::Writer;
use super::{Options, lone};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::glsl::channel_number;
use crate::source::{Source, Span};
use std::sync::Arc;

const LAST_FRAME: &str = "backbuffer";

pub fn is_its_own(survey: &Survey) -> bool {
    let has_resolution = survey.uniform("resolution").is_some_and(|uniform| !uniform.has_own_value());
    survey.samplers().any(|name| name.text() == LAST_FRAME) || has_resolution || survey.mentions("surfacePosition")
}

pub fn lower(
    source: &Arc<Source>,
    survey: &Survey,
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Arc<Source> {
    let mut writer = Writer::new(&source.path, files);
    let mut pictures = options.pictures.iter();
    let is_input = |sampler: &&Span| match sampler.text() {
        name if options.is_fed(name) => true,
        LAST_FRAME => false,
        name => pictures.next().is_some() || channel_number(name).is_some(),
    };
    let (inputs, echoes): (Vec<&Span>, Vec<&Span>) = lone::picture_readers(survey).partition(is_input);
    lone::declare_inputs(inputs.into_iter(), &mut writer);
    let Some(&first) = echoes.first() else {
        lone::draw(source, "", &mut writer);
        return writer.finish();
    };
    // The texture is named after one of its samplers, so that it can be no input's name.
    let texture = echoes.iter().find(|name| name.text() == LAST_FRAME).unwrap_or(&first).text();
    writer.declare("Texture2D", texture, "window filter=nearest", first);
    for name in echoes.iter().filter(|name| !name.text().to_lowercase().contains("buf")) {
        let warning = Diagnostic::warning(name, format!("`{}` reads the last frame, as on GLSL Sandbox", name.text()));
        report.add(warning.hint(format!("for a picture, give it one with `--texture {}=FILE`", name.text())));
    }
    let uniforms: String = echoes.iter().map(|name| format!("  {} {texture}", name.text())).collect();
    writer.passes.line(format!("RenderToTexture {texture}"), first);
    lone::draw(source, &uniforms, &mut writer);
    writer.show(texture, first);
    writer.finish()
}
