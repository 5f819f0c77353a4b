//! A core context of the newest version that the driver has.

use super::core_only::CoreOnly;
use glutin::config::{Config, GetGlConfig};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext,
    PossiblyCurrentGlContext, Robustness, Version,
};
use glutin::display::{GetGlDisplay, GlDisplay};
use glutin::error::ErrorKind;
use glutin::surface::{PbufferSurface, Surface, SurfaceAttributesBuilder};
use std::any::Any;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;
use winit::raw_window_handle::RawWindowHandle;

/// Some drivers give exactly the version that is asked for, so the newest is asked for first.
const VERSIONS: [(u8, u8); 5] = [(4, 6), (4, 5), (4, 3), (4, 1), (3, 3)];

pub struct Context {
    pub current: PossiblyCurrentContext,
    pub recipe: Recipe,
    /// A surface or window that must outlive the context's use.
    pub _keeps: Box<dyn Any>,
}

impl Context {
    pub fn address_of(&self, name: &CStr) -> *const c_void {
        if self.recipe.core_only.is_some_and(|core| !core.offers(name)) {
            return std::ptr::null();
        }
        self.current.display().get_proc_address(name)
    }
}

/// A driver frees a context only once no thread has it current.
impl Drop for Context {
    fn drop(&mut self) {
        // On macOS releasing waits for the main thread, which may be waiting for this one.
        if !cfg!(target_os = "macos") && self.current.is_current() {
            // At worst it lasts until the process ends.
            let _ = self.current.make_not_current_in_place();
        }
    }
}

/// What a context was asked for with. Contexts that share objects must agree in it.
#[derive(Clone, Copy)]
pub struct Recipe {
    version: Version,
    robustness: Robustness,
    pub core_only: Option<CoreOnly>,
}

impl Recipe {
    pub fn follow(
        self,
        config: &Config,
        window: Option<RawWindowHandle>,
        shares_with: Option<&PossiblyCurrentContext>,
    ) -> glutin::error::Result<NotCurrentContext> {
        let mut attributes = ContextAttributesBuilder::new()
            .with_profile(GlProfile::Core)
            .with_context_api(ContextApi::OpenGl(Some(self.version)))
            .with_robustness(self.robustness)
            .with_debug(true);
        if let Some(other) = shares_with {
            attributes = attributes.with_sharing(other);
        }
        unsafe { config.display().create_context(config, &attributes.build(window)) }
    }
}

pub fn create(config: &Config, window: Option<RawWindowHandle>) -> Result<(NotCurrentContext, Recipe), String> {
    // A window outlives driver resets and must hear of them; a short render simply fails.
    let robust = window.map(|_| Robustness::RobustLoseContextOnReset);
    let core_only = CoreOnly::from_environment()?;
    let mut failure = String::new();
    for robustness in robust.into_iter().chain([Robustness::NotRobust]) {
        for (major, minor) in VERSIONS {
            let recipe = Recipe { version: Version::new(major, minor), robustness, core_only };
            match recipe.follow(config, window, None) {
                Ok(context) => return Ok((context, recipe)),
                Err(error) => failure = format!("no OpenGL 3.3 core context ({error})"),
            }
        }
    }
    Err(failure)
}

pub fn make_current_surfaceless(context: &PossiblyCurrentContext) -> glutin::error::Result<()> {
    match context {
        #[cfg(not(target_os = "macos"))]
        PossiblyCurrentContext::Egl(context) => context.make_current_surfaceless(),
        #[cfg(not(any(windows, target_os = "macos")))]
        PossiblyCurrentContext::Glx(context) => context.make_current_surfaceless(),
        #[cfg(target_os = "macos")]
        PossiblyCurrentContext::Cgl(context) => context.make_current_surfaceless(),
        #[allow(unreachable_patterns, reason = "only Windows has another kind")]
        _ => Err(ErrorKind::NotSupported("it needs a surface").into()),
    }
}

/// The message for a machine on which every route to GL failed.
pub fn none_usable(attempts: &[String]) -> String {
    let remedy = if cfg!(any(windows, target_os = "macos")) {
        "update the graphics driver; OpenGL 3.3 is needed"
    } else {
        "install a graphics driver, or Mesa, which needs no GPU: `sudo apt install libegl1 libegl-mesa0 libgl1-mesa-dri` \
         on Debian and Ubuntu, `sudo dnf install mesa-libEGL mesa-dri-drivers` on Fedora"
    };
    let tried: String = attempts.iter().map(|attempt| format!("\n  tried {attempt}")).collect();
    format!("no usable OpenGL was found{tried}\n  hint: {remedy}")
}

pub(super) fn make_current_on_pbuffer(context: &PossiblyCurrentContext) -> Result<Surface<PbufferSurface>, String> {
    let attributes = SurfaceAttributesBuilder::<PbufferSurface>::new().build(NonZeroU32::MIN, NonZeroU32::MIN);
    let surface = unsafe { context.display().create_pbuffer_surface(&context.config(), &attributes) };
    let surface = surface.map_err(|error| error.to_string())?;
    context.make_current(&surface).map_err(|error| error.to_string())?;
    Ok(surface)
}
