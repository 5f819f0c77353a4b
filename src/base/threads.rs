//! Threads for work that recurses deeply, and that must outlive a fault.

use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), String> {
    // Shader compilers expect a main thread's stack.
    const STACK_BYTES: usize = 16 << 20;
    let thread = std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work);
    thread.map(drop).map_err(|error| format!("cannot start a thread: {error}"))
}

/// Turns a panic into its message. The caller must throw away whatever `work` was changing.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| match panic.downcast::<String>() {
        Ok(message) => *message,
        Err(panic) => panic.downcast_ref::<&str>().copied().unwrap_or("no cause was given").to_owned(),
    })
}
