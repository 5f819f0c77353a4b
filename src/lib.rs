//! Runs glman's `.glib` scenes, and Shadertoy, ISF and glslViewer shaders, with no display needed.
//!
//! ```
//! let mut scene = glibpad::Scene::open("edge-detect")?;
//! scene.set("uEdges", &[1.0])?;
//! let image = scene.render(0, 320, 240)?;
//! assert_eq!(image.rgba.len(), 320 * 240 * 4);
//! # Ok::<(), glibpad::Error>(())
//! ```

mod api;
mod app;
mod assist;
mod base;
mod cli;
mod diagnostic;
mod export;
mod files;
mod glsl;
mod gpu;
mod import;
mod live;
mod lsp;
mod mesh;
mod picture;
mod render;
mod scaffold;
mod scene;
mod script;
mod sound;
mod source;
#[cfg(any(test, fuzzing))]
mod testing;
mod trace;

pub use api::{Error, Image, Scene};
#[doc(hidden)]
pub use cli::main as run_command_line;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use testing::fuzz;
