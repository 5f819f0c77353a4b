//! The event loop. Only drawing waits for the window to be visible.

#[cfg(all(unix, not(target_os = "macos")))]
mod display;
mod gestures;
mod paint;
mod window;

use super::controller::{Exit, Launch};
use crate::diagnostic::{Diagnostic, Failure};
use crate::gpu;
use std::time::{Duration, Instant};
use window::{Open, Signal};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

/// How long closing waits for the render thread. A slice ends far sooner, and a compile is not worth waiting for.
const PATIENCE: Duration = Duration::from_millis(250);
/// An export has an encoder to stop and a half-written file to remove.
const PATIENCE_FOR_EXPORT: Duration = Duration::from_secs(10);

pub fn run(launch: Launch) -> Result<(), Failure> {
    if !launch.scene.exists() && !crate::source::bundled::holds(&launch.scene) && launch.scene.extension().is_none() {
        // Most likely a misspelt bundled name. A file that is yet to be written is waited for instead.
        return Err(crate::scene::load(&launch.scene, &launch.options, &mut Default::default()).report.into());
    }
    let events = event_loop().inspect_err(|failure| try_another_display(failure))?;
    let proxy = events.create_proxy();
    // Without the handler a signal still ends the program, only without rescuing unsaved text.
    let _ = ctrlc::set_handler(move || drop(proxy.send_event(Signal::Interrupt)));
    let mut shell =
        Shell { launch: Some(launch), proxy: events.create_proxy(), open: None, next_frame: None, outcome: Ok(()) };
    events.run_app(&mut shell).map_err(|error| format!("the window system failed: {error}"))?;
    shell.outcome
}

#[cfg(all(unix, not(target_os = "macos")))]
use display::try_the_other as try_another_display;

#[cfg(not(all(unix, not(target_os = "macos"))))]
fn try_another_display(_failure: &str) {}

fn event_loop() -> Result<EventLoop<Signal>, String> {
    let mut builder = EventLoop::<Signal>::with_user_event();
    // The default menu would take Cmd+Q and end the process unasked. Without it, the key reaches our own Quit.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    builder.build().map_err(|error| {
        let cause = error.to_string();
        let cause = cause.rsplit(": ").next().unwrap_or_default();
        format!(
            "cannot open a window: {cause}\n  hint: with no display, `glibpad render SCENE -o picture.png` still works"
        )
    })
}

struct Shell {
    launch: Option<Launch>,
    proxy: EventLoopProxy<Signal>,
    open: Option<Open>,
    next_frame: Option<Instant>,
    outcome: Result<(), Failure>,
}

impl Shell {
    fn stop(&mut self, events: &ActiveEventLoop, failure: impl Into<Failure>) {
        self.outcome = Err(failure.into());
        events.exit();
    }

    fn schedule(&mut self, due: Option<Instant>) {
        self.next_frame = self.next_frame.into_iter().chain(due).min();
    }

    /// For when a thread is stuck in the driver, where nothing can stop it.
    fn exit_at_once(&mut self) -> ! {
        let Err(failure) = std::mem::replace(&mut self.outcome, Ok(())) else { gpu::exit_at_once(0) };
        let status = failure.exit_status();
        failure.into_report().shown().for_each(Diagnostic::print);
        gpu::exit_at_once(status)
    }
}

impl ApplicationHandler<Signal> for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.launch.take().map(|launch| Open::new(events, launch, self.proxy.clone())) {
            Some(Ok(open)) => {
                self.open = Some(open);
                self.schedule(Some(Instant::now()));
            }
            Some(Err(problem)) => {
                try_another_display(&problem);
                self.stop(events, problem);
            }
            None => {}
        }
    }

    fn user_event(&mut self, events: &ActiveEventLoop, signal: Signal) {
        match signal {
            Signal::Repaint(delay) => self.schedule(Instant::now().checked_add(delay)),
            Signal::Wake => {}
            Signal::Interrupt => self.stop(events, Failure::Interrupted),
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| !events.exiting()) else { return };
        match event {
            WindowEvent::RedrawRequested => {
                self.next_frame = None;
                open.app.attend();
                if let Err(problem) = open.redraw() {
                    open.app.exit = Some(Exit::Failed(problem));
                }
            }
            WindowEvent::Destroyed => events.exit(),
            _ if open.take_event(&event) => self.schedule(Some(Instant::now())),
            _ => {}
        }
    }

    /// Drawing waits until the queue of events is empty, so that one frame answers them all.
    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let Some(open) = &mut self.open else { return };
        let has_news = open.app.attend();
        if self.next_frame.take_if(|due| *due <= Instant::now()).is_some() || has_news {
            open.request_redraw();
        }
        let due = self.next_frame.into_iter().chain(open.app.next_due()).min();
        events.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        match &open.app.exit {
            Some(Exit::Asked) => events.exit(),
            Some(Exit::Failed(cause)) => {
                let cause = cause.clone();
                self.stop(events, cause);
            }
            None => {}
        }
    }

    /// On Wayland the window and every context must go before the connection does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        let Some(mut open) = self.open.take() else { return };
        open.put_away();
        if !open.app.stage.stop(if open.app.state.export.is_some() { PATIENCE_FOR_EXPORT } else { PATIENCE }) {
            self.exit_at_once();
        }
    }
}
