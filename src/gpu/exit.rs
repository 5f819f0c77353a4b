//! Ending the process while the driver is in use.

/// Ends the process without running exit handlers, which would pull the driver from under a thread that is inside it.
pub fn exit_at_once(status: u8) -> ! {
    // SAFETY: every C library has `_exit`, and it has no preconditions.
    unsafe extern "C" {
        safe fn _exit(status: std::ffi::c_int) -> !;
    }
    _exit(status.into())
}
