//! Drivers finish compiling at a program's first draw, once they know its targets and textures. This is that draw.

use super::execute::PassRun;
use super::programs::{Linked, Programs};
use super::slices::{Part, Run};
use super::textures::Textures;
use super::visit::{Mode, Visit};
use super::{Inputs, Meshes, Output, Renderer};
use crate::base::digest::Digest;
use crate::gpu::{self, Gpu, Program, Rect};
use crate::mesh::Mesh;
use crate::scene::{Draw, Pass, Plan, Work};
use std::rc::Rc;
use std::sync::Arc;

/// Runs a program for one pixel of each pass that uses it, on stand-ins, so that no state of the scene is touched.
pub fn warm_up(gpu: &Gpu, plan: &Arc<Plan>, output: Output, inputs: &Inputs, key: Digest, program: Program) -> Program {
    let program = Rc::new(program);
    if let Ok(textures) = Textures::stand_ins(gpu, plan, output) {
        let wired = Programs::wire(plan, Linked::from([(key, program.clone())]));
        let mut renderer = Renderer::assemble(gpu, plan.clone(), output, wired, Meshes::new(), textures);
        for (index, pass) in plan.passes.iter().enumerate() {
            // A shader may reach anywhere in a buffer, so no small one could stand in for it.
            let has_buffers = pass.calls().any(|call| !call.buffers.is_empty());
            if !has_buffers && pass.calls().any(|call| call.shaders.key == key) {
                // Whatever goes wrong here will go wrong in the real draw, and be reported then.
                let _ = renderer.warm_up_pass(index, pass, inputs);
            }
        }
    }
    gpu.take_errors();
    Rc::into_inner(program).expect("the renderer that shared it is gone")
}

impl Renderer {
    fn warm_up_pass(&mut self, index: usize, pass: &Pass, inputs: &Inputs) -> Result<(), String> {
        let visit = Visit::plain(index, Mode::Advance);
        let mut run = PassRun::new(visit, self.call_values(pass, inputs, 0, 0), [0; 2]);
        self.prepare(pass, &mut run)?;
        if let Work::Dispatch { groups, .. } = pass.work {
            self.draw_cells(pass, &run, &Part::Groups(groups), 0..1);
        }
        if let Some(place) = pass.draws().iter().position(|draw| self.programs.wiring(&draw.call).is_some()) {
            let draw = &pass.draws()[place];
            let (start, some) = start_of(draw);
            self.meshes.insert(draw.geometry.key, Rc::new(gpu::Mesh::new(&self.gpu, &start)?));
            self.draw_clipped(pass, &run, place, &some, &[Rect::whole([1, 1])]);
        }
        Ok(())
    }
}

/// Enough of a draw's mesh for a primitive of any kind, and the run that draws it.
pub(super) fn start_of(draw: &Draw) -> (Mesh, Run) {
    let mesh = &draw.geometry.mesh;
    let indices = mesh.indices.get(draw.indices.start as usize..draw.indices.end as usize).unwrap_or_default();
    let first = || indices.iter().take(draw.patch_vertices.max(6) as usize).map(|&index| index as usize);
    let start = Mesh {
        colors: first().filter_map(|index| mesh.colors.get(index).copied()).collect(),
        ..Mesh::in_order(mesh.primitive, first().map(|index| mesh.vertices[index]).collect())
    };
    let count = if start.vertices.is_empty() { draw.indices.end.min(6) } else { start.indices.len() as u32 };
    (start, Run { indices: 0..count, instances: 0..1 })
}
