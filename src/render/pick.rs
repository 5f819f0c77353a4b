//! Finds the object under the pointer by drawing that one pixel, so displaced and discarded geometry is judged rightly.

use super::raster::Placement;
use super::slices::Run;
use super::{Inputs, Renderer};
use crate::gpu::{DepthAttachment, DepthBuffer, Rect, Texture};
use crate::picture::Format;
use glam::Vec2;

impl Renderer {
    /// `at` runs from 0 to 1 across the picture. A hit in a later pass wins.
    pub fn pick(&self, inputs: &Inputs, at: Vec2) -> Result<Option<usize>, String> {
        let (color, depth) = (Texture::flat(&self.gpu, [1, 1], Format::Rgba8)?, DepthBuffer::new(&self.gpu, [1, 1])?);
        let mut nearest = None;
        let passes = self.plan.frame(inputs.frame).passes.iter().map(|&index| &self.plan.passes[index]);
        for pass in passes.filter(|pass| inputs.camera.moves(pass)) {
            let whole = self.size_of(pass);
            let origin = [(at.x * whole[0] as f32) as i32, (at.y * whole[1] as f32) as i32];
            let placement = Placement {
                whole,
                part: Rect { origin, size: [1, 1] },
                viewport: [1, 1],
                corner: [0; 2],
                is_on_screen: true,
            };
            self.gpu.draw_into(&[&color], DepthAttachment::Buffer(&depth), [1, 1])?;
            self.gpu.clear_depth(1.0);
            for (draw, values) in pass.draws().iter().zip(self.call_values(pass, inputs, 0, 0)) {
                if draw.lens.is_some() && !draw.call.stores() {
                    self.activate(&draw.call, &values, &[]);
                    if self.gpu.anything_shows(|| self.draw(draw, &Run::whole(draw), &placement))? {
                        nearest = Some(draw.object);
                    }
                }
            }
        }
        Ok(nearest)
    }
}
