//! Pixels to the GPU through pixel buffers, so that neither side waits for the other.

use super::object::Object;
use super::texture::texel_type;
use super::{Gpu, Texture};
use crate::picture::Picture;
use glow::{HasContext, PIXEL_UNPACK_BUFFER, PixelUnpackData};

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
