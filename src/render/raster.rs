//! The draws of one pass.

use super::execute::CallValues;
use super::programs::Feed;
use super::{Inputs, Renderer};
use crate::glsl::Opaque;
use crate::gpu::{DepthAttachment, DrawState, Rect, Texture};
use crate::scene::{Call, Depth, Draw, Pass, Raster, TextureId};

/// Which part of a pass's whole picture the viewport shows.
pub struct Placement {
    pub whole: [u32; 2],
    pub part: Rect,
    pub is_on_screen: bool,
}

impl Renderer {
    pub(super) fn rasterize(
        &mut self,
        pass: &Pass,
        raster: &Raster,
        values: &CallValues,
        set_aside: &[TextureId],
        inputs: &Inputs,
    ) -> Result<(), String> {
        let first = pass.writes[0];
        let buffer = (raster.depth == Depth::Buffer)
            .then(|| self.textures.depth_buffer(&self.gpu, first, self.plan.textures[first].keeps_depth))
            .transpose()?;
        let depth = match (raster.depth, &buffer) {
            (Depth::Texture(id), _) => DepthAttachment::Texture(self.texture(id)),
            (_, Some(buffer)) => DepthAttachment::Buffer(buffer),
            _ => DepthAttachment::None,
        };
        let colors: Vec<&Texture> = raster.colors.iter().map(|&id| self.texture(id)).collect();
        let (size, is_on_screen) = (self.texture(first).sides(), pass.is_on_screen());
        self.gpu.draw_into(&colors, depth, size)?;
        if let Some(color) = raster.clear {
            let premultiply = is_on_screen && self.output.keeps_alpha && self.is_premultiplied();
            self.gpu.clear_color(if premultiply { (color * color.w).with_w(color.w) } else { color }.into());
        }
        if matches!(self.depth_of(pass), (Some(_), false)) {
            self.gpu.clear_depth(1.0);
        }
        let part = Rect { origin: if is_on_screen { inputs.tile_origin } else { [0; 2] }, size };
        let placement = Placement { whole: self.size_of(pass), part, is_on_screen };
        for (draw, values) in raster.draws.iter().zip(values) {
            self.activate(&draw.call, values, set_aside);
            self.draw(draw, &placement);
            if draw.call.bindings.iter().any(|binding| matches!(binding.opaque, Opaque::Image { writes: true, .. })) {
                self.gpu.await_image_writes();
            }
        }
        Ok(())
    }

    /// Sets a call's uniforms and binds its textures. Each sampler gets a GL unit of its own, whatever the script calls it.
    pub(super) fn activate(&self, call: &Call, values: &[Vec<f64>], set_aside: &[TextureId]) {
        let wiring = self.programs.wiring(call);
        wiring.program.activate();
        let mut next_units = [0, 0];
        let mut bind = |place: &Option<usize>| {
            let binding = place.map(|place| &call.bindings[place]);
            let is_image = binding.is_some_and(|binding| matches!(binding.opaque, Opaque::Image { .. }));
            let unit = next_units[usize::from(is_image)];
            next_units[usize::from(is_image)] += 1;
            match binding.and_then(|binding| Some((binding.texture?, binding.opaque))) {
                None => self.gpu.unbind(unit, is_image),
                Some((id, Opaque::Image { .. })) => self.texture(id).bind_image(unit),
                Some((id, Opaque::Sampler { shadow })) => {
                    let slot = &self.textures.slots[id];
                    let texture = slot.spare.as_ref().filter(|_| set_aside.contains(&id)).unwrap_or(&slot.texture);
                    texture.bind(unit, self.plan.textures[id].sampling, shadow);
                }
            }
            f64::from(unit)
        };
        for ((uniform, feed), value) in wiring.program.uniforms.iter().zip(&wiring.sources).zip(values) {
            match feed {
                Feed::Parameters(_) => wiring.program.set(uniform, value),
                Feed::Units(places) => wiring.program.set(uniform, &places.iter().map(&mut bind).collect::<Vec<_>>()),
                Feed::Tile | Feed::TileOrigin => {}
            }
        }
    }

    pub(super) fn draw(&self, draw: &Draw, placement: &Placement) {
        let scale = if placement.whole == self.output.size { self.output.supersample as f32 } else { 1.0 };
        let state = DrawState {
            primitive: draw.primitive,
            patch_vertices: draw.patch_vertices,
            color: draw.color.into(),
            blend: draw.state.blend,
            alpha_is_coverage: placement.is_on_screen,
            depth_test: draw.state.depth_test,
            cull: draw.state.cull,
            line_width: draw.state.line_width * scale,
            point_size: draw.state.point_size.map(|size| size * scale),
            outputs: draw.call.shaders.outputs,
        };
        // Where the driver has no wide lines, thin ones are drawn side by side, along X and then along Y.
        let width = if draw.makes_lines() && !self.gpu.draws_lines_of(state.line_width) {
            state.line_width.round()
        } else {
            1.0
        };
        let offsets = (0..width as u32).map(|step| f64::from(step) - f64::from(width - 1.0) / 2.0);
        for shift in offsets.clone().map(|x| [x, 0.0]).chain(offsets.filter(|&y| y != 0.0).map(|y| [0.0, y])) {
            self.place(&draw.call, placement, shift);
            self.meshes[&draw.geometry.key].draw(draw.indices.clone(), &state);
        }
    }

    fn place(&self, call: &Call, Placement { whole, part, .. }: &Placement, shift: [f64; 2]) {
        let (whole, origin, size) = (whole.map(f64::from), part.origin.map(f64::from), part.size.map(f64::from));
        let scale = |axis: usize| whole[axis] / size[axis];
        let offset = |axis: usize| (whole[axis] - size[axis] + 2.0 * (shift[axis] - origin[axis])) / size[axis];
        let wiring = self.programs.wiring(call);
        for (uniform, feed) in wiring.program.uniforms.iter().zip(&wiring.sources) {
            match feed {
                Feed::Tile => wiring.program.set(uniform, &[scale(0), scale(1), offset(0), offset(1)]),
                Feed::TileOrigin => wiring.program.set(uniform, &[origin[0], origin[1], 0.0, 0.0]),
                Feed::Parameters(_) | Feed::Units(_) => {}
            }
        }
    }
}
