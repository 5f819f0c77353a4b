//! A core context of the newest version that the driver has.

use glutin::config::Config;
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext, Robustness, Version,
};
use glutin::display::{GetGlDisplay, GlDisplay};
use std::any::Any;
use std::ffi::{CStr, c_void};
use winit::raw_window_handle::RawWindowHandle;

/// Some drivers give exactly the version that is asked for, so the newest is asked for first.
const VERSIONS: [(u8, u8); 5] = [(4, 6), (4, 5), (4, 3), (4, 1), (3, 3)];

pub struct Context {
    pub current: PossiblyCurrentContext,
    /// A surface or window that must outlive the context's use.
    pub _keeps: Box<dyn Any>,
}

impl Context {
    pub fn address_of(&self, name: &CStr) -> *const c_void {
        self.current.display().get_proc_address(name)
    }
}

pub fn create(config: &Config, window: Option<RawWindowHandle>) -> Result<NotCurrentContext, String> {
    // A window outlives driver resets and must hear of them; a short render simply fails.
    let robust = window.map(|_| Robustness::RobustLoseContextOnReset);
    let mut failure = String::new();
    for robustness in robust.into_iter().chain([Robustness::NotRobust]) {
        for (major, minor) in VERSIONS {
            let api = ContextApi::OpenGl(Some(Version::new(major, minor)));
            let attributes = ContextAttributesBuilder::new().with_profile(GlProfile::Core).with_context_api(api);
            let attributes = attributes.with_robustness(robustness).with_debug(true).build(window);
            match unsafe { config.display().create_context(config, &attributes) } {
                Ok(context) => return Ok(context),
                Err(error) => failure = format!("no OpenGL 3.3 core context ({error})"),
            }
        }
    }
    Err(failure)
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
