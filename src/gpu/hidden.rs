//! Contexts by way of a hidden window, where there is no other way to get one with no display.
//!
//! winit allows one event loop in a process, ever. So a thread of its own keeps the loop and the window for as long
//! as the process runs, and makes a context for each thread that asks.

use super::{Companion, Surface};
use std::sync::OnceLock;
use std::sync::mpsc::{Sender, channel};
use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

const ENDED: &str = "the thread that keeps it has ended";

type Ask = Box<dyn Fn(Request) + Send + Sync>;

struct Request {
    tries_to_share: bool,
    answer: Sender<Result<Companion, String>>,
}

/// With `tries_to_share`, it is made as a window's render thread's would be.
pub fn context(tries_to_share: bool) -> Result<Companion, String> {
    static KEEPER: OnceLock<Result<Ask, String>> = OnceLock::new();
    let ask = KEEPER.get_or_init(start).as_ref()?;
    let (answer, answered) = channel();
    ask(Request { tries_to_share, answer });
    answered.recv().map_err(|_| ENDED)?
}

fn start() -> Result<Ask, String> {
    let (sender, started) = channel::<Result<Ask, String>>();
    let keep = move || match event_loop() {
        Ok(events) => {
            let proxy = std::sync::Mutex::new(events.create_proxy());
            let ask = move |request: Request| drop(proxy.lock().map(|proxy| proxy.send_event(request)));
            // A request that is not answered fails with `ENDED`.
            let _ = sender.send(Ok(Box::new(ask)));
            let _ = events.run_app(&mut Keeper { surface: None });
        }
        Err(cause) => drop(sender.send(Err(cause))),
    };
    std::thread::Builder::new().name("hidden window".into()).spawn(keep).map_err(|error| error.to_string())?;
    started.recv().map_err(|_| ENDED)?
}

fn event_loop() -> Result<EventLoop<Request>, String> {
    if cfg!(target_os = "macos") {
        return Err("macOS allows one only on the main thread".into());
    }
    let mut builder = EventLoop::<Request>::with_user_event();
    #[cfg(windows)]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    #[cfg(not(any(windows, target_os = "macos")))]
    {
        use winit::platform::x11::EventLoopBuilderExtX11;
        builder.with_any_thread(true);
        if prefers_x11() {
            builder.with_x11();
        }
    }
    builder.build().map_err(|error| match error {
        EventLoopError::RecreationAttempt => "this program already has the one event loop that winit allows".into(),
        _ => "there is no display".into(),
    })
}

/// winit would take any `WAYLAND_DISPLAY` at its word, and cannot try twice.
#[cfg(not(any(windows, target_os = "macos")))]
fn prefers_x11() -> bool {
    let folder = std::path::PathBuf::from(std::env::var_os("XDG_RUNTIME_DIR").unwrap_or_default());
    let answers = |name: std::ffi::OsString| std::os::unix::net::UnixStream::connect(folder.join(name)).is_ok();
    std::env::var_os("DISPLAY").is_some() && !std::env::var_os("WAYLAND_DISPLAY").is_some_and(answers)
}

struct Keeper {
    surface: Option<Result<Surface, String>>,
}

impl ApplicationHandler<Request> for Keeper {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}

    fn user_event(&mut self, events: &ActiveEventLoop, request: Request) {
        let open = || {
            let attributes = Window::default_attributes().with_visible(false);
            Surface::try_each(events, &attributes).map_err(|attempts| attempts.join("; "))
        };
        let context = match self.surface.get_or_insert_with(open) {
            Ok(surface) => surface.companion_that(request.tries_to_share),
            Err(cause) => Err(cause.clone()),
        };
        // The thread that asked waits for this.
        let _ = request.answer.send(context);
    }
}
