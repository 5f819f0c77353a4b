//! Choosing what is drawn into and read from.

use super::object::Object;
use super::{Feature, Gpu, Texture};
use crate::picture::{Format, Kind};
use glow::{DEPTH_ATTACHMENT, DRAW_FRAMEBUFFER, HasContext, READ_FRAMEBUFFER};

/// In pixels from the bottom left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub origin: [i32; 2],
    pub size: [u32; 2],
}

impl Rect {
    pub fn whole(size: [u32; 2]) -> Self {
        Self { origin: [0; 2], size }
    }

    pub(super) fn parts(self) -> [i32; 4] {
        [self.origin[0], self.origin[1], self.size[0] as i32, self.size[1] as i32]
    }
}

pub struct DepthBuffer(Object<glow::Renderbuffer>);

impl DepthBuffer {
    pub fn new(gpu: &Gpu, [width, height]: [u32; 2]) -> Result<Self, String> {
        let object = Object::new(gpu, |gl| unsafe { gl.create_renderbuffer() }, glow::Context::delete_renderbuffer)?;
        unsafe {
            gpu.gl.bind_renderbuffer(glow::RENDERBUFFER, Some(object.name));
            gpu.gl.renderbuffer_storage(glow::RENDERBUFFER, glow::DEPTH_COMPONENT24, width as i32, height as i32);
        }
        gpu.check_allocation().map(|()| Self(object))
    }
}

pub enum DepthAttachment<'a> {
    None,
    Buffer(&'a DepthBuffer),
    Texture(&'a Texture),
}

impl Gpu {
    /// Directs drawing at these textures. It sets all the state that egui's painter or an earlier pass may have left.
    pub fn draw_into(&self, colors: &[&Texture], depth: DepthAttachment<'_>, size: [u32; 2]) -> Result<(), String> {
        self.draw_into_face(colors, None, depth, size)
    }

    /// With `face`, the colours are cube maps.
    pub fn draw_into_face(
        &self,
        colors: &[&Texture],
        face: Option<u32>,
        depth: DepthAttachment<'_>,
        size: [u32; 2],
    ) -> Result<(), String> {
        let gl = &self.gl;
        let attachments: Vec<u32> = (0..colors.len() as u32).map(|index| glow::COLOR_ATTACHMENT0 + index).collect();
        let status = unsafe {
            gl.bind_framebuffer(DRAW_FRAMEBUFFER, Some(self.framebuffers[0]));
            for index in 0..self.attached_colors.replace(colors.len()).max(colors.len()) {
                let texture = colors.get(index).map(|texture| texture.object.name);
                let attachment = glow::COLOR_ATTACHMENT0 + index as u32;
                match face.map(|face| glow::TEXTURE_CUBE_MAP_POSITIVE_X + face) {
                    Some(face) => gl.framebuffer_texture_2d(DRAW_FRAMEBUFFER, attachment, face, texture, 0),
                    None => gl.framebuffer_texture(DRAW_FRAMEBUFFER, attachment, texture, 0),
                }
            }
            match depth {
                DepthAttachment::None => gl.framebuffer_texture(DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT, None, 0),
                DepthAttachment::Texture(texture) => {
                    gl.framebuffer_texture(DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT, Some(texture.object.name), 0)
                }
                DepthAttachment::Buffer(buffer) => gl.framebuffer_renderbuffer(
                    DRAW_FRAMEBUFFER,
                    DEPTH_ATTACHMENT,
                    glow::RENDERBUFFER,
                    Some(buffer.0.name),
                ),
            }
            gl.draw_buffers(if colors.is_empty() { &[glow::NONE] } else { &attachments });
            gl.bind_framebuffer(READ_FRAMEBUFFER, Some(self.framebuffers[0]));
            gl.read_buffer(glow::NONE);
            gl.check_framebuffer_status(DRAW_FRAMEBUFFER)
        };
        self.reset_state(Rect::whole(size), None);
        self.switch(glow::FRAMEBUFFER_SRGB, colors.iter().any(|texture| texture.format == Format::Srgb8));
        match status {
            glow::FRAMEBUFFER_COMPLETE => Ok(()),
            glow::FRAMEBUFFER_UNSUPPORTED => Err("this driver cannot draw into this mix of formats at once".into()),
            glow::FRAMEBUFFER_INCOMPLETE_ATTACHMENT => {
                Err("this driver cannot draw into a texture of this format".into())
            }
            other => Err(format!("the driver finds these outputs unusable (status {other:#x})")),
        }
    }

    pub fn draw_into_texture(&self, texture: &Texture) -> Result<(), String> {
        match texture.format {
            Format::Depth => self.draw_into(&[], DepthAttachment::Texture(texture), texture.sides()),
            _ => self.draw_into(&[texture], DepthAttachment::None, texture.sides()),
        }
    }

    /// Whether a picture can be blitted to the window. A driver may force multisampling on it, and then refuses.
    pub fn window_takes_blits(&self) -> bool {
        self.has(Feature::Blit)
            && unsafe {
                self.gl.bind_framebuffer(glow::FRAMEBUFFER, None);
                self.gl.get_parameter_i32(glow::SAMPLE_BUFFERS) == 0
            }
    }

    /// Directs drawing at part of the window, in the state that egui's painter expects.
    pub fn draw_into_window(&self, viewport: Rect, clip: Option<Rect>) {
        unsafe { self.gl.bind_framebuffer(glow::FRAMEBUFFER, None) };
        self.unbind(0, false);
        self.reset_state(viewport, clip);
    }

    pub(super) fn reset_state(&self, viewport: Rect, clip: Option<Rect>) {
        let gl = &self.gl;
        unsafe {
            let [x, y, width, height] = viewport.parts();
            gl.viewport(x, y, width, height);
            gl.color_mask(true, true, true, true);
            [glow::BLEND, glow::DEPTH_TEST, glow::CULL_FACE, glow::DITHER, glow::FRAMEBUFFER_SRGB]
                .into_iter()
                .for_each(|state| gl.disable(state));
        }
        self.clip(clip);
    }

    /// Keeps drawing within a part of the target, without changing what any pixel there gets.
    pub fn clip(&self, part: Option<Rect>) {
        if let Some([x, y, width, height]) = part.map(Rect::parts) {
            unsafe { self.gl.scissor(x, y, width, height) };
        }
        self.switch(glow::SCISSOR_TEST, part.is_some());
    }

    pub(super) fn switch(&self, state: u32, on: bool) {
        unsafe { if on { self.gl.enable(state) } else { self.gl.disable(state) } }
    }

    pub fn clear_color(&self, [red, green, blue, alpha]: [f32; 4]) {
        unsafe {
            self.gl.clear_color(red, green, blue, alpha);
            self.gl.clear(glow::COLOR_BUFFER_BIT);
        }
    }

    pub fn clear_depth(&self, depth: f32) {
        unsafe { self.gl.clear_buffer_f32_slice(glow::DEPTH, 0, &[depth]) }
    }

    /// Directs reading at a 2D texture.
    pub(super) fn read_from(&self, texture: &Texture) {
        debug_assert_eq!(texture.kind, Kind::Flat);
        let (gl, is_depth, name) = (&self.gl, texture.format == Format::Depth, Some(texture.object.name));
        unsafe {
            gl.bind_framebuffer(READ_FRAMEBUFFER, Some(self.framebuffers[1]));
            gl.framebuffer_texture(READ_FRAMEBUFFER, glow::COLOR_ATTACHMENT0, name.filter(|_| !is_depth), 0);
            gl.framebuffer_texture(READ_FRAMEBUFFER, DEPTH_ATTACHMENT, name.filter(|_| is_depth), 0);
            gl.read_buffer(if is_depth { glow::NONE } else { glow::COLOR_ATTACHMENT0 });
        }
    }
}

impl Texture {
    /// Sets every texel of every layer to zero.
    pub fn zero(&self) -> Result<(), String> {
        let gpu = &self.object.gpu;
        gpu.draw_into_texture(self)?;
        if self.format == Format::Depth {
            gpu.clear_depth(0.0)
        } else {
            gpu.clear_color([0.0; 4])
        }
        Ok(())
    }
}
