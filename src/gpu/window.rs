//! A window with a context.

use super::context::{self, Context};
use super::{Companion, Gpu};
use glutin::config::{Api, Config, ConfigTemplateBuilder, GetGlConfig, GlConfig};
use glutin::context::NotCurrentGlContext;
use glutin::display::{Display, DisplayApiPreference, GetGlDisplay, GlDisplay};
use glutin::surface::{GlSurface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::GlWindow;
use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawWindowHandle};
use winit::window::{Window, WindowAttributes};

type Route = (&'static str, fn(Option<RawWindowHandle>) -> DisplayApiPreference);

#[cfg(target_os = "macos")]
const ROUTES: &[Route] = &[("CGL", |_| DisplayApiPreference::Cgl)];
#[cfg(windows)]
const ROUTES: &[Route] = &[("WGL", DisplayApiPreference::Wgl), ("EGL", |_| DisplayApiPreference::Egl)];
#[cfg(not(any(windows, target_os = "macos")))]
const ROUTES: &[Route] = &[
    ("EGL", |_| DisplayApiPreference::Egl),
    ("GLX", |_| DisplayApiPreference::Glx(Box::new(winit::platform::x11::register_xlib_error_hook))),
];

pub struct Surface {
    pub gpu: Gpu,
    /// In this order, since a surface must go before its window.
    parts: Rc<(glutin::surface::Surface<WindowSurface>, Window)>,
}

impl Surface {
    pub fn open(events: &ActiveEventLoop, attributes: &WindowAttributes) -> Result<Self, String> {
        Self::try_each(events, attributes).map_err(|attempts| context::none_usable(&attempts))
    }

    pub(super) fn try_each(events: &ActiveEventLoop, attributes: &WindowAttributes) -> Result<Self, Vec<String>> {
        let mut attempts = Vec::new();
        let attempt = |route: &Route| {
            Self::by_route(events, attributes, route).map_err(|why| attempts.push(format!("{}: {why}", route.0))).ok()
        };
        ROUTES.iter().find_map(attempt).ok_or(attempts)
    }

    fn by_route(
        events: &ActiveEventLoop,
        attributes: &WindowAttributes,
        (name, preference): &Route,
    ) -> Result<Self, Box<dyn Error>> {
        // WGL offers modern GL only once it has a window; X11 needs the configuration first, for its visual.
        let early_window = if cfg!(windows) { Some(events.create_window(attributes.clone())?) } else { None };
        let early_handle =
            early_window.as_ref().map(|window| window.window_handle().map(|handle| handle.as_raw())).transpose()?;
        let display = unsafe { Display::new(events.display_handle()?.as_raw(), preference(early_handle)) }?;
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .with_alpha_size(0)
            .with_depth_size(0)
            .with_stencil_size(0);
        let template = early_handle.into_iter().fold(template, ConfigTemplateBuilder::compatible_with_native_window);
        // For testing against drivers that force multisampling on every window.
        let samples = std::env::var("GLIBPAD_WINDOW_SAMPLES").ok().and_then(|count| count.parse().ok()).unwrap_or(0);
        let plainness = |config: &Config| {
            let is_8_bit =
                matches!(config.color_buffer_type(), Some(glutin::config::ColorBufferType::Rgb { r_size: 8, .. }));
            (!is_8_bit, config.num_samples().abs_diff(samples), config.alpha_size(), config.depth_size())
        };
        let config = unsafe { display.find_configs(template.build()) }?
            .min_by_key(plainness)
            .ok_or("it has no configuration for desktop OpenGL")?;
        let window =
            early_window.map_or_else(|| glutin_winit::finalize_window(events, attributes.clone(), &config), Ok)?;
        let (context, recipe) = context::create(&config, Some(window.window_handle()?.as_raw()))?;
        let surface = unsafe {
            display.create_window_surface(&config, &window.build_surface_attributes(SurfaceAttributesBuilder::new())?)
        }?;
        let current = context.make_current(&surface)?;
        // On Wayland winit does the pacing, and a swap that waited would hang for as long as the window was hidden.
        let is_wayland = matches!(window.window_handle()?.as_raw(), RawWindowHandle::Wayland(_));
        let interval = if is_wayland { SwapInterval::DontWait } else { SwapInterval::Wait(NonZeroU32::MIN) };
        // Without it frames are merely not paced by the display.
        let _ = surface.set_swap_interval(&current, interval);
        let parts = Rc::new((surface, window));
        Ok(Self {
            gpu: Gpu::new(Context { current, recipe, _keeps: Box::new(parts.clone()) }, format!("{name}, window"))?,
            parts,
        })
    }

    pub fn window(&self) -> &Window {
        &self.parts.1
    }

    /// A context for another thread.
    pub fn companion(&self) -> Result<Companion, String> {
        self.companion_that(true)
    }

    pub(super) fn companion_that(&self, tries_to_share: bool) -> Result<Companion, String> {
        if !self.gpu.capabilities.route.starts_with("WGL") {
            return self.gpu.companion_on(None, tries_to_share);
        }
        let config = self.gpu.context.current.config();
        let attributes = self
            .window()
            .build_surface_attributes(SurfaceAttributesBuilder::new())
            .map_err(|error| error.to_string())?;
        let surface = unsafe { config.display().create_window_surface(&config, &attributes) };
        self.gpu.companion_on(Some(surface.map_err(|error| error.to_string())?), tries_to_share)
    }

    pub fn resize(&self) {
        self.window().resize_surface(&self.parts.0, &self.gpu.context.current);
    }

    pub fn present(&self) -> Result<(), String> {
        self.parts
            .0
            .swap_buffers(&self.gpu.context.current)
            .map_err(|error| format!("the window can no longer be drawn ({error})"))
    }
}
