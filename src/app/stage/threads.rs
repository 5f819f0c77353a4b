//! Threads that hold GL contexts, which must be accounted for before the process ends.

use crate::gpu::Gpu;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, RwLock};
use std::time::Duration;

/// Each thread holds a copy until it ends.
#[derive(Clone)]
pub struct Crew {
    _presence: Sender<()>,
    quiet: Arc<RwLock<()>>,
}

pub struct Roll(Receiver<()>);

pub fn crew() -> (Crew, Roll) {
    let (sender, receiver) = channel();
    (Crew { _presence: sender, quiet: Arc::default() }, Roll(receiver))
}

impl Crew {
    /// No context is destroyed meanwhile.
    pub fn work<T>(&self, work: impl FnOnce() -> T) -> T {
        let _working = self.quiet.read();
        work()
    }

    /// Destroying a context makes a driver go through every shared program, so none may be half linked.
    pub fn retire(&self, gpu: Gpu) {
        let _alone = self.quiet.write();
        drop(gpu);
    }

    pub fn spawn(&self, name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), String> {
        // Shader compilers recurse deeply, and expect a main thread's stack.
        const STACK_BYTES: usize = 16 << 20;
        let presence = self.clone();
        let run = move || {
            work();
            drop(presence);
        };
        let thread = std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(run);
        thread.map(drop).map_err(|error| format!("cannot start a thread: {error}"))
    }
}

impl Roll {
    /// Whether every thread ended in time.
    pub fn all_end_within(&self, patience: Duration) -> bool {
        self.0.recv_timeout(patience) == Err(RecvTimeoutError::Disconnected)
    }
}

/// Turns a panic into its message. The caller must throw away whatever `work` was changing.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| match panic.downcast::<String>() {
        Ok(message) => *message,
        Err(panic) => panic.downcast_ref::<&str>().copied().unwrap_or("no cause was given").to_owned(),
    })
}
