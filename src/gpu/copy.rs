//! Copies between textures that never pass through the CPU.

use super::object::Object;
use super::texture::texel_type;
use super::{Feature, Rect, Texture};
use crate::picture::{Format, Kind};
use glow::{HasContext, PixelPackData, PixelUnpackData};

impl Texture {
    /// Stretches all of `source` over this texture.
    pub fn copy_from(&self, source: &Texture, smooth: bool) -> Result<(), String> {
        if self.size == source.size || !self.can_blit(source) {
            self.copy_overlap(source)
        } else {
            self.blit(source, source.sides(), self.sides(), smooth)
        }
    }

    /// Copies the texels that both have, each to the same place, by the fastest way that fits.
    pub fn copy_overlap(&self, source: &Texture) -> Result<(), String> {
        let gpu = &self.object.gpu;
        let size = [0, 1, 2].map(|axis| self.size[axis].min(source.size[axis]));
        if gpu.has(Feature::CopyImage) && self.format == source.format {
            let [width, height, depth] = size.map(|side| side as i32);
            let (from, to, layers) =
                (source.object.name, self.object.name, if self.kind == Kind::Cube { 6 } else { depth });
            unsafe {
                gpu.gl.copy_image_sub_data(
                    from,
                    source.target(),
                    0,
                    0,
                    0,
                    0,
                    to,
                    self.target(),
                    0,
                    0,
                    0,
                    0,
                    width,
                    height,
                    layers,
                )
            };
            Ok(())
        } else if gpu.has(Feature::Blit) && self.can_blit(source) {
            self.blit(source, [size[0], size[1]], [size[0], size[1]], false)
        } else {
            (0..self.face_count()).try_for_each(|face| self.copy_through_buffer(source, face, size))
        }
    }

    fn can_blit(&self, source: &Texture) -> bool {
        self.kind == Kind::Flat && (self.format == Format::Depth) == (source.format == Format::Depth)
    }

    fn blit(&self, source: &Texture, from: [u32; 2], to: [u32; 2], smooth: bool) -> Result<(), String> {
        let gpu = &self.object.gpu;
        gpu.draw_into_texture(self)?;
        // Every path copies the stored numbers, with no gamma conversion.
        gpu.switch(glow::FRAMEBUFFER_SRGB, false);
        source.blit_to(Rect::whole(from), Rect::whole(to), smooth);
        Ok(())
    }

    /// Copies a part of this texture to whatever is being drawn into.
    pub fn blit_to(&self, from: Rect, to: Rect, smooth: bool) {
        let gpu = &self.object.gpu;
        gpu.read_from(self);
        let is_depth = self.format == Format::Depth;
        let mask = if is_depth { glow::DEPTH_BUFFER_BIT } else { glow::COLOR_BUFFER_BIT };
        let filter = if smooth && !is_depth { glow::LINEAR } else { glow::NEAREST };
        let ([x, y, width, height], [to_x, to_y, to_width, to_height]) = (from.parts(), to.parts());
        unsafe {
            gpu.gl.blit_framebuffer(
                x,
                y,
                x + width,
                y + height,
                to_x,
                to_y,
                to_x + to_width,
                to_y + to_height,
                mask,
                filter,
            )
        }
    }

    fn copy_through_buffer(&self, source: &Texture, face: u32, size: [u32; 3]) -> Result<(), String> {
        let gpu = &self.object.gpu;
        let gl = &gpu.gl;
        let is_float = !source.format.is_8_bit();
        let has_depth = self.format == Format::Depth || source.format == Format::Depth;
        // Depth has one channel, which pairs with red.
        let layout =
            |texture: &Texture| if has_depth && texture.format != Format::Depth { glow::RED } else { texture.layout() };
        let texel_bytes = if is_float { 4 } else { 1 } * if has_depth { 1 } else { 4 };
        let length = source.size.iter().map(|&side| u64::from(side)).product::<u64>() * texel_bytes;
        let length = i32::try_from(length).map_err(|_| "it is too large for a pixel buffer")?;
        let buffer = Object::buffer(gpu, glow::PIXEL_PACK_BUFFER)?;
        unsafe {
            gl.buffer_data_size(glow::PIXEL_PACK_BUFFER, length, glow::STREAM_COPY);
            gpu.check_allocation()?;
            source.edit().get_tex_image(
                source.face_target(face),
                0,
                layout(source),
                texel_type(is_float),
                PixelPackData::BufferOffset(0),
            );
            gl.bind_buffer(glow::PIXEL_PACK_BUFFER, None);
            gl.bind_buffer(glow::PIXEL_UNPACK_BUFFER, Some(buffer.name));
            gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, source.size[0] as i32);
            gl.pixel_store_i32(glow::UNPACK_IMAGE_HEIGHT, source.size[1] as i32);
            self.write(face, 0, size, layout(self), texel_type(is_float), PixelUnpackData::BufferOffset(0));
            gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, 0);
            gl.pixel_store_i32(glow::UNPACK_IMAGE_HEIGHT, 0);
            gl.bind_buffer(glow::PIXEL_UNPACK_BUFFER, None);
        }
        Ok(())
    }
}
