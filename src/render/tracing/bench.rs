//! One pass, set up with its sample in place of the scene's textures and buffers.

use super::Need;
use super::toolbox::Tool;
use crate::base::Stage;
use crate::glsl::{Instrument, Instrumented, Means, Opaque};
use crate::gpu::{self, DepthAttachment, Gpu, Program, Rect, Tape, Texture};
use crate::picture::Format;
use crate::render::inputs::Site;
use crate::render::programs::Programs;
use crate::render::raster::Placement;
use crate::render::slices::Run;
use crate::render::textures::Textures;
use crate::render::warm_up::start_of;
use crate::render::{Inputs, Meshes, Output, Renderer};
use crate::scene::{Call, Depth, Draw, Pass, Plan, Work};
use std::rc::Rc;
use std::sync::Arc;

pub struct Bench {
    /// It never draws into a texture of the scene's.
    pub renderer: Renderer,
    pub pass_index: usize,
    inputs: Inputs,
    turn: u64,
    face: u32,
}

impl Renderer {
    /// `inputs` are the user's latest, whose values and camera count even for a step that has already been taken.
    pub(super) fn bench(&self, pass_index: usize, face: u32, inputs: &Inputs) -> Result<Bench, String> {
        let pass = &self.plan.passes[pass_index];
        let sample = self.sampler.as_ref().and_then(|sampler| sampler.kept.get(&pass.name)).ok_or_else(|| {
            let remedy = if pass.runs_once { "reset the scene" } else { "step once" };
            format!("the pass `{}` has already run; {remedy} to see inside it", pass.name)
        })?;
        let (plan, mut textures) = (self.plan.clone(), self.textures.clone());
        for (slot, described) in textures.slots.iter_mut().zip(&plan.textures) {
            if let Some(copy) =
                sample.textures.get(&described.identity).filter(|copy| copy.texture.is_like(&slot.texture))
            {
                *slot = copy.clone();
            }
        }
        let mut renderer =
            Self::assemble(&self.gpu, plan, self.output, Programs::default(), self.meshes.clone(), textures);
        let copy = |(slot, described): (&_, &crate::scene::Buffer)| {
            sample.buffers.get(&described.identity).unwrap_or(slot).clone()
        };
        renderer.buffers = self.buffers.iter().zip(&self.plan.buffers).map(copy).collect();
        let inputs = Inputs { values: inputs.values.clone(), camera: inputs.camera.clone(), ..sample.inputs.clone() };
        let mut bench = Bench { renderer, pass_index, inputs, turn: sample.turn, face: face.min(pass.faces() - 1) };
        bench.rebuild_levels(pass);
        Ok(bench)
    }
}

impl Bench {
    pub fn pass(&self) -> &Pass {
        &self.renderer.plan.passes[self.pass_index]
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    /// In texels.
    pub fn size(&self) -> [u32; 2] {
        self.renderer.real_size_of(self.pass())
    }

    pub fn call(&self, index: usize) -> &Call {
        match &self.pass().work {
            Work::Dispatch { call, .. } => call,
            _ => &self.pass().draws()[index].call,
        }
    }

    fn rebuild_levels(&mut self, pass: &Pass) {
        for id in pass.calls().flat_map(|call| &call.bindings).filter_map(|binding| binding.texture) {
            let slot = &mut self.renderer.textures.slots[id];
            if self.renderer.plan.textures[id].uses_levels() && !std::mem::replace(&mut slot.has_levels, true) {
                slot.texture.rebuild_levels();
            }
        }
    }

    /// A bench whose stores leave this one as it is.
    pub fn scratch(&self) -> Result<Self, String> {
        let Renderer { gpu, plan, output, meshes, textures, buffers, .. } = &self.renderer;
        let mut renderer =
            Renderer::assemble(gpu, plan.clone(), *output, Programs::default(), meshes.clone(), textures.clone());
        renderer.buffers = buffers.clone();
        let pass = self.pass();
        let stored = pass
            .calls()
            .flat_map(|call| &call.bindings)
            .filter(|it| matches!(it.opaque, Opaque::Image { writes: true, .. }));
        for id in stored.filter_map(|binding| binding.texture) {
            renderer.textures.slots[id] = textures.slots[id].duplicate()?;
        }
        for &id in &pass.buffers_written {
            renderer.buffers[id] = buffers[id].duplicate()?;
        }
        let mut scratch = Self { renderer, inputs: self.inputs.clone(), ..*self };
        scratch.rebuild_levels(pass);
        Ok(scratch)
    }

    /// Makes a tool the active program, with all that the call's own would be given.
    pub fn take_up(&mut self, index: usize, tool: &Tool) -> Call {
        let call = Call { shaders: tool.instrumented.translation.clone(), ..self.call(index).clone() };
        self.renderer.programs.connect(&self.renderer.plan, &call, &tool.program);
        let (pass, renderer) = (self.pass(), &self.renderer);
        let site = Site {
            pass,
            call: &call,
            draw: pass.draws().get(index),
            inputs: &self.inputs,
            size: renderer.size_of(pass),
            face: self.face,
            turn: self.turn,
        };
        renderer.activate(&call, &renderer.uniform_values(&site), &[]);
        call
    }

    /// Makes one of the pass's draws with a call from [`Self::take_up`], and with no blending.
    pub fn draw(&self, index: usize, call: &Call, corner: [u32; 2]) {
        let pass = self.pass();
        let mut draw = Draw { call: call.clone(), ..pass.draws()[index].clone() };
        draw.state.blend = None;
        draw.state.depth_test &= matches!(&pass.work, Work::Raster(raster) if raster.depth != Depth::Unused);
        self.renderer.draw(&draw, &Run::whole(&draw), &self.placement(corner));
    }

    fn placement(&self, corner: [u32; 2]) -> Placement {
        let whole = self.renderer.size_of(self.pass());
        Placement { whole, part: Rect::whole(whole), viewport: self.size(), corner, is_on_screen: false }
    }
}

/// Has the driver finish compiling a tool that runs a whole fragment shader, by drawing a pixel with it on stand-ins.
pub fn warm_up(
    gpu: &Gpu,
    plan: &Arc<Plan>,
    output: Output,
    inputs: &Inputs,
    (need, instrumented): (&Need, &Arc<Instrumented>),
    program: Program,
) -> Program {
    let tool = Tool { instrumented: instrumented.clone(), program: Rc::new(program) };
    let is_its_own = |draw: &Draw| Arc::ptr_eq(&draw.call.shaders, &need.original) && draw.call.buffers.is_empty();
    let place = |(pass, it): (usize, &Pass)| Some((pass, it.draws().iter().position(is_its_own)?));
    if let Some((pass_index, index)) = plan.passes.iter().enumerate().find_map(place)
        && let Ok(textures) = Textures::stand_ins(gpu, plan, output)
    {
        let renderer = Renderer::assemble(gpu, plan.clone(), output, Programs::default(), Meshes::new(), textures);
        let mut bench = Bench { renderer, pass_index, inputs: inputs.clone(), turn: 0, face: 0 };
        // Whatever goes wrong here will go wrong in the real draw, and be reported then.
        let _ = draw_a_pixel(&mut bench, index, &need.instrument, &tool);
    }
    gpu.take_errors();
    Rc::into_inner(tool.program).expect("the bench that shared it is gone")
}

fn draw_a_pixel(bench: &mut Bench, index: usize, instrument: &Instrument, tool: &Tool) -> Result<(), String> {
    let (gpu, pixel) = (bench.gpu().clone(), Rect::whole([1, 1]));
    let call = bench.take_up(index, tool);
    match instrument {
        Instrument::Steps(Stage::Fragment, Means::Replay) => {
            let tape = Tape::new(&gpu, [4, 4], 2)?;
            tape.aim(Rect::whole(tape.size), pixel);
            tool.program.cover(&[("glib_Spread", &[1.0])]);
        }
        Instrument::Expression(..) => {
            let target = Texture::flat(&gpu, [4, 4], Format::Rgba32f)?;
            gpu.draw_into(&[&target], DepthAttachment::None, target.sides())?;
            let mut draw = Draw { call, ..bench.pass().draws()[index].clone() };
            draw.state.blend = None;
            let (start, run) = start_of(&draw);
            bench.renderer.meshes.insert(draw.geometry.key, Rc::new(gpu::Mesh::new(&gpu, &start)?));
            bench.renderer.draw(&draw, &run, &bench.placement([0; 2]));
        }
        _ => {}
    }
    gpu.finish();
    Ok(())
}
