//! What a shader's `#iChannelN` lines say.

use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::glsl::channel_number;
use crate::import::SHADER_ENDINGS;
use crate::import::directives::Directive;
use crate::sound;
use crate::source::{self, Match, Span};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What may fill the `{}` of a cube map's address, in the order +x -x +y -y +z -z.
const FACE_NAMES: [[&str; 6]; 4] = [
    ["e", "w", "u", "d", "n", "s"],
    ["east", "west", "up", "down", "north", "south"],
    ["px", "nx", "py", "ny", "pz", "nz"],
    ["posx", "negx", "posy", "negy", "posz", "negz"],
];

pub struct Channel {
    pub number: usize,
    pub span: Span,
    address: String,
    is_cube: bool,
    /// As GLIB spells them.
    filter: Option<&'static str>,
    wrap: Option<&'static str>,
}

pub enum Reads {
    Itself,
    Shader(PathBuf),
    Picture(PathBuf),
    Faces(Vec<PathBuf>),
    Sound(PathBuf),
    /// It is never fetched.
    Web,
}

pub fn gather(directives: &[Directive], report: &mut Report) -> Vec<Channel> {
    let mut channels = BTreeMap::new();
    let mut settings = Vec::new();
    for directive in directives.iter().filter(|directive| directive.name.starts_with("iChannel")) {
        let (name, setting) = directive.name.split_once("::").unwrap_or((&directive.name, ""));
        let span = directive.span.clone();
        let Some((number, value)) = channel_number(name).zip(directive.quoted()) else {
            let error = Diagnostic::error(&span, "this needs a channel from 0 to 9, and a value in quotes");
            report.add(error.hint("write `#iChannel0 \"file://picture.png\"` or `#iChannel0 \"self\"`"));
            continue;
        };
        if setting.is_empty() {
            let address = value.to_owned();
            channels.insert(number, Channel { number, span, address, is_cube: false, filter: None, wrap: None });
        } else {
            settings.push((number, setting, value, span));
        }
    }
    for (number, setting, value, span) in settings {
        let outcome = channels
            .get_mut(&number)
            .map_or(Err("no line gives this channel a file"), |channel| channel.set(setting, value));
        report.extend(outcome.err().map(|why| Diagnostic::warning(&span, format!("this line is ignored: {why}"))));
    }
    channels.into_values().collect()
}

impl Channel {
    fn set(&mut self, setting: &str, value: &str) -> Result<(), &'static str> {
        match (setting, value) {
            ("Type", "CubeMap" | "Texture2D") => self.is_cube = value == "CubeMap",
            ("WrapMode", "Repeat") => self.wrap = None,
            ("WrapMode", "Clamp") => self.wrap = Some("clamp"),
            ("WrapMode", "Mirror") => self.wrap = Some("mirror"),
            // One filter serves for both. Magnifying is what shows, so `Nearest` there wins.
            ("MagFilter", "Nearest") => self.filter = Some("nearest"),
            ("MagFilter" | "MinFilter", "Linear") => {}
            ("MinFilter", "Nearest") => _ = self.filter.get_or_insert("nearest"),
            ("MinFilter", "NearestMipMapNearest" | "LinearMipMapNearest") => _ = self.filter.get_or_insert("mipmap"),
            ("MinFilter", "NearestMipMapLinear" | "LinearMipMapLinear") => _ = self.filter.get_or_insert("trilinear"),
            ("Type" | "WrapMode" | "MagFilter" | "MinFilter", _) => return Err("the setting has no such value"),
            _ => return Err("the settings are MinFilter, MagFilter, WrapMode and Type"),
        }
        Ok(())
    }

    /// What follows its texture on the `Program` line.
    pub fn sampling(&self) -> String {
        let options = [("filter", self.filter), ("wrap", self.wrap)];
        options.into_iter().filter_map(|(key, value)| Some(format!(" {key}={}", value?))).collect()
    }

    pub fn reads(&self, files: &mut Files, report: &mut Report) -> Result<Reads, Diagnostic> {
        let written = self.address.strip_prefix("file://").unwrap_or(&self.address);
        if written == "self" {
            return Ok(Reads::Itself);
        } else if written.contains("://") && self.is_cube {
            return Err(Diagnostic::error(
                &self.span,
                "nothing is downloaded; save the six faces, and name them with `file://`",
            ));
        } else if written.contains("://") {
            return Ok(Reads::Web);
        } else if self.is_cube {
            let face = |name: &str| written.replace("{}", name);
            let is_there =
                |names: &&[&str; 6]| files.locate(&self.span.source.path, &face(names[0])).1 != Match::Missing;
            let names = FACE_NAMES.iter().find(is_there).unwrap_or(&FACE_NAMES[2]);
            let faces = names.iter().take(if written.contains("{}") { 6 } else { 1 });
            return faces
                .map(|name| files.find(&face(name), &self.span, report))
                .collect::<Result<_, _>>()
                .map(Reads::Faces);
        }
        let path = files.find(written, &self.span, report)?;
        Ok(match source::extension(&path).as_str() {
            ending if SHADER_ENDINGS.contains(&ending) || ending == "shadertoy" => Reads::Shader(path),
            _ if sound::is_sound_file(&path) => Reads::Sound(path),
            _ => Reads::Picture(path),
        })
    }
}
