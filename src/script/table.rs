//! Every command. This table feeds the parser, the hints, the editors and the reference page.

use super::arguments::{Arguments, Build, Spec};
use super::builders::*;
use super::items::Parsed;
use super::{Capability, Command, ModelForm, RawMode, options, uniforms};
use crate::base::{BlendFactor, Stage, limits};
use crate::mesh::{Axis, Primitive, Shape};
use crate::picture::{Filter, Kind, Wrap};
use glam::Mat4;

pub fn find(name: &str) -> Option<&'static Spec> {
    COMMANDS.iter().find(|spec| spec.names().any(|known| known.eq_ignore_ascii_case(name)))
}

/// The fixed words that a command may take.
pub fn keywords_of(spec: &Spec) -> Vec<String> {
    fn names<T>(choices: &[(&str, T)]) -> Vec<String> {
        choices.iter().map(|(name, _)| (*name).to_owned()).collect()
    }
    match spec.names().next().unwrap_or_default() {
        "Enable" | "Disable" => names(CAPABILITIES),
        "BlendFunc" => names(FACTORS),
        "glBegin" => names(RAW_MODES),
        "DrawArrays" => names(&native_modes()),
        "Texture2D" => [options::texture_keywords(), vec!["window".into(), "input".into()]].concat(),
        "Texture3D" | "CubeMap" => options::texture_keywords(),
        _ => Vec::new(),
    }
}

const fn spec(names: &'static str, parameters: &'static str, summary: &'static str, build: Build) -> Spec {
    Spec { names, parameters, summary, build }
}

#[rustfmt::skip]
pub const COMMANDS: &[Spec] = &[
    spec("WindowSize", "width=600 height=600", "The default size of a render, and the shape of the picture in the window", window_size),
    spec("Perspective Persp", "degrees=50", "A perspective projection that sees from 0.1 to 1000", perspective),
    spec("Ortho", "left=-3 right=3 bottom=-3 top=3", "A parallel projection that sees in front of and behind the eye", ortho),
    spec("LookAt", "ex ey ez cx cy cz ux uy uz", "Replaces the view: eye, centre, up", look_at),

    spec("Translate", "x=0 y=0 z=0", "Moves what follows", |a| Ok(Command::Transform(Mat4::from_translation(a.numbers([0.0; 3])?.into())))),
    spec("Rotate", "degrees=0 x=0 y=0 z=1", "Turns what follows about an axis", rotate),
    spec("Scale", "x=1 y z", "Scales what follows; one number scales evenly", scale),
    spec("PushMatrix TransformBegin", "", "Saves the current matrix", |_| Ok(Command::PushMatrix)),
    spec("PopMatrix TransformEnd", "", "Restores the saved matrix", |_| Ok(Command::PopMatrix)),
    spec("TextureMatrix", "", "Sends later transforms to `gl_TextureMatrix[0]`", |_| Ok(Command::TextureMatrix)),
    spec("ModelViewMatrix", "", "Sends later transforms to the model again", |_| Ok(Command::ModelViewMatrix)),

    spec("FullscreenQuad", "", "Covers the target exactly, with no camera, depth test or blending", |_| Ok(Command::FullscreenQuad)),
    spec("QuadXY", "z=0 size=1 nx=1 ny=1", "A grid from -size to size, facing +Z", |a| quad(a, Axis::Z)),
    spec("QuadXZ", "y=0 size=1 nx=1 nz=1", "The same, facing +Y", |a| quad(a, Axis::Y)),
    spec("QuadYZ", "x=0 size=1 ny=1 nz=1", "The same, facing +X", |a| quad(a, Axis::X)),
    spec("DiskXY", "z=0 radius=1 slices=60 rings=10", "A disk facing +Z", |a| shape(Shape::Disk { z: a.number(0.0)?, radius: a.number(1.0)?, slices: a.divisions(60, 3)?, rings: a.divisions(10, 1)? }, a)),
    spec("QuadBox", "count=10", "A stack of quads from -1 to 1, with 3D texture coordinates", |a| shape(Shape::QuadBox(a.divisions(10, 1)?), a)),
    spec("Sphere WireSphere", "radius=1 slices=60 stacks=60", "A sphere with its poles on Y", |a| shape(Shape::Sphere { radius: a.number(1.0)?, slices: a.divisions(60, 3)?, stacks: a.divisions(60, 2)? }, a)),
    spec("Box Cube WireBox WireCube", "dx=2 dy=2 dz=2", "A box about the origin", |a| shape(Shape::Box(a.numbers([2.0; 3])?), a)),
    spec("Cylinder WireCylinder", "radius=1 height=1", "An open tube from the origin up Y", |a| shape(Shape::Cylinder { radius: a.number(1.0)?, height: a.number(1.0)? }, a)),
    spec("Cone WireCone", "radius=1 height=1", "A cone from the origin up Y", |a| shape(Shape::Cone { radius: a.number(1.0)?, height: a.number(1.0)? }, a)),
    spec("Torus WireTorus", "outer=1 inner=.5 sides=20 rings=40", "A ring about Z; the radii come in either order", |a| shape(Shape::Torus { radii: a.numbers([1.0, 0.5])?, sides: a.divisions(20, 3)?, rings: a.divisions(40, 3)? }, a)),
    spec("Teapot WireTeapot", "", "Newell's teapot, Y up, at GLUT's size 1", |a| shape(Shape::Teapot, a)),
    spec("Soccerball", "radius=1", "12 pentagons and 20 hexagons, numbered by the uniform `FaceIndex`", |a| shape(Shape::Soccerball(a.number(1.0)?), a)),
    spec("Xarrow", "slices=100", "An arrow from 0 to 1 along X", |a| shape(Shape::Arrow(a.divisions(100, 2)?), a)),
    spec("PointCloud", "nx=10 ny=10 nz=10", "A lattice of points from -1 to 1", |a| cloud(a, false)),
    spec("JitterCloud", "nx=10 ny=10 nz=10", "The same, with each point moved a little", |a| cloud(a, true)),

    spec("Model Obj ObjPatch", "file", "An OBJ, PLY, STL or glTF model, at its own size", |a| model(a, ModelForm::Solid)),
    spec("WireModel WireObj", "file", "Its edges", |a| model(a, ModelForm::Wire)),
    spec("ModelAdj ObjAdj", "file", "Its triangles with adjacency", |a| model(a, ModelForm::Adjacency)),
    spec("Shp", "file", "The points and outlines of an ESRI shapefile", |a| model(a, ModelForm::Shapefile)),
    spec("LinesAdjacency", "[x y z] [x y z] [x y z] [x y z]", "One line with adjacency", |a| vertices(a, Primitive::LinesAdjacency, 4)),
    spec("Triangles", "[x y z] [x y z] [x y z]", "One triangle", |a| vertices(a, Primitive::Triangles, 3)),
    spec("glBegin", "mode", "Starts a list of vertices, such as `gl_triangles` or `gl_patches`", |a| Ok(Command::Begin(a.keyword("a primitive", RAW_MODES)?))),
    spec("glVertex", "x=0 y=0 z=0 w=1", "Adds a vertex in the current `Color`", |a| Ok(Command::Vertex(a.numbers([0.0, 0.0, 0.0, 1.0])?.into()))),
    spec("glEnd", "", "Draws the list", |_| Ok(Command::EndVertices)),
    spec("DrawArrays", "mode count", "Draws that many vertices with no mesh, for a shader that places them by `gl_VertexID`", draw_arrays),
    spec("Instances", "count=1", "Draws each later shape that many times, numbered by `gl_InstanceID`", |a| Ok(Command::Instances(a.whole_or(1, "a count", 1..=limits::VERTICES as u32)?))),
    spec("NumPatchVertices", "count", "Vertices in each patch", |a| Ok(Command::PatchVertices(a.whole("a vertex count", 1..=32)?))),

    spec("Texture2D", "unit (file | width height | window scale=1 | input) options", "A picture, a clip, an empty target, or a picture for the user to supply", |a| options::texture(a, Kind::Flat)),
    spec("Texture3D", "unit (file | width height depth) options", "A raw or empty volume", |a| options::texture(a, Kind::Volume)),
    spec("CubeMap", "unit (file | +x -x +y -y +z -z | side) options", "A cube map from a panorama, a cross or six faces, or an empty one", |a| options::texture(a, Kind::Cube)),
    spec("KeyboardTexture", "unit options", "The keys that are down, just pressed and toggled", options::keyboard),
    spec("SoundTexture", "unit file options", "Plays a sound file, and holds its spectrum and wave; with no file, silence", options::sound),
    spec("StorageBuffer", "unit rows file", "Memory for a `buffer` block or atomic counters, zero or filled from a file", options::storage_buffer),
    spec("ResetBuffer", "unit", "Puts it back as it started", |a| Ok(Command::ResetBuffer(a.unit()?))),
    spec("Noise2D", "size=64", "The size of `Noise2`", |a| Ok(Command::Noise(Kind::Flat, a.whole_or(64, "a size", 1..=limits::FLAT_NOISE_SIDE)?))),
    spec("Noise3D", "size=64", "The size of `Noise3`", |a| Ok(Command::Noise(Kind::Volume, a.whole_or(64, "a size", 1..=limits::NOISE_SIDE)?))),
    spec("Linear", "", "Filters the last texture linearly", |_| sampling(Some(Filter::Linear), None)),
    spec("Nearest", "", "Leaves the last texture unfiltered", |_| sampling(Some(Filter::Nearest), None)),
    spec("Clamp", "", "Clamps the last texture at its edges", |_| sampling(None, Some(Wrap::Clamp))),

    spec("Vertex", "file", "Sets the vertex shader; with no file, unsets it", |a| shader(a, Stage::Vertex)),
    spec("TessControl", "file", "The same for tessellation control", |a| shader(a, Stage::TessControl)),
    spec("TessEvaluation", "file", "The same for tessellation evaluation", |a| shader(a, Stage::TessEvaluation)),
    spec("Geometry", "file", "The same for the geometry shader", |a| shader(a, Stage::Geometry)),
    spec("Fragment", "file entry=function opaque=false", "The same for the fragment shader", options::fragment),
    spec("Compute", "file", "Makes the next `Program` a compute program", |a| shader(a, Stage::Compute)),
    spec("Common", "file", "Adds code that each shader of later programs starts with; with no file, removes it all", |a| Ok(Command::Common(a.file_if_any()?))),
    spec("Define", "name value=1", "Defines a macro for later programs", define),
    spec("Undefine", "name", "Removes it", |a| Ok(Command::Define(macro_name(a)?, None))),
    spec("GeometryInput", "primitive", "The input of a geometry shader that declares none", |a| Ok(Command::GeometryInput(layout(a, &["points", "lines", "lines_adjacency", "triangles", "triangles_adjacency"])?))),
    spec("GeometryOutput", "primitive", "The output of a geometry shader that declares none", |a| Ok(Command::GeometryOutput(layout(a, &["points", "line_strip", "triangle_strip"])?))),
    spec("Gstap", "", "Accepted; `aVertex` and its kin are always available", |_| Ok(Command::Nothing)),
    spec("Program", "name uniforms", "Links the current shaders and draws with them from here on", uniforms::program),
    spec("Controls", "name uniforms", "Later programs share these values, and the controls in their comments, under one heading; with no name, they stop", uniforms::controls),

    spec("RenderToTexture", "units depth=unit", "Starts a pass into textures; with no units, into the screen", options::render_to_texture),
    spec("Background", "r=0 g=0 b=0 a=1", "The colour to clear to", |a| Ok(Command::Background(a.numbers([0.0, 0.0, 0.0, 1.0])?.into()))),
    spec("Clear", "", "Clears the target's colour and depth", |_| Ok(Command::Clear)),
    spec("SwapBuffers", "", "Ends a frame", |_| Ok(Command::SwapBuffers)),
    spec("Animate", "", "Ends a frame and starts over at the top", |_| Ok(Command::Animate)),
    spec("Once", "", "Starts a block that runs at the start, after a reset and when it is edited", |_| Ok(Command::Once)),
    spec("Repeat", "count | formula | <min count max> | name <min count max>", "Starts a block that runs several times a frame", uniforms::repeat),
    spec("End", "", "Ends a block", |_| Ok(Command::End)),
    spec("CopyTexture", "from to", "Copies on the GPU, scaling if the sizes differ", |a| Ok(Command::Copy { from: a.unit()?, to: a.unit()? })),
    spec("SwapTextures", "one other", "Exchanges the contents of two textures that are alike, with no copying", |a| Ok(Command::Swap([a.unit()?, a.unit()?]))),
    spec("SummedAreaTable", "from to", "Fills `to` with the running sums of `from`", |a| Ok(Command::SummedArea { from: a.unit()?, to: a.unit()? })),
    spec("Dispatch", "x=1 y=1 z=1", "Runs the compute program over that many work groups", dispatch),
    spec("SoundTrack", "seconds=180", "Plays the program's `mainSound`", sound_track),

    spec("Color", "r=1 g=1 b=1 a=1", "Sets `gl_Color`", |a| Ok(Command::Color(a.numbers([1.0; 4])?.into()))),
    spec("Flat", "", "Gives each primitive one built-in colour", |_| Ok(Command::Flat(true))),
    spec("Smooth", "", "Blends built-in colours across each primitive", |_| Ok(Command::Flat(false))),
    spec("LineWidth", "pixels=1", "The width of lines", |a| Ok(Command::LineWidth(a.number(1.0)?.clamp(1.0, 255.0)))),
    spec("PointSize", "pixels=1", "The size of points", |a| Ok(Command::PointSize(a.number(1.0)?.clamp(1.0, 255.0)))),
    spec("PointSizeMode", "mode=1", "With 1, the shader sets `gl_PointSize`", |a| Ok(Command::ShaderPointSize(a.number(1.0)? != 0.0))),
    spec("Enable", "feature", "Turns on `blend`, `depth_test`, `cull_face` or `include_once`", |a| Ok(Command::Switch(a.keyword("a feature", CAPABILITIES)?, true))),
    spec("Disable", "feature", "Turns one of them off", |a| Ok(Command::Switch(a.keyword("a feature", CAPABILITIES)?, false))),
    spec("BlendFunc", "source destination", "The blend factors, by GL's names", |a| Ok(Command::BlendFunc([a.keyword("a blend factor", FACTORS)?, a.keyword("a blend factor", FACTORS)?]))),
    spec("Timer", "seconds=10", "The period of the uniform `Timer`", |a| Ok(Command::Timer(a.positive(10.0, "the period")?.into()))),
    spec("MessageBox", "text", "A note shown over the picture", |a| Ok(Command::Message(a.text_from(0)))),
    spec("Title", "text", "The scene's name, shown in the window", |a| Ok(Command::Title(a.text_from(0)))),
    spec("Author", "text", "Who made it, shown beside the title", |a| Ok(Command::Author(a.text_from(0)))),
    spec("Verbose", "", "Accepted; problems are always reported", |a| { a.take_all(); Ok(Command::Nothing) }),
];

const CAPABILITIES: &[(&str, Capability)] = &[
    ("blend", Capability::Blend),
    ("depth_test", Capability::DepthTest),
    ("cull_face", Capability::CullFace),
    ("include_once", Capability::IncludeOnce),
];

/// Those that core GL draws itself.
fn native_modes() -> Vec<(&'static str, Primitive)> {
    let native = |&(name, mode): &(&'static str, RawMode)| {
        if let RawMode::Native(primitive) = mode { Some((name, primitive)) } else { None }
    };
    RAW_MODES.iter().filter_map(native).collect()
}

fn draw_arrays(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let primitive = arguments.keyword("a primitive", &native_modes())?;
    Ok(Command::DrawArrays(primitive, arguments.whole("a vertex count", 1..=limits::VERTICES as u32)?))
}

const FACTORS: &[(&str, BlendFactor)] = &[
    ("zero", BlendFactor::Zero),
    ("one", BlendFactor::One),
    ("src_color", BlendFactor::SrcColor),
    ("one_minus_src_color", BlendFactor::OneMinusSrcColor),
    ("dst_color", BlendFactor::DstColor),
    ("one_minus_dst_color", BlendFactor::OneMinusDstColor),
    ("src_alpha", BlendFactor::SrcAlpha),
    ("one_minus_src_alpha", BlendFactor::OneMinusSrcAlpha),
    ("dst_alpha", BlendFactor::DstAlpha),
    ("one_minus_dst_alpha", BlendFactor::OneMinusDstAlpha),
    ("src_alpha_saturate", BlendFactor::SrcAlphaSaturate),
];

const RAW_MODES: &[(&str, RawMode)] = &[
    ("points", RawMode::Native(Primitive::Points)),
    ("lines", RawMode::Native(Primitive::Lines)),
    ("line_strip", RawMode::Native(Primitive::LineStrip)),
    ("line_loop", RawMode::Native(Primitive::LineLoop)),
    ("lines_adjacency", RawMode::Native(Primitive::LinesAdjacency)),
    ("line_strip_adjacency", RawMode::Native(Primitive::LineStripAdjacency)),
    ("triangles", RawMode::Native(Primitive::Triangles)),
    ("triangle_strip", RawMode::Native(Primitive::TriangleStrip)),
    ("triangle_fan", RawMode::Native(Primitive::TriangleFan)),
    ("triangles_adjacency", RawMode::Native(Primitive::TrianglesAdjacency)),
    ("triangle_strip_adjacency", RawMode::Native(Primitive::TriangleStripAdjacency)),
    ("polygon", RawMode::Native(Primitive::TriangleFan)),
    ("patches", RawMode::Native(Primitive::Patches)),
    ("quads", RawMode::Quads),
    ("quad_strip", RawMode::QuadStrip),
];
