//! Shaders written for VS Code's shader-toy extension, which name their inputs in `#iChannel` lines.

mod channel;
mod keyboard;
mod text;
mod uniform;

use super::Options;
use super::directives::Directive;
use super::survey::Survey;
use super::writer::{Writer, program_name};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::source::{Source, Span, identity, stem};
use channel::{Channel, Reads};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_SHADERS: usize = 64;

pub fn is_its_own(directive: &Directive) -> bool {
    directive.name.starts_with("iChannel")
        || matches!(&*directive.name, "iUniform" | "iKeyboard" | "StrictCompatibility")
}

pub fn lower(
    source: &Arc<Source>,
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Result<Arc<Source>, Diagnostic> {
    let writer = Writer::new(&source.path, files);
    let (buffers, media) = Default::default();
    let mut importer = Importer { options, writer, report, buffers, media, keyboard: None };
    importer.writer.head.line("WindowSize 800 450", &source.span(0..0));
    importer.add_shader(source, true)?;
    if let Some(keyboard) = &importer.keyboard {
        keyboard.finish(&mut importer.writer);
    }
    Ok(importer.writer.finish())
}

struct Importer<'a> {
    options: &'a Options,
    writer: Writer<'a>,
    report: &'a mut Report,
    /// The shaders that have been met, and the texture of each that another reads.
    buffers: HashMap<PathBuf, Option<String>>,
    /// The names of the textures that have been declared, by their files.
    media: HashMap<Vec<PathBuf>, String>,
    keyboard: Option<keyboard::Keyboard>,
}

impl Importer<'_> {
    /// Writes the passes of the shaders that it reads, and then its own.
    fn add_shader(&mut self, source: &Arc<Source>, is_main: bool) -> Result<(), Diagnostic> {
        let at = source.span(0..0);
        self.buffers.entry(identity(&source.path)).or_default();
        let mut all = Survey::of(std::slice::from_ref(source), self.options, self.writer.files).directives;
        all.retain(is_its_own);
        let mut uniforms = String::new();
        for channel in channel::gather(&all, self.report) {
            let texture = self.texture_for(&channel, source)?;
            uniforms += &format!("  iChannel{} {texture}{}", channel.number, channel.sampling());
        }
        if all.iter().any(|directive| directive.name == "iKeyboard") && self.keyboard.is_none() {
            self.keyboard = Some(keyboard::Keyboard::declare(&mut self.writer, &at));
        }
        text::supply_as_glsl(&all, self.keyboard.as_ref(), self.writer.files, self.report);
        let file = self.writer.alias(&source.path);
        let target = self.buffers[&identity(&source.path)].clone();
        let (texture, options) =
            target.as_ref().map_or((String::new(), " opaque=true"), |name| (format!(" {name}"), ""));
        let name = program_name(&stem(&source.path));
        self.writer.passes.blank_line();
        let lines =
            format!("RenderToTexture{texture}\nFragment {file}{options}\nProgram  {name}{uniforms}\nFullscreenQuad");
        self.writer.passes.line(lines, &at);
        if let Some(name) = target.filter(|_| is_main) {
            self.writer.show(&name, &at);
        }
        Ok(())
    }

    fn texture_for(&mut self, channel: &Channel, reader: &Arc<Source>) -> Result<String, Diagnostic> {
        let at = &channel.span;
        let (command, paths) = match channel.reads(self.writer.files, self.report)? {
            Reads::Itself => return Ok(self.buffer_of(&reader.path, at)),
            Reads::Shader(path) => return self.buffer_drawn_by(&path, at),
            Reads::Web => {
                let name = self.writer.texture_name("web");
                self.writer.textures.line(format!("Texture2D {name} input"), at);
                return Ok(name);
            }
            Reads::Picture(path) => ("Texture2D", vec![path]),
            Reads::Sound(path) => ("SoundTexture", vec![path]),
            Reads::Faces(paths) => ("CubeMap", paths),
        };
        if let Some(name) = self.media.get(&paths) {
            return Ok(name.clone());
        }
        let name = self.writer.texture_name(&stem(&paths[0]));
        let files: Vec<String> = paths.iter().map(|path| self.writer.alias(path)).collect();
        self.writer.textures.line(format!("{command} {name} {}", files.join(" ")), at);
        self.media.insert(paths, name.clone());
        Ok(name)
    }

    fn buffer_drawn_by(&mut self, path: &Path, at: &Span) -> Result<String, Diagnostic> {
        let is_new = !self.buffers.contains_key(&identity(path));
        let name = self.buffer_of(path, at);
        if self.buffers.len() > MOST_SHADERS {
            return Err(Diagnostic::error(at, format!("the limit is {MOST_SHADERS} shaders in a scene")));
        } else if is_new {
            let source = self.writer.files.written_text(path);
            let source = source.map_err(|cause| Diagnostic::error(at, format!("cannot read this shader: {cause}")))?;
            self.add_shader(&source, false)?;
        }
        Ok(name)
    }

    fn buffer_of(&mut self, shader: &Path, at: &Span) -> String {
        let declare = || {
            let name = self.writer.texture_name(&stem(shader));
            self.writer.textures.line(format!("Texture2D {name} window format=rgba32f wrap=repeat resize=keep"), at);
            name
        };
        self.buffers.entry(identity(shader)).or_default().get_or_insert_with(declare).clone()
    }
}
