//! Writes the passes in the order in which the site runs them.

use super::channels::{Channels, target_line};
use super::shader::{Content, Input, Pass, Role, Shader, Target};
use crate::diagnostic::Report;
use crate::files::Supply;
use crate::glsl::lexer::{Kind, lex};
use crate::import::Options;
use crate::import::writer::Writer;

pub fn write(shader: &Shader, options: &Options, writer: &mut Writer<'_>, report: &mut Report) {
    let channels = Channels::declare(shader, options, writer, report);
    let mut passes: Vec<&Pass> = shader.passes.iter().collect();
    passes.sort_by_key(|pass| pass.role);
    for pass in passes {
        let ending = if pass.role == Role::Common { "glsl" } else { "frag" };
        let file = writer.supply(&format!("{}.{ending}", pass.name.to_lowercase()), Supply::Text(pass.code.clone()));
        let lines = Lines { shader, pass, channels: &channels, file };
        writer.passes.blank_line();
        match (pass.role, pass.output) {
            (Role::Common, _) => lines.add(&format!("Common {}", lines.file), writer),
            (Role::Sound, _) => lines.write_sound(writer),
            (_, Some(target)) => lines.write_buffer(target, writer),
            (_, None) => lines.write_image(writer),
        }
    }
}

/// The lines for one pass.
struct Lines<'a> {
    shader: &'a Shader,
    pass: &'a Pass,
    channels: &'a Channels,
    /// What the script calls its code.
    file: String,
}

impl Lines<'_> {
    fn add(&self, line: &str, writer: &mut Writer<'_>) {
        writer.passes.line(line, &self.pass.code.span(0..0));
    }

    /// Whether its code, or the code that all passes share, has this word outside a comment.
    fn says(&self, word: &str) -> bool {
        let shared = self.shader.passes.iter().filter(|pass| pass.role == Role::Common);
        let mut texts = shared.chain([self.pass]).map(|pass| &pass.code.text).filter(|text| text.contains(word));
        texts.any(|text| lex(text).any(|(kind, range)| kind == Kind::Word && text[range] == *word))
    }

    fn write_program(&self, options: &str, writer: &mut Writer<'_>) {
        let value = |input: &Input| format!("iChannel{} {}", input.channel, self.channels.value(self.pass, input));
        let mut uniforms: Vec<String> = self.pass.channels().map(value).collect();
        let has_clock =
            self.pass.channels().any(|input| matches!(input.content, Content::Media(medium, _) if !medium.is_still()));
        if self.says("iChannelTime") && !has_clock {
            uniforms.push("iChannelTime [0 0 0 0]".into());
        }
        let gap = if uniforms.len() > 2 { " \\\n    " } else { "  " };
        let program = [vec![self.pass.name.replace(' ', "")], uniforms].concat().join(gap);
        self.add(&format!("Fragment {} {options}\nProgram  {program}", self.file), writer);
    }

    fn write_buffer(&self, target: Target, writer: &mut Writer<'_>) {
        let name = self.channels.name_of(target);
        let older = self.says("discard").then(|| writer.texture_name(&format!("{name}Older")));
        if let Some(older) = &older {
            writer.textures.line(target_line(target, older), &self.shader.start);
            self.add("# A pixel that is discarded keeps its value of two frames ago.", writer);
        }
        self.add(&format!("RenderToTexture {}", older.as_deref().unwrap_or(name)), writer);
        self.write_program(if target == Target::Cube { "entry=mainCubemap" } else { "entry=mainImage" }, writer);
        self.add("FullscreenQuad", writer);
        if let Some(older) = &older {
            self.add(&format!("SwapTextures {name} {older}"), writer);
        }
    }

    fn write_image(&self, writer: &mut Writer<'_>) {
        let canvas = self.says("discard").then(|| writer.texture_name("canvas"));
        if let Some(canvas) = &canvas {
            writer.textures.line(format!("Texture2D {canvas} window resize=keep"), &self.shader.start);
            self.add("# A pixel that is discarded keeps its colour, which the screen would not.", writer);
        }
        self.add(format!("RenderToTexture {}", canvas.as_deref().unwrap_or_default()).trim_end(), writer);
        self.write_program("entry=mainImage opaque=true", writer);
        self.add("FullscreenQuad", writer);
        if let Some(canvas) = &canvas {
            writer.show(canvas, &self.pass.code.span(0..0));
        }
    }

    fn write_sound(&self, writer: &mut Writer<'_>) {
        self.write_program("entry=mainSound", writer);
        self.add("SoundTrack", writer);
    }
}
