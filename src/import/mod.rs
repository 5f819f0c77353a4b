//! Other people's formats, as GLIB. An importer writes a script, and supplies the files that the script names.
//!
//! Nothing is written to disk, and every line leads back to the user's own text. No later module knows a format.

mod directives;
mod folder;
mod glsl_viewer;
mod isf;
mod lone;
mod options;
mod sandbox;
mod shadertoy;
mod survey;
#[cfg(test)]
mod tests;
mod vs_code;
mod writer;

pub use folder::resolve;
pub use glsl_viewer::is_companion;
pub use options::{Define, Feed, Options};

use crate::base::Stage;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::picture::clip;
use crate::source::{self, Source};
use std::path::Path;
use std::sync::Arc;
use survey::Survey;

/// Endings of a file that is a fragment shader, and a scene by itself.
const SHADER_ENDINGS: [&str; 5] = ["frag", "fs", "fsh", "glsl", "fragment"];

const MOST_PASSES: usize = 64;

/// Of every file that opens as a scene.
pub fn scene_endings() -> Vec<&'static str> {
    [&["glib", "json"], &SHADER_ENDINGS[..]].concat()
}

pub fn is_shader_name(path: &Path) -> bool {
    SHADER_ENDINGS.contains(&source::extension(path).as_str())
}

/// Whether the name is plainly that of a picture, a clip or a sound, and so of no scene.
pub fn is_media_name(path: &Path) -> bool {
    let is_picture =
        image::ImageFormat::from_path(path).is_ok() || matches!(source::extension(path).as_str(), "tex" | "pfm");
    is_picture || clip::recognise(path) == clip::Motion::Video || crate::sound::is_sound_file(path)
}

pub struct Lowered {
    /// None after an error.
    pub script: Option<Arc<Source>>,
    pub choices: Choices,
}

/// The scenes in a file of several. Empty for any other.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Choices {
    pub titles: Arc<[String]>,
    pub chosen: usize,
}

/// A GLIB script comes back as it is.
pub fn lower(source: &Arc<Source>, options: &Options, files: &mut Files, report: &mut Report) -> Lowered {
    let mut choices = Choices::default();
    let refuse = |problem: &str, hint: &str| Err(Diagnostic::error(&source.span(0..0), problem).hint(hint));
    let ending = source::extension(&source.path);
    let is_json = ending == "json" || ending != "glib" && source.text.trim_start().starts_with(['{', '[']);
    let script = match ending.as_str() {
        _ if is_json => shadertoy::lower(source, options, &mut choices, files, report),
        _ if is_shader_name(&source.path) => lower_shader(source, options, files, report),
        _ if Stage::of_ending(&ending).is_some() => {
            refuse("only a fragment shader can run by itself", "open the .glib script that names this shader")
        }
        // An editor may leave it so for a moment, and an empty plan would drop every target.
        _ if source.text.trim().is_empty() => {
            refuse("the script is empty, so the scene draws nothing", "the shortest scene is the one word `Teapot`")
        }
        _ => Ok(source.clone()),
    };
    if options.choice.is_some() && !is_json {
        report.add(Diagnostic::unplaced(format!("`--shader` picks from a JSON file, and `{}` is none", source.name())));
    }
    if let Some(unused) = options.companions.first().filter(|_| !is_shader_name(&source.path)) {
        report.add(takes_no_companion(source, unused));
    }
    Lowered { script: report.take(script), choices }
}

fn lower_shader(
    source: &Arc<Source>,
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Result<Arc<Source>, Diagnostic> {
    let survey = Survey::of(std::slice::from_ref(source), options, files);
    let script = if let Some(header) = isf::find_header(source, &survey) {
        isf::lower(&header, options, files, report)
    } else if survey.directives.iter().any(vs_code::is_its_own) {
        vs_code::lower(source, options, files, report)
    } else if glsl_viewer::is_its_own(&survey) || !options.companions.is_empty() {
        return glsl_viewer::lower(source, survey, options, files, report);
    } else if sandbox::is_its_own(&survey) {
        Ok(sandbox::lower(source, &survey, options, files, report))
    } else {
        Ok(lone::lower(source, &survey, files))
    };
    report.extend(options.companions.first().map(|unused| takes_no_companion(source, unused)));
    script
}

fn takes_no_companion(source: &Source, file: &Path) -> Diagnostic {
    let error = Diagnostic::unplaced(format!("`{}` has no use for `{}`", source.name(), file.display()));
    error.hint("a vertex shader or a model goes with a plain fragment shader; other scenes name their own")
}
