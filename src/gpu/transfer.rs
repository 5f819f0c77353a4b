//! Pixels to and from the CPU through pixel buffers, so that neither side waits for the other.

use super::fence::Fence;
use super::object::Object;
use super::texture::texel_type;
use super::{Feature, Gpu, Rect, Texture};
use crate::picture::Picture;
use glow::{HasContext, PIXEL_PACK_BUFFER, PIXEL_UNPACK_BUFFER, PixelPackData, PixelUnpackData};

/// One slot of a readback ring.
pub struct Download {
    gpu: Gpu,
    store: Store,
    capacity: usize,
    length: usize,
    fence: Option<Fence>,
}

enum Store {
    /// With the address at which it stays mapped, if the driver allows that.
    Buffer(Object<glow::Buffer>, Option<*const u8>),
    /// Reading waits for the drawing.
    Memory(Vec<u8>),
}

impl Download {
    pub fn new(gpu: &Gpu, capacity: usize, is_async: bool) -> Result<Self, String> {
        let size = i32::try_from(capacity).map_err(|_| "it is too large for a pixel buffer")?;
        let store = if is_async {
            let buffer = Object::buffer(gpu, PIXEL_PACK_BUFFER)?;
            let access = glow::MAP_READ_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT;
            let mapped = unsafe {
                let mapped = if gpu.has(Feature::PersistentMap) {
                    gpu.gl.buffer_storage(PIXEL_PACK_BUFFER, size, None, access | glow::CLIENT_STORAGE_BIT);
                    Some(gpu.gl.map_buffer_range(PIXEL_PACK_BUFFER, 0, size, access).cast_const())
                } else {
                    gpu.gl.buffer_data_size(PIXEL_PACK_BUFFER, size, glow::STREAM_READ);
                    None
                };
                gpu.gl.bind_buffer(PIXEL_PACK_BUFFER, None);
                mapped
            };
            gpu.check_allocation()?;
            Store::Buffer(buffer, mapped)
        } else {
            Store::Memory(vec![0; capacity])
        };
        Ok(Self { gpu: gpu.clone(), store, capacity, length: 0, fence: None })
    }

    /// Starts reading RGBA from a colour texture, bottom row first.
    pub fn start(&mut self, texture: &Texture, area: Rect, as_floats: bool) -> Result<(), String> {
        self.length = area.size[0] as usize * area.size[1] as usize * if as_floats { 16 } else { 4 };
        assert!(self.length <= self.capacity);
        let (gl, [x, y, width, height]) = (&self.gpu.gl, area.parts());
        let read = |data: PixelPackData<'_>| unsafe {
            gl.read_pixels(x, y, width, height, glow::RGBA, texel_type(as_floats), data)
        };
        self.gpu.read_from(texture);
        match &mut self.store {
            Store::Memory(bytes) => read(PixelPackData::Slice(Some(bytes))),
            Store::Buffer(buffer, _) => unsafe {
                gl.bind_buffer(PIXEL_PACK_BUFFER, Some(buffer.name));
                read(PixelPackData::BufferOffset(0));
                gl.bind_buffer(PIXEL_PACK_BUFFER, None);
                self.fence = Some(Fence::new(&self.gpu)?);
                self.gpu.flush();
            },
        }
        Ok(())
    }

    /// Waits for the pixels and lends them to `take`.
    pub fn finish<T>(&mut self, take: impl FnOnce(&[u8]) -> T) -> Result<T, String> {
        const FAILED: &str = "the graphics driver did not return the picture; it may have been reset";
        let gl = &self.gpu.gl;
        if self.fence.take().is_some_and(|fence| !fence.wait()) {
            return Err(FAILED.into());
        }
        // SAFETY: a mapping is at least `length` long, and the fence shows that GL has stopped writing to it.
        let lend = |address: *const u8| {
            (!address.is_null()).then(|| unsafe { std::slice::from_raw_parts(address, self.length) }).ok_or(FAILED)
        };
        match &self.store {
            Store::Memory(bytes) => Ok(take(&bytes[..self.length])),
            Store::Buffer(_, Some(address)) => Ok(take(lend(*address)?)),
            Store::Buffer(buffer, None) => unsafe {
                gl.bind_buffer(PIXEL_PACK_BUFFER, Some(buffer.name));
                let taken =
                    lend(gl.map_buffer_range(PIXEL_PACK_BUFFER, 0, self.length as i32, glow::MAP_READ_BIT)).map(take);
                gl.unmap_buffer(PIXEL_PACK_BUFFER);
                gl.bind_buffer(PIXEL_PACK_BUFFER, None);
                Ok(taken?)
            },
        }
    }
}

/// Two buffers used in turn: one is filled while the GPU may still be reading the other.
pub struct Upload {
    buffers: [Object<glow::Buffer>; 2],
}

impl Upload {
    pub fn new(gpu: &Gpu) -> Result<Self, String> {
        let buffers = [Object::buffer(gpu, PIXEL_UNPACK_BUFFER)?, Object::buffer(gpu, PIXEL_UNPACK_BUFFER)?];
        unsafe { gpu.gl.bind_buffer(PIXEL_UNPACK_BUFFER, None) };
        Ok(Self { buffers })
    }

    pub fn send(&mut self, picture: &Picture, texture: &Texture) {
        self.buffers.swap(0, 1);
        let gl = &texture.object.gpu.gl;
        unsafe {
            gl.bind_buffer(PIXEL_UNPACK_BUFFER, Some(self.buffers[0].name));
            gl.buffer_data_u8_slice(PIXEL_UNPACK_BUFFER, picture.bytes(), glow::STREAM_DRAW);
            texture.write(
                0,
                0,
                picture.size,
                glow::RGBA,
                texel_type(picture.is_float()),
                PixelUnpackData::BufferOffset(0),
            );
            gl.bind_buffer(PIXEL_UNPACK_BUFFER, None);
        }
    }
}
