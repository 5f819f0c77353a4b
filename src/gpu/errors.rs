//! GL's errors, through KHR_debug where it exists and `glGetError` elsewhere.

use super::context::Context;
use super::{Capabilities, Feature, Gpu};
use glow::HasContext;
use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};

pub const LOST: &str =
    "the graphics driver was reset, and the window cannot go on; a shader that never ends can cause this";

type ResetStatus = unsafe extern "system" fn() -> u32;

pub struct Errors {
    messages: Arc<Mutex<Vec<String>>>,
    reset_status: Option<ResetStatus>,
    lost: Cell<bool>,
}

impl Errors {
    pub fn new(gl: &mut glow::Context, capabilities: &Capabilities, context: &Context) -> Self {
        const MOST_KEPT: usize = 16;
        let messages: Arc<Mutex<Vec<String>>> = Arc::default();
        if capabilities.has(Feature::DebugOutput) {
            let sink = messages.clone();
            let record = move |source: u32, kind: u32, _: u32, _: u32, message: &str| {
                let mut sink = sink.lock().unwrap_or_else(PoisonError::into_inner);
                if (source, kind) == (glow::DEBUG_SOURCE_API, glow::DEBUG_TYPE_ERROR) && sink.len() < MOST_KEPT {
                    sink.push(message.to_owned());
                }
            };
            unsafe {
                gl.enable(glow::DEBUG_OUTPUT);
                // So that each message arrives during the pass that caused it.
                gl.enable(glow::DEBUG_OUTPUT_SYNCHRONOUS);
                gl.debug_message_callback(record);
            }
        }
        let name =
            [("GL_KHR_robustness", c"glGetGraphicsResetStatus"), ("GL_ARB_robustness", c"glGetGraphicsResetStatusARB")];
        let address = name
            .iter()
            .find(|(extension, _)| gl.supported_extensions().contains(*extension))
            .map(|(_, name)| context.address_of(name));
        // SAFETY: the extension promises a function of this type under this name.
        let reset_status = address
            .filter(|address| !address.is_null())
            .map(|address| unsafe { std::mem::transmute::<_, ResetStatus>(address) });
        Self { messages, reset_status, lost: Cell::new(false) }
    }
}

impl Gpu {
    /// The errors since the last call.
    pub fn take_errors(&self) -> Vec<String> {
        let messages = std::mem::take(&mut *self.errors.messages.lock().unwrap_or_else(PoisonError::into_inner));
        if self.has(Feature::DebugOutput) && messages.is_empty() {
            return messages;
        }
        let flags = self.take_flags();
        if self.has(Feature::DebugOutput) { messages } else { flags.into_iter().map(describe).collect() }
    }

    /// Checks the allocation that was just asked for.
    pub(super) fn check_allocation(&self) -> Result<(), String> {
        let flags = self.take_flags();
        let detail = self.take_errors().pop();
        match flags.first() {
            None => Ok(()),
            Some(&glow::OUT_OF_MEMORY) => Err("the graphics driver is out of memory".into()),
            Some(&flag) => {
                Err(format!("the graphics driver refuses it ({})", detail.unwrap_or_else(|| describe(flag))))
            }
        }
    }

    /// True once the driver has reset. Nothing made before then works again.
    pub fn is_lost(&self) -> bool {
        if self.errors.reset_status.is_some_and(|status| unsafe { status() } != glow::NO_ERROR) {
            self.errors.lost.set(true);
        }
        self.errors.lost.get()
    }

    #[cfg(test)]
    pub fn pretend_lost(&self) {
        self.errors.lost.set(true);
    }

    fn take_flags(&self) -> Vec<u32> {
        // A lost context may report for ever.
        let flags: Vec<u32> =
            (0..8).map(|_| unsafe { self.gl.get_error() }).take_while(|&flag| flag != glow::NO_ERROR).collect();
        self.errors.lost.set(self.errors.lost.get() || flags.contains(&glow::CONTEXT_LOST));
        flags
    }
}

fn describe(flag: u32) -> String {
    match flag {
        glow::INVALID_ENUM => "GL_INVALID_ENUM".into(),
        glow::INVALID_VALUE => "GL_INVALID_VALUE".into(),
        glow::INVALID_OPERATION => "GL_INVALID_OPERATION".into(),
        glow::INVALID_FRAMEBUFFER_OPERATION => "GL_INVALID_FRAMEBUFFER_OPERATION".into(),
        glow::OUT_OF_MEMORY => "GL_OUT_OF_MEMORY".into(),
        glow::CONTEXT_LOST => "GL_CONTEXT_LOST".into(),
        other => format!("error {other:#x}"),
    }
}
