//! A target of whole 32-bit words, which a shader's values reach with no bit changed.

use super::object::Object;
use super::{Gpu, Rect};
use glow::{COLOR_ATTACHMENT0, DRAW_FRAMEBUFFER, HasContext, PixelPackData, READ_FRAMEBUFFER, RENDERBUFFER};

pub struct Tape {
    framebuffer: Object<glow::Framebuffer>,
    _buffers: Vec<Object<glow::Renderbuffer>>,
    layers: u32,
    pub size: [u32; 2],
}

impl Tape {
    /// Each layer takes one `uvec4` output. It has depth too.
    pub fn new(gpu: &Gpu, size: [u32; 2], layers: u32) -> Result<Self, String> {
        let gl = &gpu.gl;
        let framebuffer = Object::new(gpu, |gl| unsafe { gl.create_framebuffer() }, glow::Context::delete_framebuffer)?;
        let colors: Vec<u32> = (0..layers).map(|layer| COLOR_ATTACHMENT0 + layer).collect();
        let attachments = colors.iter().map(|&attachment| (attachment, glow::RGBA32UI));
        let mut buffers = Vec::new();
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.name)) };
        for (attachment, format) in attachments.chain([(glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24)]) {
            let buffer =
                Object::new(gpu, |gl| unsafe { gl.create_renderbuffer() }, glow::Context::delete_renderbuffer)?;
            unsafe {
                gl.bind_renderbuffer(RENDERBUFFER, Some(buffer.name));
                gl.renderbuffer_storage(RENDERBUFFER, format, size[0] as i32, size[1] as i32);
                gl.framebuffer_renderbuffer(DRAW_FRAMEBUFFER, attachment, RENDERBUFFER, Some(buffer.name));
            }
            buffers.push(buffer);
        }
        unsafe { gl.draw_buffers(&colors) };
        gpu.check_allocation()?;
        if unsafe { gl.check_framebuffer_status(DRAW_FRAMEBUFFER) } != glow::FRAMEBUFFER_COMPLETE {
            return Err("this driver cannot draw into whole numbers".into());
        }
        Ok(Self { framebuffer, _buffers: buffers, layers, size })
    }

    /// Directs drawing at the part of it within `clip`.
    pub fn aim(&self, viewport: Rect, clip: Rect) {
        let gpu = &self.framebuffer.gpu;
        unsafe { gpu.gl.bind_framebuffer(DRAW_FRAMEBUFFER, Some(self.framebuffer.name)) };
        gpu.reset_state(viewport, Some(clip));
    }

    /// Sets the words that it is aimed at to zero.
    pub fn wipe(&self) {
        for layer in 0..self.layers {
            unsafe { self.framebuffer.gpu.gl.clear_buffer_u32_slice(glow::COLOR, layer, &[0; 4]) };
        }
    }

    /// Waits for the pixels, which come bottom row first.
    pub fn read(&self, layer: u32, area: Rect) -> Vec<[u32; 4]> {
        let gl = &self.framebuffer.gpu.gl;
        let mut pixels = vec![[0; 4]; area.size[0] as usize * area.size[1] as usize];
        let [x, y, width, height] = area.parts();
        unsafe {
            gl.bind_framebuffer(READ_FRAMEBUFFER, Some(self.framebuffer.name));
            gl.read_buffer(COLOR_ATTACHMENT0 + layer);
            let bytes = PixelPackData::Slice(Some(bytemuck::cast_slice_mut(&mut pixels)));
            gl.read_pixels(x, y, width, height, glow::RGBA_INTEGER, glow::UNSIGNED_INT, bytes);
        }
        pixels
    }
}
