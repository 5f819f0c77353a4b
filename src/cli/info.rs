//! `glibpad info`.

use super::say;
use crate::base::Stage;
use crate::diagnostic::Failure;
use crate::glsl::vocabulary::version_name;
use crate::gpu::{Feature, Gpu};
use crate::picture::ffmpeg::Ffmpeg;

const UNSHARED: &str =
    "off; the window copies each picture through memory, and the picture waits while a shader compiles";

pub fn run() -> Result<(), Failure> {
    let row = |name: &str, value: &str| say(&format!("{name:<16}{value}"));
    row("glibpad", env!("CARGO_PKG_VERSION"))?;
    let gpu = Gpu::headless()?;
    let window_shares = gpu.window_can_share();
    let driver = &gpu.capabilities;
    row("renderer", &driver.renderer)?;
    row("vendor", &driver.vendor)?;
    row("OpenGL", &driver.version)?;
    row("GLSL", &version_name(driver.glsl))?;
    row("context", &driver.route)?;
    row("texture side", &driver.texture_side.to_string())?;
    for (name, stage) in [("tessellation", Stage::TessEvaluation), ("compute", Stage::Compute)] {
        row(name, if driver.glsl >= stage.since() { "yes" } else { "no" })?;
    }
    for (feature, name) in Feature::ALL {
        match feature {
            Feature::SharedContext if !window_shares => row(name, UNSHARED)?,
            _ => row(name, if gpu.has(feature) { "on" } else { "off" })?,
        }
    }
    let ffmpeg = Ffmpeg::start(|command| command.arg("-version")).and_then(|mut process| process.finish());
    row("ffmpeg", if ffmpeg.is_ok() { "found" } else { "not found; only video and sound files need it" })
}
