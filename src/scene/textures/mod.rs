//! The script's textures, and which of them each unit holds at each line.

mod contents;
mod moving;

use super::{Content, Extent, Texture, TextureId};
use crate::diagnostic::{Diagnostic, Report};
use crate::digest::{Digest, digest};
use crate::limits;
use crate::picture::{Filter, Format, Kind, Sampling, Wrap, noise};
use crate::script::{self, Command, Statement, TextureOptions};
use crate::source::{self, Files, Source, Span};
use contents::{Role, generated_noise, still};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Textures {
    pub list: Vec<Texture>,
    /// Starts as the units stand at the end of the script, which is what glman's second frame sees.
    bound: HashMap<(u32, Kind), TextureId>,
    /// The texture that each statement binds, by statement number.
    declared: HashMap<usize, TextureId>,
    has_own_format: HashSet<TextureId>,
    noise_sides: HashMap<Kind, u32>,
    counted: HashSet<Digest>,
    memory: u64,
}

type Made = (Content, Extent, Digest);

impl Textures {
    /// Loads every texture before any draw is planned, since `Nearest` and `level=` reach back.
    pub fn declare(script: &Arc<Source>, statements: &[Statement], files: &mut Files, report: &mut Report) -> Self {
        let mut textures = Self::default();
        let screen = blank("screen", &script.span(0..0), u32::MAX, Kind::Flat, Extent::Window(1.0));
        textures.list.push(Texture { is_target: true, ..screen });
        for (number, Statement { command, span }) in statements.iter().enumerate() {
            let count = textures.list.len();
            let result = match command {
                Command::Texture { unit, content, options, .. } if options.level > 0 => {
                    textures.add_level(*unit, content, options, span, files, report)
                }
                Command::Texture { unit, kind, content, options } => {
                    let made = textures.make(*kind, content, options, span, files, report);
                    // A stand-in keeps one bad file from being reported again at every use.
                    let made = report.take(made).unwrap_or((Content::Zero, Extent::Fixed([1; 3]), 0));
                    let name = if let script::Content::Files(names) = content { names[0].name.as_str() } else { "" };
                    textures.add(blank(name, span, *unit, *kind, made.1), made, options)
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
                Command::SummedArea { from, to } => textures.prepare_table(*from, *to, span),
                _ => Ok(()),
            };
            report.take(result);
            textures.declared.extend((textures.list.len() > count).then_some((number, count)));
        }
        textures
    }

    /// Binds what statement `number` declares, if anything.
    pub fn reach(&mut self, number: usize) {
        self.bound.extend(self.declared.get(&number).map(|&id| ((self.list[id].unit, self.list[id].kind), id)));
    }

    pub fn on(&self, unit: u32, kind: Kind) -> Option<TextureId> {
        self.bound.get(&(unit, kind)).copied()
    }

    /// The 2D texture that a command needs to find on `unit`.
    pub fn require(&self, unit: u32, span: &Span) -> Result<TextureId, Diagnostic> {
        self.on(unit, Kind::Flat).ok_or_else(|| match Kind::ALL.into_iter().find_map(|kind| self.on(unit, kind)) {
            Some(other) => Diagnostic::error(
                span,
                format!("unit {unit} holds a {}, and a 2D texture is needed", self.list[other].kind.name()),
            )
            .related(&self.list[other].span, "declared here"),
            None => Diagnostic::error(span, format!("unit {unit} holds no texture"))
                .hint(format!("declare one first, as in `Texture2D {unit} 512 512` or `Texture2D {unit} window`")),
        })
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
            let extent = made.1;
            report.take(self.add(blank("noise", span, unit, kind, extent), made, &TextureOptions::default()));
        }
        self.on(unit, kind)
    }

    /// Two targets are two textures even if they start alike; files that are only read can share one.
    pub fn finish(mut self) -> Vec<Texture> {
        let mut occurrences: HashMap<(u32, Kind), u32> = HashMap::new();
        for texture in &mut self.list {
            let is_own = texture.is_target || !matches!(texture.content, Content::Pictures { .. });
            let place = is_own.then(|| {
                (texture.unit, *occurrences.entry((texture.unit, texture.kind)).and_modify(|n| *n += 1).or_default())
            });
            texture.identity = digest((
                texture.identity,
                texture.kind,
                texture.format,
                place,
                texture.sampling.uses_levels() && !is_own,
            ));
        }
        self.list
    }

    fn add(&mut self, blank: Texture, (content, _, key): Made, options: &TextureOptions) -> Result<(), Diagnostic> {
        let mut texture = Texture { identity: key, content, ..blank };
        let is_empty = matches!(texture.content, Content::Zero);
        let is_float = match &texture.content {
            Content::Zero => false,
            Content::Pictures { faces, .. } => faces.iter().any(|face| face.is_float()),
            Content::Clip { clip, .. } => clip.is_float,
        };
        texture.format = options.format.unwrap_or(if is_float { Format::Rgba32f } else { Format::Rgba8 });
        texture.sampling.wrap = if is_empty || texture.kind == Kind::Cube { Wrap::Clamp } else { Wrap::Repeat };
        restyle(&mut texture.sampling, options);
        if is_empty || self.counted.insert(digest((key, texture.format))) {
            self.memory = self.memory.saturating_add(texture.bytes([1, 1]));
        }
        let span = texture.span.clone();
        let is_bad_depth = texture.format == Format::Depth && (!is_empty || texture.kind != Kind::Flat);
        self.has_own_format.extend(options.format.map(|_| self.list.len()));
        self.bound.insert((texture.unit, texture.kind), self.list.len());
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
    fn prepare_table(&mut self, from: u32, to: u32, span: &Span) -> Result<(), Diagnostic> {
        let extent = self.list[self.require(from, span)?].extent;
        match self.on(to, Kind::Flat) {
            Some(id) if !self.has_own_format.contains(&id) && from != to => self.list[id].format = Format::Rgba32f,
            Some(_) => {}
            None => {
                let options = TextureOptions { format: Some(Format::Rgba32f), ..TextureOptions::default() };
                self.add(blank("", span, to, Kind::Flat, extent), (Content::Zero, extent, 0), &options)?;
            }
        }
        Ok(())
    }
}

fn blank(name: &str, span: &Span, unit: u32, kind: Kind, extent: Extent) -> Texture {
    Texture {
        identity: 0,
        name: if name.is_empty() {
            format!("unit {unit}")
        } else {
            name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned()
        },
        span: span.clone(),
        unit,
        kind,
        extent,
        format: Format::Rgba8,
        sampling: Sampling::new(Filter::Linear, Wrap::Clamp),
        content: Content::Zero,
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
