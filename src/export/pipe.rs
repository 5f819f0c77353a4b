//! Pipes that carry raw frames.

use std::io::{self, Write};

/// Makes room for many rows, so that its two ends do not wake each other for every few.
#[cfg(target_os = "linux")]
pub fn widen(pipe: &impl std::os::fd::AsFd) {
    const MOST_FOR_ANY_USER: usize = 1 << 20;
    // It may be no pipe, and a narrow one is only slower.
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, MOST_FOR_ANY_USER);
}

#[cfg(not(target_os = "linux"))]
pub fn widen<T>(_: &T) {}

/// The usual handle would search the pixels for the ends of lines, and cut each write at the last.
pub fn standard_output() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout().lock())
}
