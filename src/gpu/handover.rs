//! Programs that one context links and another uses.
//!
//! Mesa keeps a copy of a program for each context that has used it. When another context deletes the program, Mesa 22
//! frees the copy at the next flush and unbinds the current shaders without noting so. Drawing twice with one program
//! across that flush then crashes. So the context that has run a program ends by running two others: it keeps no
//! hold on the program, which leaves the deleting to the new owner, and it never draws twice with the same.

use super::object::Object;
use super::{Gpu, Program, Texture, Uniform};
use crate::base::Stage;
use crate::picture::Format;
use glow::HasContext;

/// A program on its way to another context of the same share group, which must adopt it or it is never deleted.
pub struct Handover {
    name: glow::Program,
    uniforms: Vec<Uniform>,
}

impl Handover {
    pub fn adopt(self, gpu: &Gpu) -> Program {
        Program { object: Object::adopt(gpu, self.name, glow::Context::delete_program), uniforms: self.uniforms }
    }
}

pub struct Giver {
    target: Texture,
    drawing: [Program; 2],
    /// Empty where the driver has no compute shaders.
    computing: Vec<Program>,
}

impl Giver {
    pub fn new(gpu: &Gpu) -> Result<Self, String> {
        let drawing = || Program::fullscreen(gpu, "out vec4 color; void main() { color = vec4(0); }");
        let compute = [(Stage::Compute, "#version 430\nlayout(local_size_x = 1) in; void main() {}".to_owned())];
        let count = if gpu.capabilities.glsl >= Stage::Compute.since() { 2 } else { 0 };
        Ok(Self {
            target: Texture::flat(gpu, [1, 1], Format::Rgba8)?,
            drawing: [drawing()?, drawing()?],
            computing: (0..count).filter_map(|_| Program::new(gpu, &compute).ok()).collect(),
        })
    }

    /// To be called after a program has been run, and before it is handed over.
    pub fn let_go(&self, is_compute: bool) {
        let gpu = &self.target.object.gpu;
        for other in self.computing.iter().filter(|_| is_compute) {
            other.activate();
            gpu.dispatch([1; 3]);
        }
        // These come last. Mesa also holds a program for each stage that it empties, so none may be left to empty.
        if gpu.draw_into_texture(&self.target).is_ok() {
            self.drawing.iter().for_each(|other| other.cover(&[]));
        }
    }

    /// Waits for the GPU, since the other context may use the program at once.
    pub fn hand_over(&self, program: Program) -> Handover {
        self.target.object.gpu.finish();
        Handover { name: program.object.release(), uniforms: program.uniforms }
    }
}
