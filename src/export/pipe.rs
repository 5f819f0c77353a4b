//! Room in a pipe for many rows, so that its two ends do not wake each other for every few.

#[cfg(target_os = "linux")]
pub fn widen(pipe: &impl std::os::fd::AsFd) {
    const MOST_FOR_ANY_USER: usize = 1 << 20;
    // It may be no pipe, and a narrow one is only slower.
    let _ = rustix::pipe::fcntl_setpipe_size(pipe, MOST_FOR_ANY_USER);
}

#[cfg(not(target_os = "linux"))]
pub fn widen<T>(_: &T) {}
