//! A scene as plain data: what to draw, with what, in which order.

use super::{Automatic, Buffer, BufferId, BufferUse, Lens};
use crate::base::digest::{Digest, bits, digest};
use crate::base::{BlendFactor, Type};
use crate::diagnostic::Diagnostic;
use crate::files::Texts;
use crate::glsl::{Opaque, Request, Translation};
use crate::mesh::{Mesh, Primitive};
use crate::picture::clip::Clip;
use crate::picture::{Format, Kind, Picture, Sampling};
use crate::script::{Formula, Resizing, Setting, SoundRows, Unit, Widget};
use crate::sound::Track;
use crate::source::Span;
use glam::{Mat4, Vec4};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

/// An index into [`Plan::textures`].
pub type TextureId = usize;
/// The picture itself is a texture like any other.
pub const SCREEN: TextureId = 0;

#[derive(Debug)]
pub struct Plan {
    /// From `WindowSize`, or from the picture that a filter is given.
    pub size: Option<[u32; 2]>,
    /// The script's first view, for the draws that have none of their own.
    pub lens: Lens,
    pub textures: Vec<Texture>,
    pub buffers: Vec<Buffer>,
    /// Every program, drawn with or not, and the line that links it.
    pub programs: Vec<(Arc<Translation>, Span)>,
    /// What each program was to be made from, even one that could not be.
    pub requests: Vec<(Request, Span)>,
    pub texts: Texts,
    pub parameters: Vec<Parameter>,
    pub passes: Vec<Pass>,
    /// Never empty.
    pub frames: Vec<Frame>,
    pub messages: Vec<String>,
    pub title: Option<String>,
    pub author: Option<String>,
    pub inputs: Vec<Input>,
    pub fed_samplers: Vec<FedSampler>,
    pub sound_track: Option<SoundTrack>,
    /// After its last frame it starts over, rather than staying there.
    pub loops: bool,
    /// It changes by itself.
    pub animated: bool,
    /// A frame depends on the frames before it.
    pub has_history: bool,
    pub reads_pointer: bool,
    pub reads_keyboard: bool,
}

/// A place for a file of the user's.
#[derive(Debug)]
pub struct Input {
    /// As `--texture` takes it.
    pub name: String,
    pub label: Option<String>,
    /// None for a sampler that reads an empty unit.
    pub texture: Option<TextureId>,
    pub file: Option<PathBuf>,
}

/// A sampler of one program, which reads a file of the user's in place of what the script gives it.
#[derive(Debug)]
pub struct FedSampler {
    pub name: String,
    pub program: Span,
    /// Where its unit is given, if it is.
    pub given_at: Option<Span>,
    pub texture: TextureId,
    pub file: PathBuf,
}

/// A pass that belongs to no frame. Each time that it runs, it draws the next [`SoundTrack::BLOCK`] samples.
#[derive(Debug, Clone, Copy)]
pub struct SoundTrack {
    pub pass: usize,
    pub seconds: f64,
}

impl SoundTrack {
    pub const SIDE: u32 = 512;
    pub const BLOCK: u64 = (Self::SIDE * Self::SIDE) as u64;
}

impl Plan {
    pub fn frame(&self, number: u64) -> &Frame {
        let count = self.frames.len() as u64;
        &self.frames[if self.loops { number % count } else { number.min(count - 1) } as usize]
    }

    pub fn controls(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.widget().is_some() && !parameter.is_repeat)
    }

    pub fn has_camera(&self) -> bool {
        self.passes.iter().any(Pass::has_camera)
    }

    /// The texture that a unit, by name or number, holds at the end of the script; a 2D one if it holds several kinds.
    pub fn texture_on(&self, unit: &str) -> Option<TextureId> {
        let on_unit = (1..self.textures.len()).filter(|&id| self.textures[id].unit.is_called(unit));
        on_unit.max_by_key(|&id| self.textures[id].kind == Kind::Flat)
    }

    /// The sound files that are heard, each once.
    pub fn tracks(&self) -> Vec<Arc<Track>> {
        let mut tracks: Vec<Arc<Track>> = Vec::new();
        for texture in self.textures.iter().filter(|texture| !texture.is_replaced) {
            if let Content::Sound(Some(track), _) = &texture.content
                && !tracks.iter().any(|known| Arc::ptr_eq(known, track))
            {
                tracks.push(track.clone());
            }
        }
        tracks
    }

    pub fn has_sound(&self) -> bool {
        self.sound_track.is_some() || !self.tracks().is_empty()
    }
}

#[derive(Debug, Default)]
pub struct Frame {
    pub steps: Vec<Step>,
    /// Every pass in the steps, once, in order.
    pub passes: Vec<usize>,
}

#[derive(Debug)]
pub enum Step {
    Pass(usize),
    /// Runs when no block with this key has.
    Once {
        key: Digest,
        steps: Vec<Step>,
    },
    /// `count` indexes the parameters.
    Repeat {
        count: usize,
        steps: Vec<Step>,
    },
}

#[derive(Debug)]
pub struct Pass {
    pub name: String,
    pub span: Span,
    pub work: Work,
    /// Covers everything that shapes its result, other than values and the contents of textures.
    pub key: Digest,
    pub reads: Vec<TextureId>,
    pub writes: Vec<TextureId>,
    pub buffers_read: Vec<BufferId>,
    pub buffers_written: Vec<BufferId>,
    /// Nothing that its outputs held before survives.
    pub overwrites: bool,
    pub runs_once: bool,
    /// It is in a `Repeat` that can be set to zero.
    pub optional: bool,
    /// Later frames depend on it.
    pub feeds_history: bool,
    /// Running it again would advance a simulation.
    pub advances: bool,
    /// It advances, and a later pass of its frame draws over it, so its result cannot be had again while paused.
    pub is_fleeting: bool,
    /// The mouse camera moves it, unless the user says otherwise.
    pub follows_camera: bool,
}

impl Pass {
    pub fn draws(&self) -> &[Draw] {
        if let Work::Raster(raster) = &self.work { &raster.draws } else { &[] }
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let dispatched = if let Work::Dispatch { call, .. } = &self.work { Some(call) } else { None };
        self.draws().iter().map(|draw| &draw.call).chain(dispatched)
    }

    /// A pass into a cube map makes its draws once for each.
    pub fn faces(&self) -> u32 {
        if matches!(&self.work, Work::Raster(raster) if raster.is_cube) { 6 } else { 1 }
    }

    /// Whether it draws a shape, as opposed to only full-screen quads.
    pub fn has_camera(&self) -> bool {
        self.draws().iter().any(|draw| draw.lens.is_some())
    }

    pub fn draws_points(&self) -> bool {
        self.draws().iter().any(Draw::makes_points)
    }

    pub fn is_on_screen(&self) -> bool {
        self.writes.first() == Some(&SCREEN)
    }
}

#[derive(Debug)]
pub enum Work {
    Raster(Raster),
    Copy { from: TextureId, to: TextureId },
    SummedArea { from: TextureId, to: TextureId },
    Swap([TextureId; 2]),
    ResetBuffer(BufferId),
    Dispatch { call: Call, groups: [u32; 3] },
}

#[derive(Debug)]
pub struct Raster {
    pub colors: Vec<TextureId>,
    pub is_cube: bool,
    pub depth: Depth,
    /// It carries on from the depth that an earlier pass of the frame left, if that pass ran.
    pub resumes_depth: bool,
    pub clear: Option<Vec4>,
    pub draws: Vec<Draw>,
}

impl Raster {
    /// The texture that its depth belongs to.
    pub fn depth_owner(&self) -> TextureId {
        if let Depth::Texture(id) = self.depth { id } else { self.colors[0] }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum Depth {
    Unused,
    /// A renderbuffer, shared between targets of one size unless the first keeps its own.
    Buffer,
    Texture(TextureId),
}

#[derive(Debug, Clone)]
pub struct Draw {
    pub call: Call,
    pub geometry: Geometry,
    /// For a mesh with no vertices, the numbers of the vertices.
    pub indices: Range<u32>,
    pub instances: u32,
    pub primitive: Primitive,
    pub patch_vertices: u32,
    /// None for `FullscreenQuad`.
    pub lens: Option<Lens>,
    pub model: Mat4,
    pub texture_matrix: Mat4,
    pub color: Vec4,
    pub state: State,
    pub face_index: u32,
    pub is_flat_quad: bool,
    /// One side of a room of quads around the scene.
    pub is_wall: bool,
    /// Counts the script's shapes, so that one can be picked and moved.
    pub object: usize,
    pub span: Span,
}

impl Draw {
    /// What reaches the rasteriser: `points`, `lines` or `triangles`.
    fn rasterizes(&self) -> &'static str {
        self.call.shaders.layouts.output.unwrap_or(self.primitive.layout())
    }

    pub fn makes_lines(&self) -> bool {
        self.rasterizes().starts_with("lines")
    }

    pub fn makes_points(&self) -> bool {
        self.rasterizes() == "points"
    }
}

#[derive(Debug, Clone)]
pub struct Geometry {
    pub key: Digest,
    pub mesh: Arc<Mesh>,
}

#[derive(Debug, Clone, Copy)]
pub struct State {
    pub blend: Option<[BlendFactor; 2]>,
    /// The script asked for blending by name, so it probably accumulates.
    pub blend_is_explicit: bool,
    pub depth_test: bool,
    pub cull: bool,
    pub line_width: f32,
    /// None when the shader sets it.
    pub point_size: Option<f32>,
}

/// A program with its inputs.
#[derive(Debug, Clone)]
pub struct Call {
    pub name: String,
    pub shaders: Arc<Translation>,
    pub parameters: Range<usize>,
    /// Of the samplers and images that it uses.
    pub bindings: Vec<Binding>,
    /// Of those that it is given and does not use, though it may ask for their sizes.
    pub idle_bindings: Vec<Binding>,
    pub buffers: Vec<BufferUse>,
}

impl Call {
    pub fn texture_of(&self, sampler: &str) -> Option<TextureId> {
        self.bindings.iter().chain(&self.idle_bindings).find(|binding| binding.name == sampler)?.texture
    }

    /// Running it twice is not the same as running it once.
    pub fn stores(&self) -> bool {
        self.buffers.iter().any(|buffer| buffer.writes)
            || self.bindings.iter().any(|binding| matches!(binding.opaque, Opaque::Image { writes: true, .. }))
    }
}

#[derive(Debug, Clone)]
pub struct Binding {
    /// As GL names it: `uImage`, or `uImages[1]`.
    pub name: String,
    pub opaque: Opaque,
    /// None for an empty unit.
    pub texture: Option<TextureId>,
    pub sampling: Sampling,
}

/// A value that can be set: a uniform, or the count of a `Repeat`.
#[derive(Debug)]
pub struct Parameter {
    /// The same across reloads.
    pub key: Digest,
    /// The program's name as written.
    pub program: String,
    /// The same, made unique.
    pub group: String,
    pub name: String,
    pub ty: Option<Type>,
    pub is_array: bool,
    pub used: bool,
    pub setting: Option<Setting>,
    /// What it holds if nothing sets it.
    pub automatic: Option<Automatic>,
    /// The same, for a value that the script works out.
    pub formula: Option<Formula>,
    /// An earlier parameter has its key, and so its control.
    pub is_repeat: bool,
    /// What to say if nothing sets it.
    pub if_unset: Option<Diagnostic>,
    /// The most that it may be set to.
    pub ceiling: Option<f64>,
}

impl Parameter {
    pub fn label(&self) -> &str {
        self.setting.as_ref().and_then(|setting| setting.label.as_deref()).unwrap_or(&self.name)
    }

    pub fn widget(&self) -> Option<&Widget> {
        self.setting.as_ref()?.widget.as_ref()
    }

    pub fn default(&self) -> Option<&[f64]> {
        self.setting.as_ref().map(|setting| setting.value.as_slice())
    }

    /// Changes when an edit of the script changes where its value comes from.
    pub fn recipe(&self) -> Digest {
        let formula = self.formula.as_ref().map(|formula| formula.span.text());
        digest((self.default().map(bits), formula, format!("{:?}", self.automatic)))
    }
}

#[derive(Debug)]
pub struct Texture {
    /// A reload keeps the contents of a texture whose identity is unchanged. Size is no part of it.
    pub identity: Digest,
    pub name: String,
    pub span: Span,
    pub unit: Unit,
    pub kind: Kind,
    pub extent: Extent,
    pub format: Format,
    /// For the uses that do not choose their own.
    pub sampling: Sampling,
    /// Some use of it reads its mip levels.
    pub is_read_with_levels: bool,
    pub resizing: Option<Resizing>,
    pub content: Content,
    pub is_flipped: bool,
    /// Every sampler that would read it has been fed a file instead.
    pub is_replaced: bool,
    pub is_target: bool,
    /// Some pass resumes its depth, so the buffer cannot be shared.
    pub keeps_depth: bool,
    /// What it holds cannot be drawn again from the frame's inputs alone.
    pub holds_history: bool,
    /// It follows the window, and could have fewer texels without any shader noticing more than a blur.
    pub can_coarsen: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Extent {
    Fixed([u32; 3]),
    /// The output size times this scale.
    Window(f32),
    Computed(Arc<[Formula; 2]>),
}

#[derive(Debug)]
pub enum Content {
    Zero,
    /// One picture or six faces, and hand-made mip levels by number.
    Pictures {
        faces: Vec<Arc<Picture>>,
        levels: Vec<(u32, Arc<Picture>)>,
    },
    Clip {
        clip: Arc<Clip>,
        flip: bool,
        rate: Option<f64>,
    },
    Keyboard,
    /// The spectrum and wave of this, or of silence.
    Sound(Option<Arc<Track>>, SoundRows),
}

impl Content {
    pub fn follows_time(&self) -> bool {
        matches!(self, Self::Clip { .. } | Self::Sound(Some(_), _))
    }

    /// Whether it is filled afresh as the scene runs.
    pub fn is_live(&self) -> bool {
        matches!(self, Self::Clip { .. } | Self::Keyboard | Self::Sound(..))
    }
}

impl Texture {
    pub fn uses_levels(&self) -> bool {
        self.is_read_with_levels || self.sampling.uses_levels()
    }

    pub fn follows_window(&self) -> bool {
        !matches!(self.extent, Extent::Fixed(_))
    }

    /// With its mip levels.
    pub fn bytes(&self, size: [u32; 3]) -> u64 {
        let texels = size.iter().fold(1, |count: u64, &side| count.saturating_mul(side.into()));
        let base = texels.saturating_mul(self.format.texel_bytes() * if self.kind == Kind::Cube { 6 } else { 1 });
        if self.uses_levels() { base.saturating_add(base / 3) } else { base }
    }
}
