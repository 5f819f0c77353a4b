//! The flags and their help.

use crate::base::limits;
use crate::export::{Quality, Sweep, parse_frames};
use crate::import::{Define, Feed};
use crate::render::tracing::Spot;
use crate::scene::{Assignment, Options};
use crate::source::bundled;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum, ValueHint, value_parser};
use std::ops::Range;
use std::path::PathBuf;

const EXAMPLES: &str = "Examples:
  glibpad life                                  open a bundled scene
  glibpad ovals.glib                            open your own; it reloads when you save
  glibpad shader.json                           open a shader from Shadertoy
  glibpad blur.frag photo.jpg                   give a shader a picture
  glibpad new waves                             start one in a new folder
  glibpad render ovals.glib -o ovals.png        save a picture, with no display needed
  glibpad check --strict *.glib                 find mistakes
  glibpad trace ovals.glib --at 300,300         see every value that a pixel computes

Exit status: 0 done, 1 the scene is wrong, 2 the call or the machine is.";

const RENDER_EXAMPLES: &str = "Examples:
  glibpad render life -o life.png --frame 200
  glibpad render ovals.glib -o poster.png --size 20000x20000 --supersample 2
  glibpad render plasma.frag -o frames/f_%04d.png --frames 0..120 --size 1280x720
  glibpad render ovals.glib -o ovals.mp4 --frames 0..300 --sweep uTol=0..1
  glibpad render fluid -o velocity.exr --frame 100 --unit velocity
  glibpad render shader.json -o tune.wav";

const TRACE_EXAMPLES: &str = "Examples:
  glibpad trace ovals.glib --at 300,300
  glibpad trace shader.json --at 10,20 --frame 60 --pass 'Buffer A' --format json
  glibpad trace edge-detect --pass Ovals --vertex 12
  glibpad trace particles --invocation 500";

/// An interactive multipass shader playground for glman, Shadertoy, ISF and glslViewer scenes
#[derive(Parser)]
#[command(name = "glibpad", version, after_help = after_help(), args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: Window,
}

fn after_help() -> String {
    let scenes: String =
        bundled::scenes().iter().map(|scene| format!("  {:<20}{}\n", scene.name, scene.summary)).collect();
    format!("Bundled scenes:\n{scenes}\n{EXAMPLES}")
}

#[derive(Args)]
pub struct Window {
    /// A .glib script, a fragment shader, an ISF effect, Shadertoy JSON, a folder, or the name of a bundled scene
    #[arg(value_hint = ValueHint::FilePath)]
    pub scene: Option<PathBuf>,
    /// Pictures, clips or sounds for the scene's unfed inputs, in order; a .vert or a model for a fragment shader
    #[arg(value_name = "PICTURE", value_hint = ValueHint::FilePath)]
    pub pictures: Vec<PathBuf>,
    #[command(flatten)]
    pub given: Given,
    /// Start with a uniform set: 0.5, true, or 1,0.5,0
    #[arg(long, value_name = "[PROGRAM.]NAME=VALUE")]
    pub set: Vec<Assignment>,
    /// Look for saves by polling, for network and WSL mounts
    #[arg(long)]
    pub poll: bool,
}

/// What a scene is given from outside it.
#[derive(Args)]
pub struct Given {
    /// Feed a texture, or a sampler as [PROGRAM.]NAME, a picture, sequence, clip or sound
    #[arg(long, value_name = "NAME=FILE")]
    texture: Vec<Feed>,
    /// The folder that holds Shadertoy's stock media; the window remembers it
    #[arg(long, value_name = "DIR", value_parser = parse_folder, value_hint = ValueHint::DirPath)]
    pub media: Option<PathBuf>,
    /// Which shader of a JSON file that holds many: its number from 1, its id or its title
    #[arg(long, value_name = "WHICH")]
    shader: Option<String>,
    /// Define a macro in every shader
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<Define>,
    /// Look for includes in this folder too
    #[arg(short = 'I', value_name = "DIR", value_parser = parse_folder, value_hint = ValueHint::DirPath)]
    include: Vec<PathBuf>,
}

impl Given {
    pub fn options(&self, files: &[PathBuf]) -> Options {
        let (companions, pictures) = files.iter().cloned().partition(|path| crate::import::is_companion(path));
        Options {
            choice: self.shader.clone(),
            media: self.media.clone().or_else(crate::app::remembered_media),
            feeds: self.texture.clone(),
            pictures,
            companions,
            defines: self.define.clone(),
            include_folders: self.include.clone(),
            loose: None,
        }
    }
}

#[derive(Args)]
pub struct New {
    /// The folder, which also names the script
    pub name: PathBuf,
    /// The scene to start from: a bundled one, or any file that opens
    #[arg(long, value_name = "SCENE", value_hint = ValueHint::FilePath)]
    pub from: Option<PathBuf>,
    /// Pictures or clips for its unfed inputs, which are copied too
    #[arg(value_name = "PICTURE", value_hint = ValueHint::FilePath)]
    pub pictures: Vec<PathBuf>,
    #[command(flatten)]
    pub given: Given,
}

#[derive(Subcommand)]
pub enum Command {
    /// Save pictures or video, with no display needed
    #[command(after_help = RENDER_EXAMPLES)]
    Render(Box<Render>),
    /// Report the mistakes in scenes
    Check(Check),
    /// Print every value that one pixel, vertex or compute invocation works out
    #[command(after_help = TRACE_EXAMPLES)]
    Trace(Box<Trace>),
    /// Serve diagnostics, completion, hover and definitions to an editor, on standard input and output
    Lsp {
        /// Some editors pass this; it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Start a scene in a new folder
    New(New),
    /// Show the graphics driver, and which fast paths are on
    Info,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder, for packaging
    #[command(hide = true)]
    ManPages { folder: PathBuf },
}

#[derive(Args)]
pub struct Render {
    /// A .glib script, a fragment shader, an ISF effect, Shadertoy JSON, a folder, or the name of a bundled scene
    #[arg(value_hint = ValueHint::FilePath)]
    pub scene: PathBuf,
    /// Pictures, clips or sounds for the scene's unfed inputs, in order; a .vert or a model for a fragment shader
    #[arg(value_name = "PICTURE", value_hint = ValueHint::FilePath)]
    pub pictures: Vec<PathBuf>,
    /// .png, .jpg, .bmp, .exr, .tex, dir/f_%04d.png, .mp4, .webm, .gif, .wav, or - for raw RGBA
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// [default: that of a picture that is being filtered, else the script's WindowSize, else 600x600]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<[u32; 2]>,
    /// One frame, from 0; frame N is at time N/fps
    #[arg(long, value_name = "N", conflicts_with = "frames", value_parser = value_parser!(u64).range(..u64::MAX))]
    pub frame: Option<u64>,
    /// Frames A up to B, which is left out [default: for video and sequences, all of a clip that is being filtered]
    #[arg(long, value_name = "A..B", value_parser = parse_frames)]
    pub frames: Option<Range<u64>>,
    /// Frames a second, such as 24, 29.97 or 30000/1001 [default: that of a clip that is being filtered, else 60]
    #[arg(long, value_name = "F", value_parser = parse_rate)]
    pub fps: Option<f64>,
    /// Set a uniform: 0.5, true, or 1,0.5,0
    #[arg(long, value_name = "[PROGRAM.]NAME=VALUE")]
    pub set: Vec<Assignment>,
    /// Move a uniform evenly over the frames, or over frames A..B
    #[arg(long, value_name = "NAME=FROM..TO[@A..B]")]
    pub sweep: Vec<Sweep>,
    #[command(flatten)]
    pub given: Given,
    /// Save the texture of this name, or on this unit, instead of the screen
    #[arg(long, value_name = "NAME|N")]
    pub unit: Option<String>,
    /// Draw N times as large each way, and average
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=16))]
    pub supersample: u32,
    /// Smooth the edges of geometry on the screen with N samples in each pixel
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=32))]
    pub samples: u32,
    /// Trade the quality of an MP4 or WebM for the time that encoding takes [default: good]
    #[arg(long, value_enum)]
    pub quality: Option<Quality>,
    /// Keep transparency
    #[arg(long)]
    pub alpha: bool,
    /// Leave the files of a sequence that are already there
    #[arg(long)]
    pub skip_existing: bool,
    /// Draw in tiles of at most N pixels a side
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(16..))]
    pub tile: Option<u32>,
    /// Render again on every save
    #[arg(long)]
    pub watch: bool,
    /// With --watch, look for saves by polling
    #[arg(long, requires = "watch")]
    pub poll: bool,
}

#[derive(Args)]
#[command(group = ArgGroup::new("spot").required(true))]
pub struct Trace {
    /// A .glib script, a fragment shader, an ISF effect, Shadertoy JSON, a folder, or the name of a bundled scene
    #[arg(value_hint = ValueHint::FilePath)]
    pub scene: PathBuf,
    /// Pictures, clips or sounds for the scene's unfed inputs, in order; a .vert or a model for a fragment shader
    #[arg(value_name = "PICTURE", value_hint = ValueHint::FilePath)]
    pub pictures: Vec<PathBuf>,
    /// The pixel, from the bottom left
    #[arg(long, value_name = "X,Y", group = "spot", value_parser = parse_pixel)]
    pub at: Option<Spot>,
    /// The vertex, as gl_VertexID counts them, and its instance
    #[arg(long, value_name = "N[,INSTANCE]", group = "spot", value_parser = parse_vertex)]
    pub vertex: Option<Spot>,
    /// The compute invocation, by its gl_GlobalInvocationID
    #[arg(long, value_name = "X[,Y[,Z]]", group = "spot", value_parser = parse_invocation)]
    pub invocation: Option<Spot>,
    /// A pass, by its own name or that of a program or its target [default: the screen's, or the last dispatch]
    #[arg(long, value_name = "NAME")]
    pub pass: Option<String>,
    /// Which draw of the pass, from 1 [default: the one that shows at the pixel, or the last]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub draw: Option<u32>,
    /// For a pass that draws a cube map: 0 to 5 for +X, -X, +Y, -Y, +Z, -Z
    #[arg(long, value_name = "N", default_value = "0", value_parser = value_parser!(u32).range(..6))]
    pub face: u32,
    /// [default: that of a picture that is being filtered, else the script's WindowSize, else 600x600]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<[u32; 2]>,
    /// From 0; frame N is at time N/fps
    #[arg(long, value_name = "N", default_value = "0", value_parser = value_parser!(u64).range(..u64::MAX))]
    pub frame: u64,
    /// Frames a second [default: that of a clip that is being filtered, else 60]
    #[arg(long, value_name = "F", value_parser = parse_rate)]
    pub fps: Option<f64>,
    /// Set a uniform: 0.5, true, or 1,0.5,0
    #[arg(long, value_name = "[PROGRAM.]NAME=VALUE")]
    pub set: Vec<Assignment>,
    #[command(flatten)]
    pub given: Given,
    #[arg(long, value_enum, default_value = "text")]
    pub format: TraceFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TraceFormat {
    /// Each line of source as it runs, with its values
    Text,
    Json,
}

#[derive(Args)]
pub struct Check {
    /// Scripts, fragment shaders, ISF effects, Shadertoy JSON or bundled names
    #[arg(required = true, value_name = "SCENE", value_hint = ValueHint::FilePath)]
    pub scenes: Vec<PathBuf>,
    /// Text goes to standard error, JSON to standard output
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Also report GLSL that is not portable, and fail on any warning
    #[arg(long)]
    pub strict: bool,
    /// Set a uniform: 0.5, true, or 1,0.5,0
    #[arg(long, value_name = "[PROGRAM.]NAME=VALUE")]
    pub set: Vec<Assignment>,
    #[command(flatten)]
    pub given: Given,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// With excerpts
    #[value(alias = "human")]
    Text,
    /// One line each, as file:line:column: severity: message
    Short,
    Json,
}

fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let sides =
        text.split_once(['x', 'X']).and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
    let sides = sides.filter(|sides| sides.iter().all(|side| (1..=limits::OUTPUT_SIDE).contains(side)));
    sides.ok_or_else(|| format!("write WIDTHxHEIGHT, as in 1280x720, with each from 1 to {}", limits::OUTPUT_SIDE))
}

/// From `fewest` to `N` whole numbers with commas between them. Those that are left out are 0.
fn parse_numbers<const N: usize>(text: &str, fewest: usize) -> Option<[u32; N]> {
    let given: Vec<u32> = text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
    (fewest..=N).contains(&given.len()).then(|| std::array::from_fn(|index| given.get(index).copied().unwrap_or(0)))
}

fn parse_pixel(text: &str) -> Result<Spot, &'static str> {
    parse_numbers(text, 2).map(Spot::Pixel).ok_or("write two whole numbers from 0, as in 300,200")
}

fn parse_vertex(text: &str) -> Result<Spot, &'static str> {
    let [index, instance] = parse_numbers(text, 1).ok_or("write a whole number from 0, or two, as in 12,3")?;
    Ok(Spot::Vertex { index, instance })
}

fn parse_invocation(text: &str) -> Result<Spot, &'static str> {
    parse_numbers(text, 1).map(Spot::Invocation).ok_or("write one to three whole numbers from 0, as in 40,12")
}

fn parse_folder(text: &str) -> Result<PathBuf, String> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or_else(|| "there is no such folder".into())
}

fn parse_rate(text: &str) -> Result<f64, String> {
    let (frames, seconds) = text.split_once('/').unwrap_or((text, "1"));
    let rate = frames.parse::<f64>().ok().zip(seconds.parse::<f64>().ok()).map(|(frames, seconds)| frames / seconds);
    rate.filter(|rate| (1e-3..=1e6).contains(rate)).ok_or_else(|| "write a rate from 0.001 to 1000000".into())
}
