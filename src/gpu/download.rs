//! Pixels from the GPU, which other threads read in the place where the driver put them.

use super::fence::Fence;
use super::object::Object;
use super::texture::texel_type;
use super::{Feature, Gpu, Rect, Texture};
use glow::{HasContext, PIXEL_PACK_BUFFER, PixelPackData};
use std::sync::Arc;

const NO_PICTURE: &str = "the graphics driver did not return the picture; it may have been reset";

/// Room for one tile. It cannot be used again while its [`Pixels`] are lent.
pub struct Download {
    gpu: Gpu,
    /// With none, reading waits for the drawing.
    buffer: Option<Object<glow::Buffer>>,
    is_always_mapped: bool,
    memory: Arc<Memory>,
    capacity: usize,
    length: usize,
    fence: Option<Fence>,
}

enum Memory {
    Own(Vec<u8>),
    Mapped(*const u8),
    Unmapped,
}

// SAFETY: a mapping belongs to the process, and `Download` neither writes nor unmaps one that it has lent.
unsafe impl Send for Memory {}
unsafe impl Sync for Memory {}

/// RGBA rows that run from the bottom.
pub struct Pixels {
    memory: Arc<Memory>,
    length: usize,
}

impl Pixels {
    pub fn bytes(&self) -> &[u8] {
        match &*self.memory {
            Memory::Own(bytes) => &bytes[..self.length],
            // SAFETY: the mapping is at least this long, and a fence has shown that GL is done with it.
            Memory::Mapped(address) => unsafe { std::slice::from_raw_parts(*address, self.length) },
            Memory::Unmapped => &[],
        }
    }
}

impl From<Vec<u8>> for Pixels {
    fn from(bytes: Vec<u8>) -> Self {
        Self { length: bytes.len(), memory: Arc::new(Memory::Own(bytes)) }
    }
}

impl Download {
    pub fn new(gpu: &Gpu, capacity: usize, is_async: bool) -> Result<Self, String> {
        let mut download = Self {
            gpu: gpu.clone(),
            buffer: None,
            is_always_mapped: is_async && gpu.has(Feature::PersistentMap),
            memory: Arc::new(if is_async { Memory::Unmapped } else { Memory::Own(vec![0; capacity]) }),
            capacity,
            length: 0,
            fence: None,
        };
        if is_async {
            download.make_buffer()?;
        }
        Ok(download)
    }

    fn make_buffer(&mut self) -> Result<(), String> {
        let size = i32::try_from(self.capacity).map_err(|_| "it is too large for a pixel buffer")?;
        let access = glow::MAP_READ_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
        let gl = &self.gpu.gl;
        self.buffer = Some(Object::buffer(&self.gpu, PIXEL_PACK_BUFFER)?);
        unsafe {
            if self.is_always_mapped {
                gl.buffer_storage(PIXEL_PACK_BUFFER, size, None, access | glow::CLIENT_STORAGE_BIT);
            } else {
                gl.buffer_data_size(PIXEL_PACK_BUFFER, size, glow::STREAM_READ);
            }
            gl.bind_buffer(PIXEL_PACK_BUFFER, None);
        }
        self.gpu.check_allocation()?;
        if self.is_always_mapped { self.map(access) } else { Ok(()) }
    }

    fn map(&mut self, access: u32) -> Result<(), String> {
        let gl = &self.gpu.gl;
        let address = unsafe {
            gl.bind_buffer(PIXEL_PACK_BUFFER, self.buffer.as_ref().map(|buffer| buffer.name));
            let address = gl.map_buffer_range(PIXEL_PACK_BUFFER, 0, self.capacity as i32, access);
            gl.bind_buffer(PIXEL_PACK_BUFFER, None);
            address
        };
        if address.is_null() {
            return Err(NO_PICTURE.into());
        }
        self.memory = Arc::new(Memory::Mapped(address));
        Ok(())
    }

    pub fn is_lent(&self) -> bool {
        Arc::strong_count(&self.memory) > 1
    }

    /// Starts reading from a colour texture.
    pub fn start(&mut self, texture: &Texture, area: Rect, as_floats: bool) -> Result<(), String> {
        let length = area.size[0] as usize * area.size[1] as usize * if as_floats { 16 } else { 4 };
        assert!(length <= self.capacity);
        let memory = Arc::get_mut(&mut self.memory).ok_or("the last picture is still being read")?;
        self.length = length;
        let gl = &self.gpu.gl;
        let [x, y, width, height] = area.parts();
        let read = |data: PixelPackData<'_>| unsafe {
            gl.read_pixels(x, y, width, height, glow::RGBA, texel_type(as_floats), data)
        };
        self.gpu.read_from(texture);
        if let Memory::Own(bytes) = memory {
            read(PixelPackData::Slice(Some(bytes)));
            return Ok(());
        }
        unsafe {
            gl.bind_buffer(PIXEL_PACK_BUFFER, self.buffer.as_ref().map(|buffer| buffer.name));
            if matches!(memory, Memory::Mapped(_)) && !self.is_always_mapped {
                gl.unmap_buffer(PIXEL_PACK_BUFFER);
                *memory = Memory::Unmapped;
            }
            read(PixelPackData::BufferOffset(0));
            gl.bind_buffer(PIXEL_PACK_BUFFER, None);
        }
        self.fence = Some(Fence::new(&self.gpu)?);
        self.gpu.flush();
        Ok(())
    }

    /// Whether [`Self::finish`] would return at once.
    pub fn has_arrived(&self) -> bool {
        self.fence.as_ref().is_none_or(Fence::is_passed)
    }

    /// Waits for the pixels, and lends them.
    pub fn finish(&mut self) -> Result<Pixels, String> {
        if self.fence.take().is_some_and(|fence| !fence.wait()) {
            return Err(NO_PICTURE.into());
        }
        if matches!(*self.memory, Memory::Unmapped) {
            self.map(glow::MAP_READ_BIT)?;
        }
        Ok(Pixels { memory: self.memory.clone(), length: self.length })
    }
}

impl Drop for Download {
    fn drop(&mut self) {
        if self.is_lent() {
            // Deleting it, or its context, would pull the mapping from under its reader.
            std::mem::forget(self.buffer.take());
        }
    }
}
