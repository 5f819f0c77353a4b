//! A mark in the stream of commands, which tells when the GPU has passed it.

use super::Gpu;
use super::object::Object;
use glow::HasContext;

pub struct Fence(Object<glow::Fence>);

impl Fence {
    pub fn new(gpu: &Gpu) -> Result<Self, String> {
        let create = |gl: &glow::Context| unsafe { gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) };
        Object::new(gpu, create, glow::Context::delete_sync).map(Self)
    }

    pub fn is_passed(&self) -> bool {
        self.wait_for(0) != glow::TIMEOUT_EXPIRED
    }

    /// False if the driver gave up.
    pub fn wait(&self) -> bool {
        loop {
            match self.wait_for(i32::MAX) {
                glow::TIMEOUT_EXPIRED => {}
                status => return status != glow::WAIT_FAILED,
            }
        }
    }

    fn wait_for(&self, nanoseconds: i32) -> u32 {
        unsafe { self.0.gpu.gl.client_wait_sync(self.0.name, glow::SYNC_FLUSH_COMMANDS_BIT, nanoseconds) }
    }
}
