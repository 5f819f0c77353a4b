//! One export, in steps of about one slice.

use super::bands::Band;
use super::destination::{Container, Still};
use super::encoders::Encoders;
use super::mixdown::Mixdown;
use super::readback::Readback;
use super::tiles::Tiling;
use super::{Destination, Layout, Request, still, video};
use crate::diagnostic::{Failure, Report};
use crate::gpu::Gpu;
use crate::picture::{Format, Kind};
use crate::render::{Inputs, Mode, Output, Progress, Renderer, Resolver};
use crate::scene::{Plan, TextureId, Values};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Job {
    request: Request,
    renderer: Renderer,
    resolver: Option<Resolver>,
    tiling: Tiling,
    /// The texture to save, if it is not the screen.
    unit: Option<TextureId>,
    layout: Layout,
    encoders: Encoders,
    /// After the encoders, which read from it.
    readback: Readback,
    /// It is written before the first frame.
    mixdown: Option<Mixdown>,
    inputs: Inputs,
    /// The frame number and time that the job's frame 0 continues from, if it did not start at a reset.
    origin: Option<(u64, f64)>,
    to_step_through: Range<u64>,
    /// What the frame that the renderer has begun is for.
    drawing: Option<Purpose>,
    frame: u64,
    tile: u64,
    steps_done: u64,
    step_count: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Only to bring a simulation to a later frame.
    SteppingThrough,
    Tile,
}

impl Job {
    /// Renders from the scene's start. `files` are those that it read, which are never overwritten.
    pub fn from_start(
        gpu: &Gpu,
        plan: Arc<Plan>,
        request: Request,
        inputs: Inputs,
        files: &[PathBuf],
    ) -> Result<Self, Failure> {
        Self::new(gpu, &plan.clone(), request, inputs, files, |output| Ok(Renderer::for_one_output(gpu, plan, output)?))
    }

    /// Starts with the picture that `shown` has drawn, simulations and all.
    pub fn continuing(
        gpu: &Gpu,
        shown: &Renderer,
        request: Request,
        inputs: Inputs,
        files: &[PathBuf],
    ) -> Result<Self, Failure> {
        let origin = Some((inputs.frame, inputs.seconds));
        Ok(Self { origin, ..Self::new(gpu, shown.plan(), request, inputs, files, |output| Ok(shown.fork(output)?))? })
    }

    fn new(
        gpu: &Gpu,
        plan: &Plan,
        request: Request,
        mut inputs: Inputs,
        files: &[PathBuf],
        build: impl FnOnce(Output) -> Result<Renderer, Failure>,
    ) -> Result<Self, Failure> {
        (inputs.fps, inputs.is_live) = (request.fps, false);
        request.sweeps.iter().try_for_each(|sweep| sweep.apply(u64::MAX, &request.frames, plan, &mut inputs.values))?;
        let unit = request
            .unit
            .as_ref()
            .map(|unit| plan.texture_on(unit).ok_or_else(|| no_such_unit(plan, unit)))
            .transpose()?;
        let layout = layout(&request, plan, unit, &inputs.values)?;
        let tiling = Tiling::new(&request, plan, &inputs.values, gpu.capabilities.texture_side)?;
        let scaled = |size: [u32; 2]| size.map(|side| side * request.supersample);
        let format = if layout.is_float && unit.is_none() { Format::Rgba32f } else { Format::Rgba8 };
        let renderer = build(Output {
            size: scaled(request.size),
            tile: scaled(tiling.canvas()),
            format,
            supersample: request.supersample,
            samples: request.samples,
            density: 1.0,
            keeps_alpha: request.alpha,
        })?;
        request.destination.prepare(&request.frames, request.alpha, files)?;
        let mixdown = Mixdown::new(&request, &renderer, &inputs.values, inputs.seconds)?;
        let has_frames = !matches!(request.destination, Destination::Sound { .. });
        let frames = if has_frames { request.frames.clone() } else { request.frames.end..request.frames.end };
        let to_step_through = renderer.frames_before(if has_frames { frames.start } else { 0 });
        let tiles = if unit.is_some() { 1 } else { tiling.count() };
        let downloads = (frames.end - frames.start).saturating_mul(tiles);
        Ok(Self {
            resolver: Resolver::for_output(&renderer)?,
            readback: Readback::new(gpu, layout, tiling.canvas(), downloads),
            encoders: Encoders::start(&request, layout, mixdown.as_ref().map(Mixdown::path))?,
            step_count: downloads
                .saturating_add(to_step_through.end)
                .saturating_add(mixdown.as_ref().map_or(0, Mixdown::blocks_left)),
            frame: frames.start,
            mixdown,
            request,
            renderer,
            tiling,
            unit,
            layout,
            inputs,
            origin: None,
            to_step_through,
            drawing: None,
            tile: 0,
            steps_done: 0,
        })
    }

    /// What the user should know before it starts.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if let Destination::Video { container, .. } = self.request.destination {
            caveats.extend(video::caveat(container, [self.layout.size[0], self.layout.size[1]], self.request.fps));
            let loses_sound = container == Container::Gif && self.renderer.plan().has_sound();
            caveats.extend(loses_sound.then(|| "a GIF holds no sound; MP4 and WebM keep it".to_owned()));
        }
        let has_quality =
            matches!(self.request.destination, Destination::Video { container: Container::Mp4 | Container::WebM, .. });
        if self.request.quality.is_some() && !has_quality {
            caveats.push("`--quality` is for MP4 and WebM, and is ignored".to_owned());
        }
        caveats.extend(self.renderer.sampling_caveat());
        caveats
    }

    pub fn unset_uniforms(&self) -> Report {
        self.renderer.plan().unset_uniforms(&self.inputs.values)
    }

    /// Takes the values, camera and pointer for the frames to come, as a window does while it records.
    pub fn follow(&mut self, live: &Inputs) {
        // The tiles of one frame must agree.
        if self.tile == 0 && self.drawing.is_none() {
            self.inputs.values.clone_from(&live.values);
            self.inputs.camera.clone_from(&live.camera);
            self.inputs.pointer = live.pointer;
            self.inputs.keys.follow(&live.keys);
            self.inputs.buttons.follow(&live.buttons);
        }
    }

    /// Steps done, and steps in all.
    pub fn progress(&self) -> (u64, u64) {
        (self.steps_done, self.step_count)
    }

    /// Whether the next step would have to wait for an encoder.
    pub fn is_waiting(&mut self) -> bool {
        self.encoders.is_full()
    }

    /// Does a little more. False when all is with the encoders, and [`Self::finish`] is next.
    pub fn step(&mut self) -> Result<bool, Failure> {
        if let Some(mixdown) = self.mixdown.as_mut().filter(|mixdown| mixdown.blocks_left() > 0) {
            let before = mixdown.blocks_left();
            mixdown.step()?;
            self.steps_done += before - mixdown.blocks_left();
            return Ok(true);
        }
        let purpose = match self.drawing.take() {
            Some(purpose) => purpose,
            None if self.to_step_through.is_empty() && self.frame == self.request.frames.end => {
                return self.readback.take_oldest(&mut self.encoders);
            }
            None => self.begin_next()?,
        };
        if self.renderer.work()? == Progress::Unfinished {
            self.drawing = Some(purpose);
            return Ok(true);
        }
        self.renderer.check()?;
        if purpose == Purpose::Tile {
            self.save_tile()?;
        }
        self.steps_done += 1;
        Ok(true)
    }

    /// Whether [`Self::finish`] would return at once.
    pub fn is_encoded(&mut self) -> bool {
        self.encoders.close()
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        // The encoders have all that they need, and work meanwhile.
        drop((self.renderer, self.resolver));
        self.encoders.finish()?;
        match (self.mixdown, self.request.destination) {
            (Some(mixdown), Destination::Sound { .. }) => Ok(mixdown.commit()?),
            _ => Ok(()),
        }
    }

    fn begin_next(&mut self) -> Result<Purpose, Failure> {
        if let Some(frame) = self.to_step_through.next() {
            return self.begin(frame, Mode::StepThrough).map(|()| Purpose::SteppingThrough);
        }
        let frame = self.frame;
        let is_there = || self.request.destination.path(frame).is_some_and(|path| path.is_file());
        if self.tile == 0 && self.request.skip_existing && is_there() {
            self.frame += 1;
            return self.begin(frame, Mode::StepThrough).map(|()| Purpose::SteppingThrough);
        }
        let tile = self.tiling.tile(self.tile);
        self.inputs.tile_origin = tile.canvas_origin.map(|at| at * self.request.supersample as i32);
        let first_mode = if self.origin.is_some() && frame == 0 { Mode::Redraw } else { Mode::Advance };
        self.begin(frame, if self.tile == 0 { first_mode } else { self.tiling.later_tiles }).map(|()| Purpose::Tile)
    }

    fn save_tile(&mut self) -> Result<(), Failure> {
        let (frame, tile) = (self.frame, self.tiling.tile(self.tile));
        self.tile += 1;
        if self.tile == self.tiling.count() || self.unit.is_some() {
            (self.frame, self.tile) = (frame + 1, 0);
        }
        if let Some(id) = self.unit {
            if self.renderer.texture(id).size != self.layout.size {
                return Err("the sweep changes the size of the texture that is being saved".to_owned().into());
            }
            let pixels = self.renderer.texture(id).read(self.layout.is_float).bytes().to_vec();
            return self.encoders.send(frame, Band { tiles: vec![pixels.into()], rows: self.layout.rows() });
        }
        let texture =
            self.resolver.as_ref().map_or(Ok(self.renderer.screen()), |resolver| resolver.resolve(&self.renderer))?;
        self.readback.start(texture, frame, tile, &mut self.encoders)
    }

    fn begin(&mut self, frame: u64, mode: Mode) -> Result<(), Failure> {
        self.inputs.go_to(frame);
        if let Some((first_frame, first_second)) = self.origin {
            self.inputs.frame += first_frame;
            self.inputs.seconds += first_second;
        }
        for sweep in &self.request.sweeps {
            sweep.apply(frame, &self.request.frames, self.renderer.plan(), &mut self.inputs.values)?;
        }
        self.renderer.begin(&self.inputs, mode);
        Ok(())
    }
}

fn no_such_unit(plan: &Plan, unit: &str) -> String {
    let names: Vec<&str> = plan.textures.iter().filter_map(|texture| texture.unit.name.as_deref()).collect();
    let named = if names.is_empty() { String::new() } else { format!("; it has {}", names.join(", ")) };
    format!("the scene has no texture on unit {unit}{named}")
}

fn layout(request: &Request, plan: &Plan, unit: Option<TextureId>, values: &Values) -> Result<Layout, String> {
    let (format, texture) = (request.destination.still(), unit.map(|id| &plan.textures[id]));
    let kind = texture.map_or(Kind::Flat, |texture| texture.kind);
    if kind == Kind::Cube || kind == Kind::Volume && format != Some(Still::Tex) {
        return Err(format!(
            "that unit holds a {}; a 2D texture saves in any format, and a 3D one as .tex",
            kind.name()
        ));
    } else if request.skip_existing && format.is_none() {
        return Err("`--skip-existing` resumes pictures and sequences of them, not video".into());
    }
    let holds_data = matches!(format, Some(Still::Exr | Still::Tex));
    let is_rgba = holds_data || request.alpha || matches!(request.destination, Destination::StandardOutput);
    let layout = Layout {
        size: unit.map_or([request.size[0], request.size[1], 1], |id| {
            plan.size_of(id, request.size.map(|side| side * request.supersample), values)
        }),
        kind,
        is_float: format == Some(Still::Exr) || holds_data && texture.is_some_and(|texture| !texture.format.is_8_bit()),
        channels: if is_rgba { 4 } else { 3 },
        // A texture saved as data keeps all four channels.
        is_opaque: !(request.alpha || holds_data && unit.is_some()),
    };
    format.map_or(Ok(()), |format| still::check(format, layout)).map(|()| layout)
}
