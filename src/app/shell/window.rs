//! The open window: its surface, its input and its frames.

use super::gestures;
use super::paint::Painter;
use crate::app::action::Command;
use crate::app::controller::{App, Host, Launch};
use crate::app::stage::{Claim, Order};
use crate::app::state::Store;
use crate::diagnostic::tell;
use crate::gpu::Surface;
use crate::render::Pace;
use egui::ViewportId;
use std::time::Duration;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{UserAttentionType, Window, WindowAttributes};

/// A menu is measured in one frame and shown in the next.
const FRAMES_TO_ANSWER: u32 = 2;

/// What other threads tell the event loop.
pub enum Signal {
    Repaint(Duration),
    /// There is something in the app's inbox.
    Wake,
    Interrupt,
}

pub struct Open {
    pub app: App,
    context: egui::Context,
    input: egui_winit::State,
    painter: Painter,
    viewport: egui::ViewportInfo,
    title: String,
    is_covered: bool,
    /// How many more frames answer the last key or click.
    answer_frames: u32,
    surface: Surface,
}

impl Open {
    pub fn new(events: &ActiveEventLoop, launch: Launch, proxy: EventLoopProxy<Signal>) -> Result<Self, String> {
        let mut settings = Store::load(Store::usual_path());
        settings.guard_start();
        let surface =
            Surface::open(events, &attributes(events, settings.window)).inspect_err(|_| settings.note_good_start())?;
        let painter = Painter::new(&surface.gpu)?;
        let context = egui::Context::default();
        let repaints = proxy.clone();
        context.set_request_repaint_callback(move |request| drop(repaints.send_event(Signal::Repaint(request.delay))));
        let scale = Some(surface.window().scale_factor() as f32);
        let largest = Some(painter.max_texture_side());
        let input = egui_winit::State::new(context.clone(), ViewportId::ROOT, events, scale, None, largest);
        let host = Host {
            gpu: &surface.gpu,
            companion: &|| surface.companion(),
            pace: Pace::beside_a_window(&surface.gpu),
            context: context.clone(),
            settings,
            wake: Box::new(move || drop(proxy.send_event(Signal::Wake))),
        };
        let app = App::new(host, launch)?;
        let (viewport, title) = Default::default();
        Ok(Self { app, context, input, painter, viewport, title, is_covered: false, answer_frames: 0, surface })
    }

    /// Says whether the window now needs drawing.
    pub fn take_event(&mut self, event: &WindowEvent) -> bool {
        match event {
            WindowEvent::CloseRequested => self.ask_to_close(),
            WindowEvent::KeyboardInput { .. } | WindowEvent::MouseInput { .. } => {
                self.answer_frames = FRAMES_TO_ANSWER;
                self.claim(Claim::Answer);
            }
            WindowEvent::Resized(_) => self.surface.resize(),
            WindowEvent::Occluded(is_covered) => self.is_covered = *is_covered,
            // Not every system says when it has been uncovered.
            WindowEvent::Focused(true) | WindowEvent::CursorEntered { .. } => self.is_covered = false,
            _ => {}
        }
        self.input.on_window_event(self.surface.window(), event).repaint
    }

    /// It may be minimised, so this must not wait for a frame, and any question must be brought into view.
    fn ask_to_close(&mut self) {
        // The last keys may have made some text unsaved.
        while gestures::are_among(&self.input.egui_input().events) && self.draw() == Ok(true) {}
        self.app.apply_all(vec![Command::Quit.into()]);
        if self.app.exit.is_none() {
            let window = self.surface.window();
            window.set_minimized(false);
            window.focus_window();
            window.request_user_attention(Some(UserAttentionType::Informational));
        }
    }

    fn claim(&self, claim: Claim) {
        self.app.stage.orders.send(Order::Claim(claim));
    }

    fn end_claim(&self) {
        if self.answer_frames == 0 {
            self.surface.gpu.flush();
            self.claim(Claim::None);
        }
    }

    pub fn request_redraw(&self) {
        if !self.is_covered {
            self.surface.window().request_redraw();
        }
    }

    pub fn redraw(&mut self) -> Result<(), String> {
        let is_answer = self.answer_frames > 0;
        if !self.draw()? {
            return Ok(());
        }
        if !is_answer {
            // Presenting may wait for the display, and the GPU is free meanwhile.
            self.end_claim();
        }
        self.surface.window().pre_present_notify();
        self.surface.present()?;
        if is_answer {
            // Any sooner, and a slice could come between the answer and its presenting.
            self.end_claim();
        }
        self.app.note_shown();
        self.painter.end_frame()
    }

    /// False if the window has no area to draw in.
    fn draw(&mut self) -> Result<bool, String> {
        let window = self.surface.window();
        let size: [u32; 2] = window.inner_size().into();
        if size.contains(&0) {
            return Ok(false);
        }
        if self.answer_frames == 0 {
            self.claim(Claim::Frame { has_input: !self.input.egui_input().events.is_empty() });
        }
        egui_winit::update_viewport_info(&mut self.viewport, &self.context, window, false);
        let mut input = self.input.take_egui_input(window);
        self.input.egui_input_mut().events = gestures::split_off_later(&mut input.events);
        input.viewports.insert(ViewportId::ROOT, self.viewport.clone());
        if window.fullscreen().is_none() && !window.is_maximized() {
            self.app.note_window_size(window.inner_size().to_logical::<f32>(window.scale_factor()).into());
        }
        let mut output = self.context.run_ui(input, |ui| self.app.update(ui));
        if gestures::are_among(&self.input.egui_input().events) {
            self.answer_frames = FRAMES_TO_ANSWER + 1;
            self.context.request_repaint();
        }
        self.input.handle_platform_output(window, output.platform_output);
        for (_, viewport) in output.viewport_output {
            let requests = &mut Default::default();
            egui_winit::process_viewport_commands(
                &self.context,
                &mut self.viewport,
                viewport.commands,
                window,
                requests,
            );
        }
        let title = self.app.state.title();
        if self.title != title {
            window.set_title(&title);
            self.title = title;
        }
        let primitives = self.context.tessellate(output.shapes, output.pixels_per_point);
        self.painter.paint(size, output.pixels_per_point, &primitives, &mut output.textures_delta)?;
        self.answer_frames =
            if self.context.has_requested_repaint() { self.answer_frames.saturating_sub(1) } else { 0 };
        Ok(true)
    }

    /// Writes all that should outlast the window, and takes it off the screen.
    pub fn put_away(&mut self) {
        for line in self.app.put_away() {
            tell(&line);
        }
        self.surface.window().set_visible(false);
    }
}

/// Even in a panic, the last keystrokes reach the drafts.
impl Drop for Open {
    fn drop(&mut self) {
        self.put_away();
    }
}

fn attributes(events: &ActiveEventLoop, [width, height]: [f32; 2]) -> WindowAttributes {
    let screen = events
        .primary_monitor()
        .map(|monitor| monitor.size().to_logical::<f32>(monitor.scale_factor()))
        .filter(|size| size.width > 0.0);
    let size = screen.map_or(LogicalSize::new(width, height), |screen| {
        LogicalSize::new(width.min(screen.width), height.min(screen.height))
    });
    let attributes = Window::default_attributes()
        .with_title("glibpad")
        .with_inner_size(size)
        .with_min_inner_size(LogicalSize::new(320, 240));
    // X11 and Wayland both find the desktop entry, and so the icon, by this name.
    #[cfg(not(any(windows, target_os = "macos")))]
    let attributes = winit::platform::x11::WindowAttributesExtX11::with_name(attributes, "glibpad", "glibpad");
    attributes
}
