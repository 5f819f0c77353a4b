//! The user's own files, in place of a scene's textures or of what its samplers read.

use super::{Declaration, NO_UNIT, Textures};
use crate::diagnostic::{Diagnostic, Report, Severity, did_you_mean, plural};
use crate::files::Files;
use crate::import::Feed;
use crate::picture::clip::{self, Motion};
use crate::picture::{Format, Kind};
use crate::scene::{Content, FedSampler, Input, Options, Pass, TextureId};
use crate::script::{self, Command, FileName, Statement, TextureOptions, Unit};
use crate::sound;
use crate::source::{Source, Span};
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Feeds {
    /// Of two with one name, the later counts.
    named: Vec<Feed>,
    /// Pictures that no declared input takes, for samplers that read an empty unit.
    spare: VecDeque<PathBuf>,
    /// How many pictures were given in all.
    pictures: usize,
    used: HashSet<String>,
    /// Every name that could have been fed.
    offered: BTreeSet<String>,
    /// The units that some pass draws into.
    drawn: HashSet<u32>,
    /// The samplers that some program gives a texture that is not drawn.
    input_readers: HashSet<String>,
    /// By the file, the kind, and the texture that is replaced.
    made: HashMap<(PathBuf, Kind, Option<TextureId>), TextureId>,
}

/// A sampler of one program.
pub struct Reader<'a> {
    pub program: &'a str,
    pub sampler: &'a str,
    pub kind: Kind,
    pub span: &'a Span,
    pub given_at: Option<&'a Span>,
}

impl Feeds {
    pub fn new(options: &Options, statements: &[Statement]) -> Self {
        let mut feeds = Self { named: options.feeds.clone(), ..Self::default() };
        feeds.place_pictures(&options.pictures, statements);
        for statement in statements {
            match &statement.command {
                Command::RenderTo { colors, depth } => {
                    feeds.drawn.extend(colors.iter().chain(depth).map(|unit| unit.number))
                }
                Command::Copy { to, .. } | Command::SummedArea { to, .. } => feeds.drawn.extend([to.number]),
                Command::Swap(pair) => feeds.drawn.extend(pair.iter().map(|unit| unit.number)),
                _ => {}
            }
        }
        for statement in statements {
            let Command::Program { uniforms, .. } = &statement.command else { continue };
            let reads_input = |uniform: &&script::Uniform| !feeds.drawn.contains(&(uniform.setting.value[0] as u32));
            feeds
                .input_readers
                .extend(uniforms.iter().filter(reads_input).map(|uniform| uniform.name.text().to_owned()));
        }
        feeds
    }

    /// The first picture goes to `u_tex0` and so on, where there is one, or else to the next input of its sort.
    fn place_pictures(&mut self, pictures: &[PathBuf], statements: &[Statement]) {
        let mut unfed: Vec<(&str, bool)> = Vec::new();
        for statement in statements {
            if let Command::Texture { unit: Unit { name: Some(name), .. }, content, .. } = &statement.command
                && content.is_unfed()
                && !self.named.iter().any(|feed| feed.name == **name)
            {
                unfed.push((name, matches!(content, script::Content::Sound(..))));
            }
        }
        let mut placed = Vec::new();
        self.pictures = pictures.len();
        for (number, path) in pictures.iter().enumerate() {
            let own_place = unfed.iter().position(|(name, _)| *name == format!("u_tex{number}"));
            let next_place = || unfed.iter().position(|&(_, is_sound)| is_sound == sound::is_sound_file(path));
            match own_place.or_else(next_place) {
                Some(place) => placed.push(Feed { name: unfed.remove(place).0.to_owned(), path: path.clone() }),
                None => self.spare.push_back(path.clone()),
            }
        }
        self.named.splice(0..0, placed);
    }

    pub fn for_texture(&mut self, name: &str) -> Option<PathBuf> {
        self.offered.insert(name.to_owned());
        let feed = self.named.iter().rfind(|feed| feed.name == name)?;
        self.used.insert(name.to_owned());
        Some(feed.path.clone())
    }
}

impl Textures {
    /// `declared`, with the user's file for its content.
    pub(super) fn add_fed(
        &mut self,
        declared: &Declaration<'_>,
        file: &Path,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        let written = file.to_string_lossy().into_owned();
        let name = FileName { span: Source::new("the current folder", written.clone()).whole(), name: written };
        let is_heard_clip =
            matches!(declared.content, script::Content::Sound(..)) && clip::recognise(file) == Motion::Video;
        let is_sound = declared.kind == Kind::Flat && (is_heard_clip || sound::is_sound_file(file));
        let content = if is_sound {
            script::Content::Sound(Some(name), declared.options.sound)
        } else {
            script::Content::Files(vec![name])
        };
        // These describe what was there before.
        let format = declared.options.format.filter(|&format| format != Format::R8 && !is_sound);
        let options = TextureOptions { format, fps: None, ..declared.options.clone() };
        let mut notes = Report::default();
        let outcome =
            self.add_declared(&Declaration { content: &content, options: &options, ..*declared }, files, &mut notes);
        // With no place in the scene, they are the call's fault.
        report.extend(notes.all().iter().map(|note| Diagnostic { span: None, related: Vec::new(), ..note.clone() }));
        // Where a copy of the script can name the file.
        let place = match declared.content {
            script::Content::Sound(..) if !is_sound || declared.unit.number == NO_UNIT => None,
            script::Content::Sound(Some(name), _) => Some(name.span.clone()),
            script::Content::Sound(None, _) => Some(declared.span.after_words(2)),
            script::Content::Input(at) if !is_sound => Some(at.clone()),
            script::Content::Files(names) if !is_sound => Some(names[0].span.to(&names[names.len() - 1].span)),
            _ => None,
        };
        if let Some(place) = place {
            files.mention(&place, file);
        }
        outcome
    }

    /// What a sampler reads: `given`, unless the user has fed it a file.
    pub fn fed(
        &mut self,
        reader: &Reader<'_>,
        given: Option<TextureId>,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<TextureId> {
        let Some(file) = self.file_for(reader, given) else { return given };
        let key = (file.clone(), reader.kind, given);
        let made = self.feeds.made.get(&key).copied();
        let id = made.unwrap_or(self.list.len());
        self.fed_samplers.retain(|fed| fed.program.range != reader.span.range || fed.name != reader.sampler);
        self.fed_samplers.push(FedSampler {
            name: reader.sampler.to_owned(),
            program: reader.span.clone(),
            given_at: reader.given_at.cloned(),
            texture: id,
            file: file.clone(),
        });
        if made.is_some() {
            return made;
        }
        self.feeds.made.insert(key, id);
        let (content, options) = self.settings_of(given);
        let unit = Unit { number: NO_UNIT, name: Some(reader.sampler.into()) };
        let declared =
            Declaration { unit: &unit, kind: reader.kind, content: &content, options: &options, span: reader.span };
        let added = self.add_fed(&declared, &file, files, report);
        report.take(added);
        let name =
            if given.is_some() { format!("{}.{}", reader.program, reader.sampler) } else { reader.sampler.to_owned() };
        self.inputs.retain(|input| input.name != name);
        self.inputs.push(Input { name, label: None, texture: Some(id), file: Some(file) });
        if let Some(replaced) = given {
            self.list[replaced].is_replaced = true;
        }
        Some(id)
    }

    pub fn label_input(&mut self, texture: TextureId, label: &str) {
        for input in self.inputs.iter_mut().filter(|input| input.texture == Some(texture)) {
            input.label = Some(label.to_owned());
        }
    }

    fn file_for(&mut self, reader: &Reader<'_>, given: Option<TextureId>) -> Option<PathBuf> {
        let feeds = &mut self.feeds;
        // `iChannel0` may be a buffer in one pass and a photograph in another, and then means the photograph.
        let is_drawn = given.is_some_and(|id| feeds.drawn.contains(&self.list[id].unit.number));
        let is_passed_over =
            is_drawn && feeds.input_readers.contains(reader.sampler) || self.names.contains_key(reader.sampler);
        let exact = feeds.for_texture(&format!("{}.{}", reader.program, reader.sampler));
        let named = exact.or_else(|| (!is_passed_over).then(|| feeds.for_texture(reader.sampler)).flatten());
        if named.is_some() || given.is_some() || self.inputs.iter().any(|input| input.name == reader.sampler) {
            return named;
        }
        self.inputs.push(Input { name: reader.sampler.to_owned(), label: None, texture: None, file: None });
        let path = feeds.spare.pop_front()?;
        feeds.named.push(Feed { name: reader.sampler.to_owned(), path });
        feeds.for_texture(reader.sampler)
    }

    /// A file is sampled as the texture that it replaces was.
    fn settings_of(&self, replaced: Option<TextureId>) -> (script::Content, TextureOptions) {
        let Some(texture) = replaced.map(|id| &self.list[id]) else {
            return (script::Content::Empty([1; 3]), TextureOptions::default());
        };
        let sound = if let Content::Sound(_, rows) = texture.content { Some(rows) } else { None };
        let options = TextureOptions {
            filter: Some(texture.sampling.filter),
            wrap: Some(texture.sampling.wrap),
            flip: texture.is_flipped,
            sound: sound.unwrap_or_default(),
            ..TextureOptions::default()
        };
        (sound.map_or(script::Content::Empty([1; 3]), |rows| script::Content::Sound(None, rows)), options)
    }

    /// Keeps the inputs that are read, and says which are unfed, and which of the user's files found no place.
    pub fn settle_inputs(&mut self, passes: &[Pass], report: &mut Report) {
        let read: HashSet<TextureId> = passes.iter().flat_map(|pass| pass.reads.clone()).collect();
        for (id, texture) in self.list.iter_mut().enumerate() {
            texture.is_replaced &= !read.contains(&id);
        }
        self.inputs.retain(|input| input.texture.is_none_or(|id| read.contains(&id) || input.file.is_some()));
        for Input { name, texture, .. } in self.inputs.iter().filter(|input| input.file.is_none()) {
            let Some(texture) = texture.map(|id| &self.list[id]) else { continue };
            let (result, file) = match texture.content {
                Content::Sound(..) => ("is silent", "sound file"),
                _ => ("shows a test card", "picture or clip"),
            };
            let warning = Diagnostic::warning(&texture.span, format!("nothing feeds `{name}`, so it {result}"));
            report
                .add(warning.hint(format!("give it a {file} with `--texture {name}=FILE`, or drop one on the window")));
        }
        if !report.has_errors() {
            report.extend(self.feeds.complaints());
        }
    }
}

impl Feeds {
    fn complaints(&self) -> Vec<Diagnostic> {
        let names: Vec<&str> = self.offered.iter().map(String::as_str).collect();
        let listed = match names.len() {
            0 => "it reads no textures".to_owned(),
            count => format!("it has {}", names[..count.min(16)].join(", ")),
        };
        let unknown = |feed: &Feed| {
            let error = Diagnostic::unplaced(format!("the scene has no texture or sampler `{}`", feed.name));
            error.hint(did_you_mean(&feed.name, names.iter().copied()).unwrap_or_else(|| listed.clone()))
        };
        let mut complaints: Vec<_> =
            self.named.iter().filter(|feed| !self.used.contains(&feed.name)).map(unknown).collect();
        if let Some(first) = self.spare.front() {
            let sort = if sound::is_sound_file(first) { "sound input" } else { "input" };
            let message = format!("the scene has no unfed {sort} for `{}`", first.display());
            let hint = format!(
                "that is {} too many; `--texture NAME=FILE` replaces a texture, and {listed}",
                plural(self.spare.len(), "file")
            );
            // If none has found a place, the picture is surely not what was meant.
            let severity = if self.spare.len() < self.pictures { Severity::Warning } else { Severity::Error };
            complaints.push(Diagnostic::new(severity, None, message).hint(hint));
        }
        complaints
    }
}
