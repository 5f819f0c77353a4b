//! Summed-area tables by recursive doubling: ⌈log₂ width⌉ + ⌈log₂ height⌉ passes.

use crate::gpu::{Gpu, Program, Texture};
use crate::picture::{Filter, Sampling, Wrap};

const SHADER: &str = "
uniform sampler2D uSums;
uniform ivec2 uReach;
out vec4 sum;
void main() {
    ivec2 here = ivec2(gl_FragCoord.xy), back = here - uReach;
    sum = texelFetch(uSums, here, 0);
    if (back != here && back.x >= 0 && back.y >= 0) sum += texelFetch(uSums, back, 0);
}";

#[derive(Default)]
pub struct Summer {
    program: Option<Program>,
    scratch: Vec<Texture>,
}

impl Summer {
    pub fn sum(&mut self, gpu: &Gpu, source: &Texture, table: &Texture) -> Result<(), String> {
        let program = match &self.program {
            Some(program) => program,
            None => self.program.insert(Program::fullscreen(gpu, SHADER)?),
        };
        let fits = |scratch: &Texture| (scratch.size, scratch.format) == (table.size, table.format);
        let place = self.scratch.iter().position(fits).unwrap_or(self.scratch.len());
        if place == self.scratch.len() {
            self.scratch.push(table.twin()?);
        }
        let doublings = |side: u32| (0..side.next_power_of_two().ilog2()).map(|step| f64::from(1 << step));
        let mut reaches: Vec<[f64; 2]> =
            doublings(table.size[0]).map(|x| [x, 0.0]).chain(doublings(table.size[1]).map(|y| [0.0, y])).collect();
        // A plain copy makes the count come out right, where the first pass must not write to its own source.
        if reaches.is_empty() || std::ptr::eq(source, table) && reaches.len() % 2 == 1 {
            reaches.push([0.0; 2]);
        }
        let mut from = source;
        for (step, reach) in reaches.iter().enumerate() {
            let to = if (reaches.len() - step) % 2 == 1 { table } else { &self.scratch[place] };
            if !std::ptr::eq(from, to) {
                gpu.draw_into_texture(to)?;
                from.bind(0, Sampling::new(Filter::Nearest, Wrap::Clamp), false);
                program.cover(&[("uReach", reach)]);
            }
            from = to;
        }
        Ok(())
    }

    /// The scratch textures are of no use once the tables change size.
    pub fn forget_sizes(&mut self) {
        self.scratch.clear();
    }
}
