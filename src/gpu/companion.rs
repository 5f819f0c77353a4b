//! Contexts for other threads, which share this one's textures and programs where the driver lets them.

use super::context::{self, Context, Recipe};
use super::{Feature, Gpu};
use glutin::config::GetGlConfig;
use glutin::context::{NotCurrentContext, NotCurrentGlContext, PossiblyCurrentGlContext};
use glutin::surface::{Surface, WindowSurface};
use std::any::Any;

/// A context on its way to the thread that will use it.
pub struct Companion {
    context: NotCurrentContext,
    recipe: Recipe,
    /// WGL needs a surface even for a context that draws only into textures.
    surface: Option<Surface<WindowSurface>>,
    route: String,
    pub shares: bool,
}

impl Gpu {
    /// One that shares if it can be had, and else one that stands alone.
    pub fn companion(&self) -> Result<Companion, String> {
        self.companion_on(None, true)
    }

    pub(super) fn companion_on(
        &self,
        surface: Option<Surface<WindowSurface>>,
        tries_to_share: bool,
    ) -> Result<Companion, String> {
        let Context { current, recipe, .. } = &self.context;
        let config = current.config();
        let shared =
            (tries_to_share && self.has(Feature::SharedContext)).then(|| recipe.follow(&config, None, Some(current)));
        let (context, shares) = match shared {
            Some(Ok(context)) => (context, true),
            _ => (recipe.follow(&config, None, None).map_err(|error| error.to_string())?, false),
        };
        Ok(Companion { context, recipe: *recipe, surface, route: self.capabilities.route.clone(), shares })
    }
}

impl Companion {
    /// Makes it this thread's context. On macOS that needs the main thread, which must not be waiting for this one.
    pub fn enter(self) -> Result<Gpu, String> {
        let current = self.context.treat_as_possibly_current();
        let keeps: Box<dyn Any> = match self.surface {
            Some(surface) => {
                current.make_current(&surface).map_err(|error| error.to_string())?;
                Box::new(surface)
            }
            None if context::make_current_surfaceless(&current).is_ok() => Box::new(()),
            None => Box::new(context::make_current_on_pbuffer(&current)?),
        };
        Gpu::new(Context { current, recipe: self.recipe, _keeps: keeps }, self.route)
    }
}

/// Making a context current on macOS waits for the main thread, which only a window's is known to answer.
pub(super) fn may_wait_for_main_thread() -> Result<(), String> {
    #[cfg(target_os = "macos")]
    {
        // SAFETY: the system's C library has it, and it has no preconditions.
        unsafe extern "C" {
            safe fn pthread_main_np() -> std::ffi::c_int;
        }
        if pthread_main_np() == 0 {
            return Err("on macOS a scene can be opened only on the main thread".into());
        }
    }
    Ok(())
}
