//! A target with several samples in each pixel, which smooths the edges of what is drawn into it.

use super::object::Object;
use super::texture::internal_format;
use super::{Gpu, Rect, Texture};
use glow::{DRAW_FRAMEBUFFER, HasContext, READ_FRAMEBUFFER, RENDERBUFFER};

/// Colour and depth.
pub struct Multisampled {
    framebuffer: Object<glow::Framebuffer>,
    _buffers: [Object<glow::Renderbuffer>; 2],
    size: [u32; 2],
    pub samples: u32,
}

impl Multisampled {
    /// One that can be resolved into `texture`.
    pub fn new(texture: &Texture, samples: u32) -> Result<Self, String> {
        let gpu = &texture.object.gpu;
        let gl = &gpu.gl;
        let [width, height] = texture.sides().map(|side| side as i32);
        let framebuffer = Object::new(gpu, |gl| unsafe { gl.create_framebuffer() }, glow::Context::delete_framebuffer)?;
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.name)) };
        let attach = |attachment: u32, format: u32| unsafe {
            let buffer = Object::new(gpu, |gl| gl.create_renderbuffer(), glow::Context::delete_renderbuffer)?;
            gl.bind_renderbuffer(RENDERBUFFER, Some(buffer.name));
            gl.renderbuffer_storage_multisample(RENDERBUFFER, samples as i32, format, width, height);
            gl.framebuffer_renderbuffer(DRAW_FRAMEBUFFER, attachment, RENDERBUFFER, Some(buffer.name));
            gpu.check_allocation().map(|()| buffer)
        };
        let color = attach(glow::COLOR_ATTACHMENT0, internal_format(texture.format))?;
        let depth = attach(glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24)?;
        if unsafe { gl.check_framebuffer_status(DRAW_FRAMEBUFFER) } != glow::FRAMEBUFFER_COMPLETE {
            return Err(format!("this driver cannot draw it with {samples} samples"));
        }
        Ok(Self { framebuffer, _buffers: [color, depth], size: texture.sides(), samples })
    }

    /// Averages each pixel's samples into the texture that it was made for.
    pub fn resolve(&self, texture: &Texture) -> Result<(), String> {
        let gpu = &self.framebuffer.gpu;
        let [width, height] = self.size.map(|side| side as i32);
        gpu.draw_into_texture(texture)?;
        unsafe {
            gpu.gl.bind_framebuffer(READ_FRAMEBUFFER, Some(self.framebuffer.name));
            gpu.gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, glow::COLOR_BUFFER_BIT, glow::NEAREST);
        }
        Ok(())
    }
}

impl Gpu {
    pub fn draw_into_samples(&self, target: &Multisampled) {
        unsafe { self.gl.bind_framebuffer(DRAW_FRAMEBUFFER, Some(target.framebuffer.name)) };
        self.attached_colors.set(self.attached_colors.get().max(1));
        self.reset_state(Rect::whole(target.size), None);
    }
}
