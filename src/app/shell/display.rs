//! Moves to the other display server when the one that the environment names does not work.
//!
//! winit makes one attempt in a process, so the program is started again in place, with that name taken away.

use crate::diagnostic::tell;
use std::env::var_os;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

const USUAL_WAYLAND_SOCKET: &str = "wayland-0";

/// Returns only if there is no other to try.
pub fn try_the_other(failure: &str) {
    let is_set = |name: &str| var_os(name).is_some_and(|value| !value.is_empty());
    let was_wayland = is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    let Ok(program) = std::env::current_exe() else { return };
    let mut again = Command::new(program);
    again.args(std::env::args_os().skip(1));
    let (failed, next) = if was_wayland && is_set("DISPLAY") {
        // Empty, rather than absent, so that Wayland is not tried a second time.
        again.env("WAYLAND_DISPLAY", "").env_remove("WAYLAND_SOCKET");
        ("Wayland", "X11")
    } else if var_os("WAYLAND_DISPLAY").is_none() && is_set("DISPLAY") && has_usual_wayland_socket() {
        again.env("WAYLAND_DISPLAY", USUAL_WAYLAND_SOCKET).env_remove("DISPLAY");
        ("X11", "Wayland")
    } else {
        return;
    };
    let cause = failure.lines().next().unwrap_or_default();
    tell(&format!("warning: on {failed}, {cause}; trying {next}"));
    // If this fails too, the first failure is the one to report.
    let _ = again.exec();
}

fn has_usual_wayland_socket() -> bool {
    var_os("XDG_RUNTIME_DIR").is_some_and(|folder| PathBuf::from(folder).join(USUAL_WAYLAND_SOCKET).exists())
}
