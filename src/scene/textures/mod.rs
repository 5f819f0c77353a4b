//! The script's textures, and which of them each unit holds at each line.

mod contents;
mod feeds;
mod live;
mod made;
mod moving;

pub use feeds::Reader;

use super::{Content, Extent, Input, Options, SoundTrack, Texture, TextureId};
use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::picture::{Filter, Format, Kind, Sampling, Wrap, noise};
use crate::script::{self, Command, SoundRows, Statement, TextureOptions, Unit};
use crate::source::{self, Source, Span};
use contents::generated_noise;
use feeds::Feeds;
use made::{Made, Role, still};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Textures {
    pub list: Vec<Texture>,
    pub inputs: Vec<Input>,
    pub fed_samplers: Vec<super::FedSampler>,
    feeds: Feeds,
    names: HashMap<Arc<str>, Unit>,
    /// Starts as the units stand at the end of the script, which is what glman's second frame sees.
    bound: HashMap<(u32, Kind), TextureId>,
    /// The texture that each statement binds, by statement number.
    declared: HashMap<usize, TextureId>,
    has_own_format: HashSet<TextureId>,
    noise_sides: HashMap<Kind, u32>,
    counted: HashSet<Digest>,
    memory: u64,
}

/// Of the textures that no script can name.
const NO_UNIT: u32 = u32::MAX;

/// What a line of the script says of a texture.
#[derive(Clone, Copy)]
struct Declaration<'a> {
    unit: &'a Unit,
    kind: Kind,
    content: &'a script::Content,
    options: &'a TextureOptions,
    span: &'a Span,
}

impl Textures {
    /// Loads every texture before any draw is planned, since `Nearest` and `level=` reach back.
    pub fn declare(
        script: &Arc<Source>,
        statements: &[Statement],
        options: &Options,
        files: &mut Files,
        report: &mut Report,
    ) -> Self {
        let mut textures = Self { feeds: Feeds::new(options, statements), ..Self::default() };
        let screen = blank("screen", &script.span(0..0), &Unit::numbered(NO_UNIT), Kind::Flat, Extent::Window(1.0));
        textures.list.push(Texture { is_target: true, ..screen });
        for (number, Statement { command, span }) in statements.iter().enumerate() {
            let count = textures.list.len();
            let result = match command {
                Command::Texture { unit, content, options, .. } if options.level > 0 => {
                    textures.add_level(unit, content, options, span, files, report)
                }
                Command::Texture { unit, kind, content, options } => {
                    textures.declare_one(&Declaration { unit, kind: *kind, content, options, span }, files, report)
                }
                Command::Sampling(options) if count > 1 => {
                    restyle(&mut textures.list[count - 1].sampling, options);
                    Ok(())
                }
                Command::Sampling(_) => Err(Diagnostic::warning(span, "there is no texture above for this to change")),
                Command::Noise(kind, side) => {
                    textures.noise_sides.insert(*kind, *side);
                    Ok(())
                }
                Command::SummedArea { from, to } => textures.prepare_table(from, to, span),
                _ => Ok(()),
            };
            report.take(result);
            textures.declared.extend((textures.list.len() > count).then_some((number, count)));
        }
        textures
    }

    fn declare_one(
        &mut self,
        declared: &Declaration<'_>,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        let file = declared.unit.name.as_deref().and_then(|name| self.feeds.for_texture(name));
        if let Some(name) = declared.unit.name.as_deref().filter(|_| file.is_some() || declared.content.is_unfed()) {
            self.inputs.push(Input {
                name: name.to_owned(),
                label: None,
                texture: Some(self.list.len()),
                file: file.clone(),
            });
        }
        match file {
            Some(file) => self.add_fed(declared, &file, files, report),
            None => self.add_declared(declared, files, report),
        }
    }

    fn add_declared(
        &mut self,
        declared: &Declaration<'_>,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        let &Declaration { unit, kind, content, options, span } = declared;
        let made = self.make(kind, content, options, span, files, report);
        // A stand-in keeps one bad file from being reported again at every use.
        let made = report.take(made).unwrap_or((Content::Zero, Extent::Fixed([1; 3]), 0));
        let name = if let script::Content::Files(names) = content { names[0].name.as_str() } else { "" };
        self.add(blank(name, span, unit, kind, made.1.clone()), made, options)
    }

    /// Binds what statement `number` declares, if anything.
    pub fn reach(&mut self, number: usize) {
        self.bound.extend(self.declared.get(&number).map(|&id| ((self.list[id].unit.number, self.list[id].kind), id)));
    }

    pub fn on(&self, unit: u32, kind: Kind) -> Option<TextureId> {
        self.bound.get(&(unit, kind)).copied()
    }

    pub fn named(&self, name: &str) -> Option<&Unit> {
        self.names.get(name)
    }

    /// Of what a unit holds; 2D if it holds several kinds, or nothing.
    pub fn kind_on(&self, unit: u32) -> Kind {
        Kind::ALL.into_iter().find(|&kind| self.on(unit, kind).is_some()).unwrap_or_default()
    }

    /// The 2D texture that a command needs to find on `unit`.
    pub fn require(&self, unit: &Unit, span: &Span) -> Result<TextureId, Diagnostic> {
        let kind = self.kind_on(unit.number);
        match self.on(unit.number, kind) {
            Some(id) if kind == Kind::Flat => Ok(id),
            Some(other) => {
                let message = format!("{unit} holds a {}, and a 2D texture is needed", kind.name());
                Err(Diagnostic::error(span, message).related(&self.list[other].span, "declared here"))
            }
            None => {
                let word = unit.word();
                let hint = format!("declare one first, as in `Texture2D {word} 512 512` or `Texture2D {word} window`");
                Err(Diagnostic::error(span, format!("{unit} holds no texture")).hint(hint))
            }
        }
    }

    /// The 2D texture on `unit`, or else its cube map.
    pub fn require_target(&self, unit: &Unit, span: &Span) -> Result<TextureId, Diagnostic> {
        self.require(unit, span).or_else(|error| self.on(unit.number, Kind::Cube).ok_or(error))
    }

    /// What a sound track's samples are drawn into.
    pub fn add_samples(&mut self, span: &Span) -> TextureId {
        let extent = Extent::Fixed([SoundTrack::SIDE, SoundTrack::SIDE, 1]);
        let blank = blank("samples", span, &Unit::numbered(NO_UNIT), Kind::Flat, extent);
        self.list.push(Texture { format: Format::Rg32f, ..blank });
        self.list.len() - 1
    }

    /// How one use reads a texture.
    pub fn sampling(&mut self, id: Option<TextureId>, choices: &TextureOptions) -> Sampling {
        let Some(texture) = id.map(|id| &mut self.list[id]) else { return Sampling::new(Filter::Linear, Wrap::Clamp) };
        let mut sampling = texture.sampling;
        restyle(&mut sampling, choices);
        texture.is_read_with_levels |= sampling.uses_levels();
        sampling
    }

    /// What a sampler finds on `unit`. Noise is made only when one first looks for it.
    pub fn sampled(
        &mut self,
        unit: u32,
        kind: Kind,
        span: &Span,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<TextureId> {
        if self.on(unit, kind).is_none() && matches!((unit, kind), (2, Kind::Flat) | (3, Kind::Volume)) {
            let side = self.noise_sides.get(&kind).copied().unwrap_or(64);
            let name = noise::file_name(kind, side);
            let (path, _) = source::locate(&span.source.path, &name);
            // glman's file is only a cache, so a damaged one is passed over.
            let cached = files.exists(&path).then(|| self.read(&path, Role::Whole(kind), false, files).ok()).flatten();
            let (contents, key) = cached.unwrap_or_else(|| generated_noise(kind, side, files));
            let made = still(&contents, key);
            let extent = made.1.clone();
            report.take(self.add(
                blank("noise", span, &Unit::numbered(unit), kind, extent),
                made,
                &TextureOptions::default(),
            ));
        }
        self.on(unit, kind)
    }

    /// Two targets are two textures even if they start alike; files that are only read can share one.
    pub fn finish(mut self) -> Vec<Texture> {
        let mut occurrences: HashMap<(String, Kind), u32> = HashMap::new();
        for texture in &mut self.list {
            let is_own = texture.is_target || !matches!(texture.content, Content::Pictures { .. });
            // A name's number changes when a texture is declared above it.
            let unit = texture.unit.written_number().map_or_else(|| texture.unit.word(), |number| number.to_string());
            let place = is_own
                .then(|| (unit.clone(), *occurrences.entry((unit, texture.kind)).and_modify(|n| *n += 1).or_default()));
            texture.identity =
                digest((texture.identity, texture.kind, texture.format, place, texture.uses_levels() && !is_own));
        }
        self.list
    }

    fn add(&mut self, blank: Texture, (content, _, key): Made, options: &TextureOptions) -> Result<(), Diagnostic> {
        let mut texture =
            Texture { identity: key, content, resizing: options.resizing, is_flipped: options.flip, ..blank };
        let is_empty = matches!(texture.content, Content::Zero);
        let format = match &texture.content {
            Content::Pictures { faces, .. } if faces.iter().any(|face| face.is_float()) => Format::Rgba32f,
            Content::Clip { clip, .. } if clip.is_float => Format::Rgba32f,
            Content::Keyboard | Content::Sound(_, SoundRows { only: None, .. }) => Format::R8,
            _ => Format::Rgba8,
        };
        texture.format = options.format.unwrap_or(format);
        texture.sampling = match &texture.content {
            Content::Keyboard => Sampling::new(Filter::Nearest, Wrap::Clamp),
            Content::Pictures { .. } | Content::Clip { .. } if texture.kind != Kind::Cube => {
                Sampling::new(Filter::Linear, Wrap::Repeat)
            }
            _ => Sampling::new(Filter::Linear, Wrap::Clamp),
        };
        restyle(&mut texture.sampling, options);
        if is_empty || self.counted.insert(digest((key, texture.format))) {
            let least_size = if let Extent::Fixed(size) = texture.extent { size } else { [1; 3] };
            self.memory = self.memory.saturating_add(texture.bytes(least_size));
        }
        let span = texture.span.clone();
        let is_bad_depth = texture.format == Format::Depth && (!is_empty || texture.kind != Kind::Flat);
        self.has_own_format.extend(options.format.map(|_| self.list.len()));
        self.bound.insert((texture.unit.number, texture.kind), self.list.len());
        if let Some(name) = texture.unit.name.clone().filter(|_| texture.unit.number != NO_UNIT) {
            self.names.insert(name, texture.unit.clone());
        }
        self.list.push(texture);
        if is_bad_depth {
            Err(Diagnostic::error(&span, "only an empty 2D texture can have `format=depth`"))
        } else if self.memory > limits::TEXTURE_MEMORY {
            let (needed, limit) = (limits::mebibytes(self.memory), limits::mebibytes(limits::TEXTURE_MEMORY));
            Err(Diagnostic::error(
                &span,
                format!("the scene's textures need {needed} by this line, and the limit is {limit}"),
            ))
        } else {
            Ok(())
        }
    }

    /// A summed-area table's unit need not be declared, nor given its format.
    fn prepare_table(&mut self, from: &Unit, to: &Unit, span: &Span) -> Result<(), Diagnostic> {
        let extent = self.list[self.require(from, span)?].extent.clone();
        match self.on(to.number, Kind::Flat) {
            Some(id) if !self.has_own_format.contains(&id) && from.number != to.number => {
                self.list[id].format = Format::Rgba32f
            }
            Some(_) => {}
            None => {
                let options = TextureOptions { format: Some(Format::Rgba32f), ..TextureOptions::default() };
                self.add(blank("", span, to, Kind::Flat, extent.clone()), (Content::Zero, extent, 0), &options)?;
            }
        }
        Ok(())
    }
}

fn blank(file_name: &str, span: &Span, unit: &Unit, kind: Kind, extent: Extent) -> Texture {
    Texture {
        identity: 0,
        name: match &unit.name {
            Some(name) => name.to_string(),
            None if file_name.is_empty() => unit.to_string(),
            None => file_name.rsplit(['/', '\\']).next().unwrap_or(file_name).to_owned(),
        },
        span: span.origin(),
        unit: unit.clone(),
        kind,
        extent,
        format: Format::Rgba8,
        sampling: Sampling::new(Filter::Linear, Wrap::Clamp),
        is_read_with_levels: false,
        resizing: None,
        content: Content::Zero,
        is_flipped: false,
        is_replaced: false,
        is_target: false,
        keeps_depth: false,
        holds_history: false,
        can_coarsen: false,
    }
}

fn restyle(sampling: &mut Sampling, options: &TextureOptions) {
    // Anisotropy does nothing without mip levels.
    let implied = options.anisotropy.filter(|&samples| samples > 1).map(|_| Filter::Trilinear);
    sampling.filter = options.filter.or(implied).unwrap_or(sampling.filter);
    sampling.wrap = options.wrap.unwrap_or(sampling.wrap);
    sampling.anisotropy = options.anisotropy.unwrap_or(sampling.anisotropy);
}
