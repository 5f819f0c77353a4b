//! glslViewer, in which one fragment shader is built again for each pass, with that pass's name defined.

mod branches;
mod buffers;
mod companions;
mod omissions;
mod stage;

pub use companions::is_companion;

use super::survey::Survey;
use super::writer::{Writer, program_name};
use super::{Options, lone};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::source::{self, Source, Span};
use branches::{Branches, Family};
use companions::Companions;
use std::sync::Arc;

const USUAL_UNIFORMS: [&str; 8] =
    ["u_time", "u_resolution", "u_mouse", "u_delta", "u_date", "u_frame", "u_tex0", "u_camera"];
/// glslViewer fills these itself, so they never take a picture.
const OWN_SAMPLERS: [&str; 8] = [
    "u_scene",
    "u_sceneDepth",
    "u_sceneNormal",
    "u_scenePosition",
    "u_pyramidTex0",
    "u_pyramidTex1",
    "u_floodSrc",
    "u_lightShadowMap",
];
const PLATFORM: &str = if cfg!(windows) {
    "PLATFORM_WIN"
} else if cfg!(target_os = "macos") {
    "PLATFORM_OSX"
} else {
    "PLATFORM_LINUX"
};

pub fn is_its_own(survey: &Survey) -> bool {
    survey
        .uniforms
        .iter()
        .map(|uniform| uniform.name.text())
        .any(|name| USUAL_UNIFORMS.contains(&name) || is_own_sampler(name))
}

fn is_own_sampler(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_numbered = stem != name && Family::ALL.iter().any(|family| family.sampler() == stem);
    is_numbered || OWN_SAMPLERS.contains(&name)
}

struct Importer<'a> {
    writer: Writer<'a>,
    survey: &'a Survey,
    branches: &'a Branches,
    /// What the script calls the fragment shader.
    fragment: String,
    /// Of the scene, as a program's.
    name: String,
    /// For the lines that stand for the whole file.
    start: Span,
}

pub fn lower(
    source: &Arc<Source>,
    mut survey: Survey,
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Result<Arc<Source>, Diagnostic> {
    let companions = Companions::find(&source.path, options, files)?;
    if let Some(vertex) = &companions.vertex {
        survey = Survey::of(&[source.clone(), vertex.clone()], options, files);
    }
    let branches = Branches::find(&survey)?;
    report.extend(omissions::warning(source, &survey, options));
    let mut writer = Writer::new(&source.path, files);
    let fragment = writer.alias(&source.path);
    let name = program_name(&source::stem(&source.path));
    let mut importer =
        Importer { writer, survey: &survey, branches: &branches, fragment, name, start: source.span(0..0) };
    importer.write_surroundings(&companions, options);
    for pass in branches.passes.iter().filter(|pass| pass.family != Family::SceneBuffer) {
        importer.write_buffer(pass, report);
    }
    importer.write_stage(&companions);
    let mut samplers: Vec<&Span> = lone::picture_readers(&survey).filter(|name| !is_own_sampler(name.text())).collect();
    // The first picture gives a filter its size, whichever is declared first.
    samplers.sort_by_key(|name| name.text().strip_prefix("u_tex").and_then(|it| it.parse().ok()).unwrap_or(u32::MAX));
    lone::declare_inputs(samplers.into_iter(), &mut importer.writer);
    Ok(importer.writer.finish())
}

impl Importer<'_> {
    /// Only the macros that the shader asks about are written.
    fn write_surroundings(&mut self, companions: &Companions, options: &Options) {
        let has_colors = companions.model.as_ref().is_some_and(|model| model.has_colors);
        let has_cube_map = options.is_fed("u_cubeMap");
        let macros = [
            ("GLSLVIEWER", "352", true),
            (PLATFORM, "1", true),
            ("MODEL_VERTEX_TEXCOORD", "v_texcoord", true),
            ("MODEL_VERTEX_NORMAL", "v_normal", companions.model.is_some()),
            ("MODEL_VERTEX_COLOR", "v_color", has_colors),
            ("SCENE_CUBEMAP", "u_cubeMap", has_cube_map),
        ];
        for (name, value, _) in macros.into_iter().filter(|(name, _, holds)| *holds && self.survey.mentions(name)) {
            self.writer.head.line(format!("Define {name} {value}"), &self.start);
        }
        if has_cube_map && self.survey.mentions("u_cubeMap") {
            self.writer.declare("CubeMap", "u_cubeMap", "1 filter=trilinear", &self.start);
        }
        if self.survey.directives.iter().any(|directive| directive.included().is_some()) {
            self.writer.head.line("Enable include_once", &self.start);
        }
        let light = self.light(companions.model.as_ref());
        if !light.is_empty() || self.branches.has_any() {
            self.writer.head.line(format!("Controls {}{light}", self.name), &self.start);
        }
    }

    /// Builds the user's shader with `define` defined, for the draws that follow.
    fn link(&mut self, define: &str, program: &str, at: &Span) {
        let Self { fragment, writer, .. } = self;
        writer
            .passes
            .line(format!("Define   {define}\nFragment {fragment}\nProgram  {program}\nUndefine {define}"), at);
    }

    /// Starts a paragraph that draws into `target`.
    fn begin(&mut self, target: &str, at: &Span) {
        self.writer.passes.blank_line();
        self.writer.passes.line(format!("RenderToTexture {target}").trim_end(), at);
    }
}
