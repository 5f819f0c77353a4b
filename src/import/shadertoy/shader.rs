//! One shader of a JSON file as plain data, whichever of the two sets of keys and ids it uses.

use super::collection::Entry;
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::import::MOST_PASSES;
use crate::source::{Json, JsonString, Source, Span};
use std::sync::Arc;

const MOST_INPUTS: usize = 64;
const CHANNELS: usize = 4;
const LONGEST_DESCRIPTION: usize = 4000;
/// The API's id and the site's, for Buffers A to D.
const BUFFER_IDS: [[&str; 2]; 4] = [["257", "4dXGR8"], ["258", "XsXGR8"], ["259", "4sXGR8"], ["260", "XdfGR8"]];
const CUBE_IDS: [&str; 2] = ["41", "4dX3Rr"];

pub struct Shader {
    pub start: Span,
    pub id: Option<String>,
    pub title: Option<String>,
    pub author: Option<String>,
    pub description: Option<String>,
    /// In the file's order.
    pub passes: Vec<Pass>,
}

/// In the order in which they are run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Common,
    Buffer,
    Cube,
    Image,
    Sound,
}

pub struct Pass {
    pub role: Role,
    /// The site's name for it, such as `Buffer A`. The names in a file are unreliable.
    pub name: String,
    pub output: Option<Target>,
    pub code: Arc<Source>,
    /// In the file's order.
    pub inputs: Vec<Input>,
}

impl Pass {
    /// From channel 0 up. Of two inputs on one channel, the later counts.
    pub fn channels(&self) -> impl Iterator<Item = &Input> {
        (0..CHANNELS).filter_map(|channel| self.inputs.iter().rfind(|input| input.channel == channel))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    /// By its letter.
    Buffer(char),
    Cube,
}

pub struct Input {
    pub span: Span,
    pub channel: usize,
    pub content: Content,
    /// As GLIB spells them.
    pub filter: &'static str,
    pub wrap: &'static str,
    /// The file's top row is at v = 1.
    pub is_flipped: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Content {
    Drawn(Target),
    Keyboard,
    /// With its address, of which only the last part is ever used.
    Media(Medium, String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Medium {
    Texture,
    Cubemap,
    Volume,
    Music,
    Microphone,
    Video,
    Webcam,
}

impl Medium {
    pub fn is_still(self) -> bool {
        matches!(self, Self::Texture | Self::Cubemap | Self::Volume)
    }
}

impl Shader {
    pub fn read(entry: &Entry, files: &mut Files, report: &mut Report) -> Result<Self, Diagnostic> {
        let start = entry.json.start();
        let list = entry.json.get("renderpass").filter(Json::is_list).ok_or_else(|| not_a_shader(&entry.json))?;
        let written: Vec<Json> = list.items().take(MOST_PASSES + 1).collect();
        if let Some(surplus) = written.get(MOST_PASSES) {
            return Err(Diagnostic::error(&surplus.start(), format!("the limit is {MOST_PASSES} passes in a shader")));
        }
        let mut reader = Reader { entry, letters: Letters::default(), passes: Vec::new(), files, report };
        reader.letters.reserve(&written);
        for (place, json) in written.iter().enumerate() {
            reader.read_pass(place, json)?;
        }
        if !reader.passes.iter().any(|pass| pass.role >= Role::Image) {
            return Err(Diagnostic::error(&list.start(), "this shader has no pass whose `type` is `image`"));
        }
        let description = entry.info("description").map(|text| text.chars().take(LONGEST_DESCRIPTION).collect());
        let (id, title, author) = (entry.info("id"), entry.info("name"), entry.info("username"));
        Ok(Self { start, id, title, author, description, passes: reader.passes })
    }
}

fn not_a_shader(json: &Json) -> Diagnostic {
    match json.get("Error") {
        Some(error) => Diagnostic::error(&error.span, "this file holds the site's error message, and no shader"),
        None => Diagnostic::error(&json.start(), "this is not a Shadertoy shader: it has no `renderpass` list")
            .hint(r#"a file holds a shader, a list of them, `{"Shader": …}` or `{"shaders": […]}`"#),
    }
}

struct Reader<'a> {
    entry: &'a Entry,
    letters: Letters,
    passes: Vec<Pass>,
    files: &'a mut Files,
    report: &'a mut Report,
}

impl Reader<'_> {
    fn read_pass(&mut self, place: usize, json: &Json) -> Result<(), Diagnostic> {
        let kind = json.get("type");
        let (role, output) = match kind.as_ref().map_or("image".to_owned(), Json::word).to_lowercase().as_str() {
            "common" => (Role::Common, None),
            "buffer" => (Role::Buffer, Some(Target::Buffer(self.letters.of_pass(json)))),
            "cubemap" => (Role::Cube, Some(Target::Cube)),
            "image" => (Role::Image, None),
            "sound" if self.passes.iter().all(|pass| pass.role != Role::Sound) => (Role::Sound, None),
            _ => {
                let warning = Diagnostic::warning(&kind.unwrap_or(json.clone()).span, "this pass is left out");
                self.report.add(warning.hint("the types are image, buffer, common, cubemap and, once, sound"));
                return Ok(());
            }
        };
        let text = json.get("code").and_then(|code| code.string());
        let text = text.ok_or_else(|| Diagnostic::error(&json.start(), "this pass has no `code` string"))?;
        if text.len() as u64 > limits::TEXT_BYTES {
            let limit = limits::mebibytes(limits::TEXT_BYTES);
            return Err(Diagnostic::error(&json.start(), format!("this pass's code is past the limit of {limit}")));
        }
        let name = self.name(role, output);
        let route = [&self.entry.route[..], &["renderpass".into(), place.to_string(), "code".into()]].concat();
        let within = JsonString { file: json.span.source.path.clone(), route };
        let code = self.files.part(self.entry.home.join(&name), within, text);
        let written = json.get("inputs").filter(|_| role != Role::Common);
        let mut inputs = Vec::new();
        for input in written.iter().flat_map(Json::items).take(MOST_INPUTS) {
            let input = self.read_input(&input, role);
            inputs.extend(self.report.take(input));
        }
        self.passes.push(Pass { role, name, output, code, inputs });
        Ok(())
    }

    fn name(&self, role: Role, output: Option<Target>) -> String {
        let name = match output {
            Some(Target::Buffer(letter)) => format!("Buffer {letter}"),
            Some(Target::Cube) => "Cube A".to_owned(),
            None => format!("{role:?}"),
        };
        match self.passes.iter().filter(|pass| (pass.role, pass.output) == (role, output)).count() {
            0 => name,
            earlier => format!("{name} {}", earlier + 1),
        }
    }

    /// Fails with a warning.
    fn read_input(&mut self, json: &Json, role: Role) -> Result<Input, Diagnostic> {
        let span = json.start();
        let ignore = |why: &str| Diagnostic::warning(&span, format!("this input is ignored: {why}"));
        let word =
            |keys: &[&str]| keys.iter().find_map(|key| json.get(key)).map(|value| value.word()).unwrap_or_default();
        let channel = word(&["channel"]).parse().ok().filter(|&channel| channel < CHANNELS);
        let channel = channel.ok_or_else(|| ignore("its `channel` must be from 0 to 3"))?;
        let (id, address) = (word(&["id"]), word(&["src", "filepath"]));
        let media = |medium: Medium| Content::Media(medium, address.clone());
        let content = match word(&["ctype", "type"]).as_str() {
            "buffer" => Content::Drawn(Target::Buffer(self.letters.of_id(&id))),
            "cubemap" if CUBE_IDS.contains(&id.as_str()) => Content::Drawn(Target::Cube),
            "keyboard" => Content::Keyboard,
            "texture" => media(Medium::Texture),
            "cubemap" => media(Medium::Cubemap),
            "volume" => media(Medium::Volume),
            "music" | "musicstream" => media(Medium::Music),
            "mic" => media(Medium::Microphone),
            "video" => media(Medium::Video),
            "webcam" => media(Medium::Webcam),
            _ => return Err(ignore("its type is none that Shadertoy has")),
        };
        let is_still = matches!(content, Content::Media(medium, _) if medium.is_still());
        if role == Role::Sound && !is_still {
            return Err(ignore("a Sound pass reads only textures, cube maps and volumes"));
        }
        Ok(with_sampler(Input { span, channel, content, filter: "linear", wrap: "clamp", is_flipped: true }, json))
    }
}

fn with_sampler(input: Input, json: &Json) -> Input {
    let (filter, wrap, is_flipped) = match input.content {
        Content::Media(Medium::Texture | Medium::Volume, _) => ("mipmap", "repeat", "true"),
        Content::Media(Medium::Cubemap, _) => ("mipmap", "clamp", "false"),
        _ => ("linear", "clamp", "true"),
    };
    let sampler = json.get("sampler");
    let setting = |key: &str, usual: &str| {
        sampler.as_ref().and_then(|sampler| sampler.get(key)).map_or(usual.to_owned(), |value| value.word())
    };
    Input {
        filter: match setting("filter", filter).as_str() {
            "mipmap" => "trilinear",
            "linear" => "linear",
            _ => "nearest",
        },
        wrap: if setting("wrap", wrap) == "clamp" { "clamp" } else { "repeat" },
        is_flipped: setting("vflip", is_flipped) == "true",
        ..input
    }
}

/// Gives each buffer its letter. One with an unknown id, or with none, takes a letter that is free.
#[derive(Default)]
struct Letters {
    drawn: Vec<char>,
    strangers: Vec<(String, char)>,
}

impl Letters {
    fn usual(id: &str) -> Option<char> {
        BUFFER_IDS.iter().zip('A'..).find(|(ids, _)| ids.contains(&id)).map(|(_, letter)| letter)
    }

    fn output_id(pass: &Json) -> Option<String> {
        Some(pass.get("outputs")?.items().next()?.get("id")?.word())
    }

    fn reserve(&mut self, passes: &[Json]) {
        self.drawn.extend(passes.iter().filter_map(|pass| Self::usual(&Self::output_id(pass)?)));
    }

    fn take(&mut self, preferred: Option<char>) -> char {
        let letter = preferred.into_iter().chain('A'..='Z').find(|letter| !self.drawn.contains(letter)).unwrap_or('Z');
        self.drawn.push(letter);
        letter
    }

    fn of_pass(&mut self, pass: &Json) -> char {
        match Self::output_id(pass) {
            Some(id) => self.of_id(&id),
            None => self.take(
                pass.get("name").and_then(|name| name.word().chars().last()).filter(|last| ('A'..='D').contains(last)),
            ),
        }
    }

    fn of_id(&mut self, id: &str) -> char {
        let known = self.strangers.iter().find(|(known, _)| known == id).map(|&(_, letter)| letter);
        Self::usual(id).or(known).unwrap_or_else(|| {
            let letter = self.take(None);
            self.strangers.push((id.to_owned(), letter));
            letter
        })
    }
}
