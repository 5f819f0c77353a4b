//! Declares a texture for all that the passes read and draw, and says how each channel samples its own.

use super::media::{self, Library};
use super::shader::{Content, Input, Medium, Pass, Shader, Target};
use super::stock::Stock;
use crate::diagnostic::{Diagnostic, Report};
use crate::import::Options;
use crate::import::writer::Writer;
use crate::picture::Kind;
use crate::source::Span;
use std::collections::{BTreeMap, HashMap};

pub struct Channels {
    targets: BTreeMap<Target, String>,
    /// By what they hold, and whether that is flipped.
    others: HashMap<(Content, bool), Declared>,
    library: Library,
    /// The textures that are not the real thing, and the input that first reads each.
    stand_ins: Vec<(String, Span)>,
}

struct Declared {
    name: String,
    /// None where the site ignores the sampler.
    sampling: Option<(&'static str, &'static str)>,
}

impl Channels {
    pub fn declare(shader: &Shader, options: &Options, writer: &mut Writer<'_>, report: &mut Report) -> Self {
        let library = Library::new(options.media.as_deref(), &shader.start.source.path);
        let mut channels = Self { targets: BTreeMap::new(), others: HashMap::new(), library, stand_ins: Vec::new() };
        channels.declare_targets(shader, writer);
        for input in shader.passes.iter().flat_map(Pass::channels) {
            if !matches!(input.content, Content::Drawn(_)) && !channels.others.contains_key(&key(input)) {
                let declared = channels.declare_input(input, writer);
                channels.others.insert(key(input), declared);
            }
        }
        let is_fed = |name: &str| options.feeds.iter().any(|feed| feed.name == name);
        let inputs = shader.passes.iter().flat_map(Pass::channels);
        let unfed = inputs.filter(|input| !is_fed(&format!("iChannel{}", input.channel)));
        let seen: Vec<&String> = unfed.filter_map(|input| Some(&channels.others.get(&key(input))?.name)).collect();
        channels.stand_ins.retain(|(name, _)| seen.contains(&name) && !is_fed(name));
        report.extend(channels.stand_in_warning(options));
        channels
    }

    /// A buffer has one wrap, from its last mention in the file.
    fn declare_targets(&mut self, shader: &Shader, writer: &mut Writer<'_>) {
        let mut wraps: BTreeMap<Target, &str> =
            shader.passes.iter().filter_map(|pass| Some((pass.output?, "clamp"))).collect();
        for input in shader.passes.iter().flat_map(|pass| &pass.inputs) {
            if let Content::Drawn(target) = input.content {
                wraps.insert(target, input.wrap);
            }
        }
        for (target, wrap) in wraps {
            let name = writer.texture_name(&match target {
                Target::Buffer(letter) => format!("buffer{letter}"),
                Target::Cube => "cubeA".to_owned(),
            });
            let wrap = if wrap == "clamp" || target == Target::Cube { "" } else { " wrap=repeat" };
            writer.textures.line(format!("{}{wrap}", target_line(target, &name)), &shader.start);
            self.targets.insert(target, name);
        }
    }

    fn declare_input(&mut self, input: &Input, writer: &mut Writer<'_>) -> Declared {
        let Content::Media(medium, address) = &input.content else {
            let name = writer.texture_name("keyboard");
            writer.textures.line(format!("KeyboardTexture {name}"), &input.span);
            return Declared { name, sampling: None };
        };
        let (command, kind, usual_name) = match medium {
            Medium::Texture => ("Texture2D", Kind::Flat, "picture"),
            Medium::Cubemap => ("CubeMap", Kind::Cube, "sky"),
            Medium::Volume => ("Texture3D", Kind::Volume, "volume"),
            Medium::Music => ("SoundTexture", Kind::Flat, "music"),
            Medium::Microphone => ("SoundTexture", Kind::Flat, "microphone"),
            Medium::Video => ("Texture2D", Kind::Flat, "video"),
            Medium::Webcam => ("Texture2D", Kind::Flat, "webcam"),
        };
        let file_name =
            if matches!(medium, Medium::Microphone | Medium::Webcam) { "" } else { media::file_name(address) };
        let stock = Stock::find(file_name).filter(|stock| medium.is_still() && stock.kind == kind);
        let stem = stock.map_or(usual_name, |stock| stock.name);
        let name = writer.texture_name(stem);
        let mut words = match (self.library.find(file_name, kind, writer.files), stock.or_else(|| some_stock(kind))) {
            (Some(paths), _) => media::supply_real(stem, &paths, writer),
            (None, Some(stock)) => {
                self.stand_ins.push((name.clone(), input.span.clone()));
                media::supply_stand_in(stock, writer)
            }
            (None, None) => match medium {
                Medium::Music | Medium::Microphone => Vec::new(),
                Medium::Video | Medium::Webcam => vec!["input fps=30".to_owned()],
                _ => vec!["input".to_owned()],
            },
        };
        let sampling = (command != "SoundTexture").then_some((input.filter, input.wrap));
        if kind == Kind::Cube && input.is_flipped {
            words.swap(2, 3);
        }
        words.extend(stock.filter(|stock| stock.is_one_channel).map(|_| "format=r8".to_owned()));
        words.extend(sampling.map(|(filter, wrap)| format!("filter={filter} wrap={wrap}")));
        // GLIB's own way up is that of a flipped picture, and of a cube map that is not.
        let is_turned = sampling.is_some() && kind != Kind::Volume && input.is_flipped == (kind == Kind::Cube);
        words.extend(is_turned.then(|| "flip=true".to_owned()));
        writer.textures.line(format!("{command} {name} {}", words.join(" ")).trim_end(), &input.span);
        Declared { name, sampling }
    }

    fn stand_in_warning(&self, options: &Options) -> Option<Diagnostic> {
        let (_, at) = self.stand_ins.first()?;
        let names: Vec<String> = self.stand_ins.iter().map(|(name, _)| format!("`{name}`")).collect();
        let message = format!("a stand-in is used for {}, so the picture differs from the site's", names.join(", "));
        let hint = match &options.media {
            Some(folder) => format!("`{}` has no file of the name that the JSON gives", folder.display()),
            None => "Shadertoy's stock media is not ours to ship; if you have the files, name their folder with `--media DIR`".into(),
        };
        Some(Diagnostic::warning(at, message).hint(hint))
    }

    pub fn name_of(&self, target: Target) -> &str {
        &self.targets[&target]
    }

    /// What follows `iChannelN` on the pass's `Program` line.
    pub fn value(&self, pass: &Pass, input: &Input) -> String {
        let option = |key: &str, value: &str, usual: &str| {
            if value == usual { String::new() } else { format!(" {key}={value}") }
        };
        if let Content::Drawn(target) = input.content {
            // A buffer has one filter in a pass, that of the highest channel that reads it.
            let highest = pass.channels().filter(|other| other.content == input.content).last().unwrap_or(input);
            return format!("{}{}", self.name_of(target), option("filter", highest.filter, "linear"));
        }
        let Declared { name, sampling } = &self.others[&key(input)];
        let choices =
            sampling.map(|(filter, wrap)| option("filter", input.filter, filter) + &option("wrap", input.wrap, wrap));
        format!("{name}{}", choices.unwrap_or_default())
    }
}

/// For a cube map or a volume that is neither stock nor to be found. A picture gets the test card instead.
fn some_stock(kind: Kind) -> Option<&'static Stock> {
    match kind {
        Kind::Flat => None,
        Kind::Cube => Stock::find("cube04_0.png"),
        Kind::Volume => Stock::find("aea6b99d.bin"),
    }
}

fn key(input: &Input) -> (Content, bool) {
    match input.content {
        Content::Keyboard | Content::Media(Medium::Volume | Medium::Music | Medium::Microphone, _) => {
            (input.content.clone(), false)
        }
        _ => (input.content.clone(), input.is_flipped),
    }
}

pub fn target_line(target: Target, name: &str) -> String {
    match target {
        Target::Buffer(_) => format!("Texture2D {name} window format=rgba32f resize=keep"),
        Target::Cube => format!("CubeMap {name} 1024 format=rgba16f"),
    }
}
