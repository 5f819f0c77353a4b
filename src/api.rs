//! The public face of the library.

use crate::diagnostic::{Failure, Report};
use crate::files::Files;
use crate::gpu::Gpu;
use crate::picture::Texels;
use crate::render::{self, Inputs, Mode, Output, Renderer};
use crate::scene::{self, Options};
use std::path::{Path, PathBuf};

/// A loaded scene. It holds an OpenGL context, so it stays on the thread that opened it.
///
/// Scenes on one thread share that context, and expect it to stay current between calls. Any thread may open one,
/// except on macOS, where [`Scene::open`] fails at once on any but the main thread.
pub struct Scene {
    path: PathBuf,
    files: Files,
    gpu: Gpu,
    renderer: Renderer,
    inputs: Inputs,
    warnings: Report,
    last_frame: Option<u64>,
}

/// An opaque picture.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes a pixel, top row first.
    pub rgba: Vec<u8>,
}

/// What went wrong, as the command line would print it: with file, line and excerpt.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(failure: impl Into<Failure>) -> Error {
    let report = failure.into().into_report();
    Error(report.shown().map(|diagnostic| diagnostic.render(false)).collect::<String>().trim_end().to_owned())
}

impl Scene {
    /// Opens a `.glib` script, a fragment shader, a Shadertoy JSON file, or a bundled scene by name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = crate::import::resolve(path.as_ref());
        let mut files = Files::default();
        let gpu = Gpu::headless().map_err(error)?;
        let (plan, warnings) =
            render::accept(&gpu, scene::load(&path, &Options::default(), &mut files)).map_err(error)?;
        let renderer = Renderer::new(&gpu, plan, Output::plain([1, 1])).map_err(error)?;
        Ok(Self { path, files, gpu, renderer, inputs: Inputs::default(), warnings, last_frame: None })
    }

    /// Reads the files again and rebuilds only what changed. After an error the scene is as it was.
    pub fn reload(&mut self) -> Result<(), Error> {
        let (plan, warnings) =
            render::accept(&self.gpu, scene::load(&self.path, &Options::default(), &mut self.files)).map_err(error)?;
        self.renderer.reload(plan).map_err(error)?;
        self.inputs.values.carry_over(self.renderer.plan());
        self.warnings = warnings;
        Ok(())
    }

    /// The warnings of the last good load, and one for each uniform that is used and that nothing has set.
    pub fn warnings(&self) -> Vec<String> {
        let unset = self.renderer.plan().unset_uniforms(&self.inputs.values);
        self.warnings.shown().chain(unset.shown()).map(|warning| warning.render(false)).collect()
    }

    /// Sets the uniform `NAME` in every program, or `PROGRAM.NAME` in one. A `bool` takes 0 or 1.
    pub fn set(&mut self, name: &str, value: &[f64]) -> Result<(), Error> {
        self.inputs.values.assign(self.renderer.plan(), name, value).map_err(error)
    }

    /// Draws frame number `frame`, at time `frame / 60`.
    ///
    /// A simulation is stepped on from the last frame drawn, or from its start if `frame` is earlier.
    /// Asking for the same frame again redraws it without advancing.
    pub fn render(&mut self, frame: u64, width: u32, height: u32) -> Result<Image, Error> {
        if width == 0 || height == 0 {
            return Err(error("a picture must be at least 1x1".to_owned()));
        }
        self.draw(frame, [width, height]).map_err(error)?;
        let Texels::Bytes(mut rgba) = self.renderer.screen().read(false).flipped().texels else {
            return Err(error("the picture did not come back as bytes".to_owned()));
        };
        rgba.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = 255);
        Ok(Image { width, height, rgba })
    }

    fn draw(&mut self, frame: u64, size: [u32; 2]) -> Result<(), Failure> {
        self.renderer.resize(Output::plain(size))?;
        let mut last = self.last_frame.take();
        if last.is_none_or(|last| frame < last && self.renderer.plan().has_history) {
            self.renderer.reset()?;
            last = None;
        }
        for earlier in last.map_or(0, |last| last.saturating_add(1))..self.renderer.frames_before(frame).end {
            self.inputs.go_to(earlier);
            self.renderer.render(&self.inputs, Mode::StepThrough)?;
        }
        self.inputs.go_to(frame);
        self.renderer.render(&self.inputs, if last == Some(frame) { Mode::Redraw } else { Mode::Advance })?;
        self.last_frame = Some(frame);
        self.renderer.check()
    }
}
