//! Threads that hold GL contexts, which must be accounted for before the process ends.

use crate::base::threads;
use crate::gpu::Gpu;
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

pub fn gather() -> (Crew, Roll) {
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
        let presence = self.clone();
        threads::spawn(name, move || {
            work();
            drop(presence);
        })
    }
}

impl Roll {
    /// Whether every thread ended in time.
    pub fn all_end_within(&self, patience: Duration) -> bool {
        self.0.recv_timeout(patience) == Err(RecvTimeoutError::Disconnected)
    }
}
