//! The statements that give the GPU something to do, checked against the state that they meet.

use super::Builder;
use crate::base::digest::digest;
use crate::base::{Stage, limits};
use crate::diagnostic::Diagnostic;
use crate::glsl::Entry;
use crate::mesh::{self, Mesh, Primitive, Shape};
use crate::picture::{Format, Kind};
use crate::scene::target::describe;
use crate::scene::{Call, Depth, Draw, Geometry, Lens, Raster, SoundTrack, State, Work};
use crate::script::Unit;
use crate::source::Span;
use glam::Vec3;

impl Builder<'_> {
    /// None if the program has already been reported as broken.
    pub(super) fn call(&mut self, computes: bool, span: &Span) -> Result<Option<Call>, Diagnostic> {
        let call = self.programs.call(self.flat, span, &mut self.textures, &mut self.buffers, self.files, self.report);
        match call.as_ref().map(|call| call.shaders.has(Stage::Compute)) {
            Some(false) if computes => Err(Diagnostic::error(span, "`Dispatch` needs a compute program")
                .hint("put `Compute file` and `Program Name` above it")),
            Some(true) if !computes => Err(Diagnostic::error(span, "a compute program cannot draw")
                .hint("put `Fragment file` and `Program Name` above this")),
            _ => Ok(call),
        }
    }

    pub(super) fn draw_shape(
        &mut self,
        mut shape: Shape,
        wire: bool,
        lens: Option<Lens>,
        span: &Span,
    ) -> Result<(), Diagnostic> {
        let mut is_wall = false;
        if let Shape::Quad { offset, size, is_far_wall, .. } = &mut shape {
            is_wall = self.room == Some(*size) && offset.abs() == *size;
            *is_far_wall = is_wall && *offset < 0.0;
        }
        let call = self.call(false, span)?;
        let tessellated = call.as_ref().map(|call| &call.shaders).filter(|shaders| shaders.has(Stage::TessEvaluation));
        let wanted =
            tessellated.and_then(|shaders| self.patch_vertices.or(shaders.layouts.tessellates_quads.then_some(4)));
        let as_quads = wanted == Some(4) && !matches!(shape, Shape::Soccerball(_) | Shape::Cloud { .. });
        let geometry = self.meshes.shape(shape, wire, as_quads, span, self.files)?;
        let Some(call) = call else { return Ok(()) };
        let mut draw = self.new_draw(call, geometry, lens, span)?;
        (draw.is_flat_quad, draw.is_wall) = (matches!(shape, Shape::Quad { .. }), is_wall);
        if as_quads {
            draw.patch_vertices = 4;
        }
        if matches!(shape, Shape::Soccerball(_)) {
            for (indices, face_index) in mesh::soccerball_faces().zip(0..) {
                self.add_draw(Draw { indices, face_index, ..draw.clone() })?;
            }
        } else {
            self.add_draw(draw)?;
        }
        Ok(())
    }

    pub(super) fn draw_geometry(&mut self, geometry: Geometry, span: &Span) -> Result<(), Diagnostic> {
        if let Some(call) = self.call(false, span)? {
            let draw = self.new_draw(call, geometry, Some(self.lens), span)?;
            self.add_draw(draw)?;
        }
        Ok(())
    }

    pub(super) fn draw_arrays(&mut self, primitive: Primitive, count: u32, span: &Span) -> Result<(), Diagnostic> {
        let Some(call) = self.call(false, span)? else { return Ok(()) };
        // With no `LookAt`, this much is framed.
        let mesh = Mesh { bounds: [Vec3::NEG_ONE, Vec3::ONE], ..Mesh::in_order(primitive, Vec::new()) };
        let geometry = Geometry { key: digest(("no mesh", primitive)), mesh: mesh.into() };
        let draw = self.new_draw(call, geometry, Some(self.lens), span)?;
        self.add_draw(Draw { indices: 0..count, ..draw })
    }

    pub(super) fn add_draw(&mut self, draw: Draw) -> Result<(), Diagnostic> {
        let vertices = draw.indices.len() as u64 * u64::from(draw.instances);
        if draw.instances > 1 && vertices > limits::INSTANCED_VERTICES {
            let message = format!(
                "these instances have {vertices} vertices in all, and the limit is {}",
                limits::INSTANCED_VERTICES
            );
            return Err(Diagnostic::error(&draw.span, message));
        }
        self.passes.draw(draw, self.report);
        Ok(())
    }

    pub(super) fn new_draw(
        &mut self,
        call: Call,
        geometry: Geometry,
        lens: Option<Lens>,
        span: &Span,
    ) -> Result<Draw, Diagnostic> {
        let (shaders, given) = (&call.shaders, geometry.mesh.primitive);
        let primitive = if shaders.has(Stage::TessEvaluation) { Primitive::Patches } else { given };
        if primitive == Primitive::Patches && !shaders.has(Stage::TessEvaluation) {
            return Err(Diagnostic::warning(span, "patches need a `TessEvaluation` shader, so these are not drawn"));
        } else if let Some(wanted) =
            shaders.layouts.geometry_input.filter(|&wanted| primitive != Primitive::Patches && wanted != given.layout())
        {
            let message =
                format!("this gives {}, and the geometry shader takes {wanted}, so it is not drawn", given.layout());
            return Err(Diagnostic::warning(span, message)
                .hint("change the shader's `layout(...) in`, or unset it with a bare `Geometry` line"));
        }
        let natural = match given.layout() {
            "points" => 1,
            "lines" => 2,
            "lines_adjacency" => 4,
            "patches" => shaders.layouts.patch_vertices.unwrap_or(3),
            _ => 3,
        };
        let target = &self.passes.target;
        let blends_unasked = lens.is_some() && target.colors.iter().all(|&id| self.textures.list[id].format.is_8_bit());
        let state = State {
            blend: self.blend.unwrap_or(blends_unasked).then_some(self.blend_factors),
            blend_is_explicit: self.blend == Some(true),
            depth_test: self.state.depth_test && lens.is_some(),
            cull: self.state.cull && lens.is_some(),
            ..self.state
        };
        self.objects += 1;
        Ok(Draw {
            call,
            indices: 0..geometry.mesh.indices.len() as u32,
            instances: if lens.is_some() { self.instances } else { 1 },
            geometry,
            primitive,
            patch_vertices: self.patch_vertices.unwrap_or(natural),
            lens,
            model: self.stacks[0].current,
            texture_matrix: self.stacks[1].current,
            color: self.color,
            state,
            face_index: 0,
            is_flat_quad: false,
            is_wall: false,
            object: self.objects,
            span: span.clone(),
        })
    }

    pub(super) fn copy(&mut self, from: &Unit, to: &Unit, span: &Span) -> Result<(), Diagnostic> {
        let volumes = self.textures.on(from.number, Kind::Volume).zip(self.textures.on(to.number, Kind::Volume));
        let (from, to) = match volumes.filter(|_| self.textures.on(from.number, Kind::Flat).is_none()) {
            Some(pair) => pair,
            None => (self.textures.require(from, span)?, self.textures.require(to, span)?),
        };
        let [source, target] = [from, to].map(|id| &self.textures.list[id]);
        let cannot_scale =
            source.kind == Kind::Volume || (source.format == Format::Depth) != (target.format == Format::Depth);
        if from == to {
            return Err(Diagnostic::warning(span, "this copies a texture onto itself, which changes nothing"));
        } else if cannot_scale && source.extent != target.extent {
            return Err(Diagnostic::error(
                span,
                "a copy of a 3D texture, or between depth and colour, needs both to be the same size",
            ));
        }
        self.passes.add(Work::Copy { from, to }, span, self.report);
        Ok(())
    }

    pub(super) fn swap(&mut self, [one, other]: &[Unit; 2], span: &Span) -> Result<(), Diagnostic> {
        let pair = [self.textures.require_target(one, span)?, self.textures.require_target(other, span)?];
        let [first, second] = pair.map(|id| &self.textures.list[id]);
        if pair[0] == pair[1] {
            return Err(Diagnostic::warning(span, "this swaps a texture with itself, which changes nothing"));
        } else if (first.kind, &first.extent, first.format) != (second.kind, &second.extent, second.format) {
            let error =
                Diagnostic::error(span, format!("{one} and {other} must have one kind, size and format to be swapped"));
            return Err(error.hint("`CopyTexture` converts and scales"));
        }
        self.passes.add(Work::Swap(pair), span, self.report);
        Ok(())
    }

    pub(super) fn sound_track(&mut self, seconds: f64, span: &Span) -> Result<(), Diagnostic> {
        let Some(call) = self.call(false, span)? else { return Ok(()) };
        if let Some((first, _)) = &self.sound {
            return Err(
                Diagnostic::error(span, "a scene has one sound track").related(&first.span, "this is the first")
            );
        } else if call.shaders.entry != Some(Entry::Sound) {
            let error = Diagnostic::error(span, "`SoundTrack` needs a program whose fragment shader has `mainSound`");
            return Err(error.hint("write `vec2 mainSound(int number, float time)`, which gives left and right"));
        }
        let geometry = self.meshes.shape(Shape::FULLSCREEN, false, false, span, self.files)?;
        let mut draw = self.new_draw(call, geometry, None, span)?;
        draw.state.blend = None;
        self.sound = Some((draw, seconds));
        Ok(())
    }

    pub(super) fn add_sound_pass(&mut self) -> Option<SoundTrack> {
        let (draw, seconds) = self.sound.take()?;
        let span = draw.span.clone();
        let colors = vec![self.textures.add_samples(&span)];
        let raster = Raster {
            colors,
            is_cube: false,
            depth: Depth::Unused,
            resumes_depth: false,
            clear: None,
            draws: vec![draw],
        };
        Some(SoundTrack { pass: self.passes.add_outside_frames(Work::Raster(raster), &span), seconds })
    }

    pub(super) fn summed_area(&mut self, from: &Unit, to: &Unit, span: &Span) -> Result<(), Diagnostic> {
        let (from, to) = (self.textures.require(from, span)?, self.textures.require(to, span)?);
        let [source, table] = [from, to].map(|id| &self.textures.list[id]);
        let problem = if !matches!(table.format, Format::R32f | Format::Rg32f | Format::Rgba32f) {
            format!("a summed-area table must be r32f, rg32f or rgba32f, and {} is {}", table.unit, table.format.name())
        } else if source.extent != table.extent {
            format!(
                "a summed-area table must be the same size as its source, {}, and {} is {}",
                describe(&source.extent),
                table.unit,
                describe(&table.extent)
            )
        } else {
            self.passes.add(Work::SummedArea { from, to }, span, self.report);
            return Ok(());
        };
        Err(Diagnostic::error(span, problem)
            .related(&table.span, "declared here")
            .hint("a unit that is not declared gets a table that fits"))
    }
}
