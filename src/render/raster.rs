//! The draws of one pass.

use super::Renderer;
use super::execute::PassRun;
use super::programs::{Feed, Placing};
use super::slices::{self, Part, Run};
use crate::glsl::Opaque;
use crate::gpu::{DepthAttachment, DrawState, Rect, Texture};
use crate::scene::{Call, Depth, Draw, Pass, Raster, TextureId, Work};
use std::ops::Range;

/// Which part of a pass's whole picture the viewport shows.
pub struct Placement {
    pub whole: [u32; 2],
    pub part: Rect,
    /// The texels that the part is drawn with.
    pub viewport: [u32; 2],
    /// The texel of the viewport that lies at the corner of what is drawn into.
    pub corner: [u32; 2],
    pub is_on_screen: bool,
}

impl Renderer {
    /// Directs drawing at a pass's outputs.
    pub(super) fn aim(&mut self, pass: &Pass, run: &mut PassRun) -> Result<(), String> {
        let Work::Raster(raster) = &pass.work else { return Ok(()) };
        if std::mem::replace(&mut run.is_aimed, true) {
            return Ok(());
        }
        let first = pass.writes[0];
        if let Some(multisampled) = &self.textures.slots[first].multisampled {
            self.gpu.draw_into_samples(multisampled);
            return Ok(());
        }
        let buffer = (raster.depth == Depth::Buffer)
            .then(|| self.textures.depth_buffer(&self.gpu, first, self.plan.textures[first].keeps_depth))
            .transpose()?;
        let depth = match (raster.depth, &buffer) {
            (Depth::Texture(id), _) => DepthAttachment::Texture(self.texture(id)),
            (_, Some(buffer)) => DepthAttachment::Buffer(buffer),
            _ => DepthAttachment::None,
        };
        let colors: Vec<&Texture> = raster.colors.iter().map(|&id| self.texture(id)).collect();
        self.gpu.draw_into_face(&colors, raster.is_cube.then_some(run.face), depth, self.real_size_of(pass))
    }

    pub(super) fn clear(&self, pass: &Pass, raster: &Raster) {
        if let Some(color) = raster.clear {
            let premultiply = pass.is_on_screen() && self.is_premultiplied();
            self.gpu.clear_color(if premultiply { (color * color.w).with_w(color.w) } else { color }.into());
        }
        if matches!(self.depth_of(pass), (Some(_), false)) {
            self.gpu.clear_depth(1.0);
        }
    }

    /// With no cells, it does all that a slice does but shade pixels.
    pub(super) fn draw_cells(&self, pass: &Pass, run: &PassRun, part: &Part, cells: Range<u64>) {
        let target = self.real_size_of(pass);
        let nowhere = Rect::whole([0, 0]);
        match *part {
            Part::Area { draw } => {
                let clips = match cells.end - cells.start {
                    0 => vec![nowhere; 2],
                    count if count == part.cells(pass, target) => Vec::new(),
                    _ => slices::rectangles(target, cells),
                };
                self.draw_clipped(pass, run, draw, &Run::whole(&pass.draws()[draw]), &clips);
            }
            Part::Primitives { ref draws } if cells.is_empty() => {
                let runs = Part::runs(pass, draws.start..draws.start + 1, 0..1);
                for (draw, some) in runs {
                    if !pass.draws()[draw].call.shaders.habits.stores_per_vertex {
                        self.draw_clipped(pass, run, draw, &some, &[nowhere]);
                    }
                }
            }
            Part::Primitives { ref draws } => {
                for (draw, some) in Part::runs(pass, draws.clone(), cells) {
                    self.draw_clipped(pass, run, draw, &some, &[]);
                }
            }
            Part::Groups(groups) => {
                for call in pass.calls() {
                    self.dispatch(call, run, groups, cells.clone());
                }
            }
        }
    }

    /// Draws once within each of `clips`, or with none, once everywhere.
    pub(super) fn draw_clipped(&self, pass: &Pass, run: &PassRun, index: usize, some: &Run, clips: &[Rect]) {
        let draw = &pass.draws()[index];
        let is_on_screen = pass.is_on_screen();
        let whole = self.size_of(pass);
        let part =
            if is_on_screen { Rect { origin: run.tile_origin, size: self.output.tile } } else { Rect::whole(whole) };
        let placement = Placement { whole, part, viewport: self.real_size_of(pass), corner: [0; 2], is_on_screen };
        self.activate(&draw.call, &run.values[index], &run.set_aside);
        if draw.call.stores() {
            self.gpu.await_stores();
        }
        if clips.is_empty() {
            self.draw(draw, some, &placement);
        } else {
            for &clip in clips {
                self.gpu.clip(Some(clip));
                self.draw(draw, some, &placement);
            }
            self.gpu.clip(None);
        }
        if draw.call.stores() {
            self.gpu.await_stores();
        }
    }

    fn dispatch(&self, call: &Call, run: &PassRun, groups: [u32; 3], cells: Range<u64>) {
        self.activate(call, &run.values[0], &run.set_aside);
        self.set_placing(call, Placing::GroupCount, &groups.map(f64::from));
        self.gpu.await_stores();
        for block in slices::blocks(groups, cells) {
            self.set_placing(call, Placing::FirstGroup, &block.first.map(f64::from));
            self.gpu.dispatch(block.count);
        }
        self.gpu.await_stores();
    }

    /// Sets a call's uniforms and binds its textures. Each sampler gets a GL unit of its own, whatever the script calls it.
    pub(super) fn activate(&self, call: &Call, values: &[Vec<f64>], set_aside: &[TextureId]) {
        let Some(wiring) = self.programs.wiring(call) else { return };
        wiring.program.activate();
        for used in &call.buffers {
            self.buffers[used.buffer].buffer.bind(used.binding, used.is_counters);
        }
        let mut next_units = [0, 0];
        let mut bind = |place: &Option<usize>| {
            let binding = place.map(|place| &call.bindings[place]);
            let is_image = binding.is_some_and(|binding| matches!(binding.opaque, Opaque::Image { .. }));
            let unit = next_units[usize::from(is_image)];
            next_units[usize::from(is_image)] += 1;
            match binding.and_then(|binding| Some((binding.texture?, binding.opaque, binding.sampling))) {
                None => self.gpu.unbind(unit, is_image),
                Some((id, Opaque::Image { .. }, _)) => self.texture(id).bind_image(unit),
                Some((id, Opaque::Sampler { shadow }, sampling)) => {
                    let slot = &self.textures.slots[id];
                    let texture = slot.spare.as_ref().filter(|_| set_aside.contains(&id)).unwrap_or(&slot.texture);
                    texture.bind(unit, sampling, shadow);
                }
            }
            f64::from(unit)
        };
        for ((uniform, feed), value) in wiring.program.uniforms.iter().zip(&wiring.sources).zip(values) {
            match feed {
                Feed::Parameters(_) => wiring.program.set(uniform, value),
                Feed::Units(places) => wiring.program.set(uniform, &places.iter().map(&mut bind).collect::<Vec<_>>()),
                Feed::Placing(_) => {}
            }
        }
    }

    pub(super) fn draw(&self, draw: &Draw, some: &Run, placement: &Placement) {
        self.set_placing(&draw.call, Placing::FirstInstance, &[some.instances.start.into()]);
        let supersample = if placement.whole == self.output.size { self.output.supersample as f32 } else { 1.0 };
        let scale = supersample * (placement.viewport[0] as f32 / placement.part.size[0] as f32);
        let state = DrawState {
            primitive: draw.primitive,
            patch_vertices: draw.patch_vertices,
            instances: some.instances.len() as u32,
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
            self.meshes[&draw.geometry.key].draw(some.indices.clone(), &state);
        }
    }

    /// `shift` is in texels.
    fn place(&self, call: &Call, Placement { whole, part, viewport, corner, .. }: &Placement, shift: [f64; 2]) {
        let whole = whole.map(f64::from);
        let origin = part.origin.map(f64::from);
        let size = part.size.map(f64::from);
        let pixel = |axis: usize| size[axis] / f64::from(viewport[axis]);
        let scale = |axis: usize| whole[axis] / size[axis];
        let offset =
            |axis: usize| (whole[axis] - size[axis] + 2.0 * (shift[axis] * pixel(axis) - origin[axis])) / size[axis];
        self.set_placing(call, Placing::Tile, &[scale(0), scale(1), offset(0), offset(1)]);
        let first = |axis: usize| origin[axis] + f64::from(corner[axis]) * pixel(axis);
        self.set_placing(call, Placing::TileOrigin, &[first(0), first(1), 0.0, 0.0]);
        self.set_placing(call, Placing::PixelSize, &[pixel(0), pixel(1), 1.0, 1.0]);
    }

    pub(super) fn set_placing(&self, call: &Call, placing: Placing, value: &[f64]) {
        let Some(wiring) = self.programs.wiring(call) else { return };
        for (uniform, feed) in wiring.program.uniforms.iter().zip(&wiring.sources) {
            if matches!(feed, Feed::Placing(fed) if *fed == placing) {
                wiring.program.set(uniform, value);
            }
        }
    }
}
