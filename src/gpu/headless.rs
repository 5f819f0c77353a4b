//! A context with no display.

use super::context::{self, Context};
use super::{Companion, Device, Gpu, companion, hidden};
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::NotCurrentGlContext;
use glutin::display::{Display, GlDisplay};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

thread_local! {
    /// One context for each thread, so that none ever has to be made current again.
    static SHARED: RefCell<Weak<Device>> = const { RefCell::new(Weak::new()) };
}

impl Gpu {
    /// Tries each device, then a hidden window, and on failure says why each would not do.
    pub fn headless() -> Result<Self, String> {
        if let Some(device) = SHARED.with_borrow(Weak::upgrade) {
            return Ok(Self(device));
        }
        companion::may_wait_for_main_thread()?;
        let mut attempts = Vec::new();
        let mut attempt = |route: &str, result: Result<Self, String>| {
            result.map_err(|why| attempts.push(format!("{route}: {why}"))).ok()
        };
        let offscreen = |(route, display): (String, Result<Display, String>)| {
            attempt(
                &route,
                display.and_then(|display| surfaceless(&display, &route).or_else(|_| pbuffer(&display, &route))),
            )
        };
        let gpu = displays()
            .find_map(offscreen)
            .or_else(|| attempt("a hidden window", hidden::context(false).and_then(Companion::enter)));
        let gpu = gpu.ok_or_else(|| context::none_usable(&attempts))?;
        SHARED.set(Rc::downgrade(&gpu.0));
        Ok(gpu)
    }

    /// Whether a window's render thread would share its context. With a display, it tries a window.
    pub fn window_can_share(&self) -> bool {
        let companion = hidden::context(true).or_else(|_| self.companion());
        companion.is_ok_and(|companion| companion.shares)
    }
}

#[cfg(not(target_os = "macos"))]
fn displays() -> impl Iterator<Item = (String, Result<Display, String>)> {
    use glutin::api::egl;
    let (mut devices, failure) = match egl::device::Device::query_devices().map(Iterator::collect::<Vec<_>>) {
        Ok(devices) if devices.is_empty() => (devices, Some("it lists no devices".to_owned())),
        Ok(devices) => (devices, None),
        Err(error) => (Vec::new(), Some(format!("cannot load it or list its devices ({error})"))),
    };
    devices.sort_by_key(|device| device.extensions().contains("EGL_MESA_device_software"));
    let open = |(index, device): (usize, egl::device::Device)| {
        let display = unsafe { egl::display::Display::with_device(&device, None) };
        (format!("EGL device {index}"), display.map(Display::Egl).map_err(|error| error.to_string()))
    };
    devices.into_iter().enumerate().map(open).chain(failure.map(|why| ("EGL".to_owned(), Err(why))))
}

#[cfg(target_os = "macos")]
fn displays() -> impl Iterator<Item = (String, Result<Display, String>)> {
    let handle = winit::raw_window_handle::AppKitDisplayHandle::new().into();
    let display = unsafe { Display::new(handle, glutin::display::DisplayApiPreference::Cgl) };
    std::iter::once(("CGL".to_owned(), display.map_err(|error| error.to_string())))
}

fn config(display: &Display, surfaces: ConfigSurfaceTypes) -> Result<glutin::config::Config, String> {
    let template = ConfigTemplateBuilder::new()
        .with_api(Api::OPENGL)
        .with_surface_type(surfaces)
        .with_depth_size(0)
        .with_stencil_size(0);
    let mut configs = unsafe { display.find_configs(template.build()) }.map_err(|error| error.to_string())?;
    configs.next().ok_or_else(|| "it has no configuration for desktop OpenGL".to_owned())
}

fn surfaceless(display: &Display, route: &str) -> Result<Gpu, String> {
    let (context, recipe) = context::create(&config(display, ConfigSurfaceTypes::empty())?, None)?;
    let current = context.treat_as_possibly_current();
    context::make_current_surfaceless(&current).map_err(|error| error.to_string())?;
    Gpu::new(Context { current, recipe, _keeps: Box::new(()) }, format!("{route}, surfaceless"))
}

fn pbuffer(display: &Display, route: &str) -> Result<Gpu, String> {
    let (context, recipe) = context::create(&config(display, ConfigSurfaceTypes::PBUFFER)?, None)?;
    let current = context.treat_as_possibly_current();
    let surface = context::make_current_on_pbuffer(&current)?;
    Gpu::new(Context { current, recipe, _keeps: Box::new(surface) }, format!("{route}, P-buffer"))
}
