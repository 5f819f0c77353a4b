//! What a line of a script says.

use super::{Formula, Uniform, Unit};
use crate::base::{BlendFactor, Stage};
use crate::glsl::Calling;
use crate::mesh::{Primitive, Shape};
use crate::picture::{Filter, Format, Kind, Wrap};
use crate::source::Span;
use glam::{Mat4, Vec3, Vec4};
use std::sync::Arc;

#[derive(Debug)]
pub enum Command {
    WindowSize([u32; 2]),
    Projection(Projection),
    LookAt {
        eye: Vec3,
        center: Vec3,
        up: Vec3,
    },
    Transform(Mat4),
    PushMatrix,
    PopMatrix,
    TextureMatrix,
    ModelViewMatrix,

    Shape {
        shape: Shape,
        wire: bool,
    },
    FullscreenQuad,
    Model {
        file: FileName,
        form: ModelForm,
    },
    Vertices(Primitive, Vec<Vec4>),
    Begin(RawMode),
    Vertex(Vec4),
    EndVertices,
    PatchVertices(u32),
    /// With no mesh, and this many vertices.
    DrawArrays(Primitive, u32),
    Instances(u32),

    Texture {
        unit: Unit,
        kind: Kind,
        content: Content,
        options: TextureOptions,
    },
    Noise(Kind, u32),
    StorageBuffer {
        unit: Unit,
        /// The length of its block's last array, if the shader leaves that open.
        rows: Option<u32>,
        file: Option<FileName>,
    },
    ResetBuffer(Unit),
    /// `Linear`, `Nearest` and `Clamp`, which change the last texture.
    Sampling(TextureOptions),

    Shader(Stage, Option<FileName>),
    Fragment(Option<FileName>, Calling),
    /// Code for the later programs' shaders to start with. None takes all of it away.
    Common(Option<FileName>),
    /// With no value, `Undefine`.
    Define(String, Option<String>),
    GeometryInput(&'static str),
    GeometryOutput(&'static str),
    Program {
        name: String,
        uniforms: Vec<Uniform>,
    },
    /// A heading and values that later programs share. None ends that.
    Controls(Option<(String, Vec<Uniform>)>),

    RenderTo {
        colors: Vec<Unit>,
        depth: Option<Unit>,
    },
    Background(Vec4),
    Clear,
    SwapBuffers,
    Animate,
    Once,
    Repeat(Box<Uniform>),
    End,
    Copy {
        from: Unit,
        to: Unit,
    },
    SummedArea {
        from: Unit,
        to: Unit,
    },
    Swap([Unit; 2]),
    Dispatch([u32; 3]),
    /// With its length in seconds.
    SoundTrack(f64),

    Color(Vec4),
    Flat(bool),
    LineWidth(f32),
    PointSize(f32),
    ShaderPointSize(bool),
    Timer(f64),
    Switch(Capability, bool),
    BlendFunc([BlendFactor; 2]),
    Message(String),
    Title(String),
    Author(String),
    /// Accepted for glman's sake, with nothing left to do.
    Nothing,
    /// A line that has been reported as wrong.
    Invalid,
}

#[derive(Debug, Clone, Copy)]
pub enum Projection {
    /// The field of view, in degrees.
    Perspective(f32),
    /// Left, right, bottom, top.
    Ortho([f32; 4]),
}

#[derive(Debug, Clone)]
pub struct FileName {
    pub name: String,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum ModelForm {
    Solid,
    Wire,
    Adjacency,
    Shapefile,
}

/// The argument of `glBegin`.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum RawMode {
    Native(Primitive),
    Quads,
    QuadStrip,
}

#[derive(Debug)]
pub enum Content {
    /// One file, or six for a cube map.
    Files(Vec<FileName>),
    Empty([u32; 3]),
    /// The output size times this scale.
    Window(f32),
    Computed(Arc<[Formula; 2]>),
    /// A picture or clip that the user supplies. The span is that of the word `input`.
    Input(Span),
    Keyboard,
    /// Silence, if there is no file.
    Sound(Option<FileName>, SoundRows),
}

/// What the rows of a sound texture hold.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub struct SoundRows {
    /// None for the spectrum and then the wave, of both sides together. Otherwise it has a row for each side.
    pub only: Option<SoundView>,
    pub width: u32,
}

impl Default for SoundRows {
    fn default() -> Self {
        Self { only: None, width: crate::sound::BINS as u32 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum SoundView {
    Spectrum,
    Wave,
}

impl Content {
    pub fn is_unfed(&self) -> bool {
        matches!(self, Self::Input(_) | Self::Sound(None, _))
    }
}

#[derive(Debug, Clone, Default)]
pub struct TextureOptions {
    pub format: Option<Format>,
    pub filter: Option<Filter>,
    pub wrap: Option<Wrap>,
    pub anisotropy: Option<u32>,
    pub flip: bool,
    pub level: u32,
    pub fps: Option<f64>,
    pub resizing: Option<Resizing>,
    pub sound: SoundRows,
}

/// What becomes of a target's contents when its size changes.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum Resizing {
    Stretch,
    /// Each texel stays where it is, counted from the bottom left.
    Keep,
}

#[derive(Debug, Clone, Copy)]
pub enum Capability {
    Blend,
    DepthTest,
    CullFace,
    IncludeOnce,
}
