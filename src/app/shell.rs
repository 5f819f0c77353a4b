//! The event loop, the window and its painter.

use super::actions::Action;
use super::settings::Store;
use super::{App, Launch};
use crate::diagnostic::tell;
use crate::failure::Failure;
use crate::gpu::Surface;
use egui::ViewportId;
use std::time::{Duration, Instant};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

enum Signal {
    Repaint(Duration),
    Interrupt,
}

pub fn run(launch: Launch) -> Result<(), Failure> {
    if !launch.scene.exists() && !crate::source::bundled::holds(&launch.scene) && launch.scene.extension().is_none() {
        // Most likely a misspelt bundled name. A file that is yet to be written is waited for instead.
        return Err(crate::scene::load(&launch.scene, &mut Default::default()).report.into());
    }
    let events = EventLoop::<Signal>::with_user_event().build().map_err(|error| {
        let cause = error.to_string();
        let cause = cause.rsplit(": ").next().unwrap_or_default();
        format!(
            "cannot open a window: {cause}\n  hint: with no display, `glibpad render SCENE -o picture.png` still works"
        )
    })?;
    let proxy = events.create_proxy();
    // Without the handler a signal still ends the program, only without rescuing unsaved text.
    let _ = ctrlc::set_handler(move || drop(proxy.send_event(Signal::Interrupt)));
    let mut shell =
        Shell { launch: Some(launch), proxy: events.create_proxy(), open: None, next_frame: None, outcome: Ok(()) };
    events.run_app(&mut shell).map_err(|error| format!("the window system failed: {error}"))?;
    shell.outcome
}

struct Shell {
    launch: Option<Launch>,
    proxy: EventLoopProxy<Signal>,
    open: Option<Open>,
    next_frame: Option<Instant>,
    outcome: Result<(), Failure>,
}

struct Open {
    app: App,
    context: egui::Context,
    input: egui_winit::State,
    painter: egui_glow::Painter,
    viewport: egui::ViewportInfo,
    title: String,
    surface: Surface,
}

impl Open {
    fn new(events: &ActiveEventLoop, launch: Launch, proxy: EventLoopProxy<Signal>) -> Result<Self, String> {
        let settings = Store::load(Store::usual_path());
        let screen = events
            .primary_monitor()
            .map(|monitor| monitor.size().to_logical::<f32>(monitor.scale_factor()))
            .filter(|size| size.width > 0.0);
        let [width, height] = settings.window;
        let size = screen.map_or(LogicalSize::new(width, height), |screen| {
            LogicalSize::new(width.min(screen.width), height.min(screen.height))
        });
        let attributes = Window::default_attributes()
            .with_title("glibpad")
            .with_inner_size(size)
            .with_min_inner_size(LogicalSize::new(320, 240));
        let surface = Surface::open(events, &attributes)?;
        let painter = egui_glow::Painter::new(surface.gpu.for_egui(), "", None, false)
            .map_err(|error| format!("cannot draw the controls: {error}"))?;
        let context = egui::Context::default();
        context.set_request_repaint_callback(move |request| drop(proxy.send_event(Signal::Repaint(request.delay))));
        let scale = Some(surface.window().scale_factor() as f32);
        let input = egui_winit::State::new(
            context.clone(),
            ViewportId::ROOT,
            events,
            scale,
            None,
            Some(painter.max_texture_side()),
        );
        let app = App::new(&surface.gpu, &context, launch, settings);
        Ok(Self { app, context, input, painter, viewport: Default::default(), title: String::new(), surface })
    }

    fn redraw(&mut self) -> Result<(), String> {
        let window = self.surface.window();
        let size: [u32; 2] = window.inner_size().into();
        if size.contains(&0) {
            self.app.wake_at = None;
            return Ok(());
        }
        egui_winit::update_viewport_info(&mut self.viewport, &self.context, window, false);
        let mut input = self.input.take_egui_input(window);
        input.viewports.insert(ViewportId::ROOT, self.viewport.clone());
        if window.fullscreen().is_none() && !window.is_maximized() {
            self.app.settings.window = window.inner_size().to_logical::<f32>(window.scale_factor()).into();
        }
        let mut output = self.context.run_ui(input, |ui| self.app.update(ui));
        self.input.handle_platform_output(window, output.platform_output);
        for (_, viewport) in output.viewport_output {
            egui_winit::process_viewport_commands(
                &self.context,
                &mut self.viewport,
                viewport.commands,
                window,
                &mut Default::default(),
            );
        }
        if self.title != self.app.title() {
            self.title = self.app.title();
            window.set_title(&self.title);
        }
        let primitives = self.context.tessellate(output.shapes, output.pixels_per_point);
        self.app.paint(&mut self.painter, size, output.pixels_per_point, &primitives, &mut output.textures_delta)?;
        window.pre_present_notify();
        self.surface.present()
    }
}

/// However the window ends, a panic included, the last keystrokes reach the drafts.
impl Drop for Open {
    fn drop(&mut self) {
        self.app.documents.rescue().iter().for_each(|line| tell(line));
        self.app.settings.save();
        self.painter.destroy();
    }
}

impl Shell {
    fn stop(&mut self, events: &ActiveEventLoop, failure: impl Into<Failure>) {
        self.outcome = Err(failure.into());
        events.exit();
    }

    fn schedule(&mut self, due: Option<Instant>) {
        self.next_frame = self.next_frame.into_iter().chain(due).min();
    }
}

impl ApplicationHandler<Signal> for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.launch.take().map(|launch| Open::new(events, launch, self.proxy.clone())) {
            Some(Ok(open)) => (self.open, self.next_frame) = (Some(open), Some(Instant::now())),
            Some(Err(problem)) => self.stop(events, problem),
            None => {}
        }
    }

    fn user_event(&mut self, events: &ActiveEventLoop, signal: Signal) {
        match signal {
            Signal::Repaint(delay) => self.schedule(Instant::now().checked_add(delay)),
            Signal::Interrupt => self.stop(events, Failure::Interrupted),
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !events.exiting()) else { return };
        match event {
            WindowEvent::RedrawRequested => {
                self.next_frame = None;
                let (result, due) = (open.redraw(), open.app.wake_at);
                if open.app.should_quit {
                    events.exit();
                }
                self.schedule(due);
                return result.unwrap_or_else(|problem| self.stop(events, problem));
            }
            WindowEvent::CloseRequested => open.app.actions.push(Action::Quit),
            WindowEvent::Destroyed => return events.exit(),
            WindowEvent::Resized(_) => open.surface.resize(),
            _ => {}
        }
        if open.input.on_window_event(open.surface.window(), &event).repaint {
            self.schedule(Some(Instant::now()));
        }
    }

    /// Drawing waits until the queue of events is empty, so a slow scene still hears every click.
    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let (Some(open), Some(_)) = (&self.open, self.next_frame.take_if(|due| *due <= Instant::now())) {
            open.surface.window().request_redraw();
        }
        events.set_control_flow(self.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // On Wayland the window must go before its connection does.
        self.open = None;
    }
}
