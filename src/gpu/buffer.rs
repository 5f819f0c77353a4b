//! Storage buffers, which also hold atomic counters.

use super::Gpu;
use super::object::Object;
use glow::{COPY_READ_BUFFER, COPY_WRITE_BUFFER, HasContext};
use std::ops::Range;

pub struct Buffer {
    object: Object<glow::Buffer>,
    pub bytes: usize,
}

impl Buffer {
    /// Its contents are undefined until it is filled.
    pub fn new(gpu: &Gpu, bytes: u64) -> Result<Self, String> {
        let most = gpu.capabilities.storage_bytes;
        let size = i32::try_from(bytes).ok().filter(|_| bytes <= most);
        let size = size.ok_or_else(|| format!("this driver's limit is {}", crate::base::limits::mebibytes(most)))?;
        let object = Object::buffer(gpu, COPY_WRITE_BUFFER)?;
        unsafe { gpu.gl.buffer_data_size(COPY_WRITE_BUFFER, size, glow::DYNAMIC_COPY) };
        gpu.check_allocation().map(|()| Self { object, bytes: bytes as usize })
    }

    fn bound_to(&self, target: u32) -> &glow::Context {
        let gl = &self.object.gpu.gl;
        unsafe { gl.bind_buffer(target, Some(self.object.name)) };
        gl
    }

    /// With `start`, and zeros after it.
    pub fn fill(&self, start: &[u8]) {
        static ZEROS: [u8; 1 << 16] = [0; 1 << 16];
        let gl = self.bound_to(COPY_WRITE_BUFFER);
        let start = &start[..start.len().min(self.bytes)];
        unsafe {
            gl.buffer_sub_data_u8_slice(COPY_WRITE_BUFFER, 0, start);
            for offset in (start.len()..self.bytes).step_by(ZEROS.len()) {
                gl.buffer_sub_data_u8_slice(
                    COPY_WRITE_BUFFER,
                    offset as i32,
                    &ZEROS[..ZEROS.len().min(self.bytes - offset)],
                );
            }
        }
    }

    pub fn copy_from(&self, source: &Self) {
        source.bound_to(COPY_READ_BUFFER);
        let bytes = self.bytes.min(source.bytes) as i32;
        unsafe {
            self.bound_to(COPY_WRITE_BUFFER).copy_buffer_sub_data(COPY_READ_BUFFER, COPY_WRITE_BUFFER, 0, 0, bytes)
        }
    }

    pub fn duplicate(&self) -> Result<Self, String> {
        Self::new(&self.object.gpu, self.bytes as u64).inspect(|copy| copy.copy_from(self))
    }

    /// Waits for the part of `range` that it has.
    pub fn read(&self, range: Range<u64>) -> Vec<u8> {
        let [start, end] = [range.start, range.end].map(|offset| offset.min(self.bytes as u64) as usize);
        let mut bytes = vec![0; end.saturating_sub(start)];
        unsafe { self.bound_to(COPY_READ_BUFFER).get_buffer_sub_data(COPY_READ_BUFFER, start as i32, &mut bytes) };
        bytes
    }

    pub fn bind(&self, binding: u32, as_counters: bool) {
        let target = if as_counters { glow::ATOMIC_COUNTER_BUFFER } else { glow::SHADER_STORAGE_BUFFER };
        unsafe { self.object.gpu.gl.bind_buffer_base(target, binding, Some(self.object.name)) }
    }
}
