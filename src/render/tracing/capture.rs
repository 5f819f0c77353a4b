//! Finds the fragment that shows at a pixel, and reads its inputs and those of the rest of its quad.

use super::Toolbox;
use super::bench::Bench;
use crate::base::Base;
use crate::glsl::{Instrument, Part};
use crate::gpu::{Rect, Tape};
use crate::scene::Work;
use std::rc::Rc;

/// The tape is no larger. Within it, a pixel lies where it did in the real draw, and so is interpolated the same.
const LONGEST_SIDE: u32 = 1024;

pub struct Capture {
    tape: Rc<Tape>,
    pixel: [u32; 2],
    /// Fragments that the shader discards do not count.
    judges: bool,
}

/// Where a fragment came from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub bench: usize,
    pub draw: usize,
    /// Of one corner of its primitive.
    pub vertex: u32,
    pub instance: u32,
}

impl Capture {
    pub fn new(bench: &Bench, pixel: [u32; 2], toolbox: &mut Toolbox) -> Result<Self, String> {
        let size @ [width, height] = bench.size();
        if pixel[0] >= width || pixel[1] >= height {
            let [x, y] = pixel;
            return Err(format!("{x},{y} is outside the pass `{}`, which is {width}x{height}", bench.pass().name));
        }
        Ok(Self {
            tape: toolbox.capture_tape(bench.gpu(), size.map(|side| side.min(LONGEST_SIDE)))?,
            pixel,
            judges: true,
        })
    }

    pub fn corner(&self) -> [u32; 2] {
        self.pixel.map(|at| at / LONGEST_SIDE * LONGEST_SIDE)
    }

    fn area(&self) -> Rect {
        Rect { origin: self.pixel.map(|at| (at % LONGEST_SIDE) as i32), size: [1, 1] }
    }

    /// Which pixel of its quad it is: 1 to the right, and 2 up.
    pub fn lane(&self) -> usize {
        (self.pixel[0] % 2 + self.pixel[1] % 2 * 2) as usize
    }

    /// Directs drawing at the pixel alone, and empties it.
    pub fn start(&self, bench: &Bench) {
        let viewport = Rect { origin: self.corner().map(|at| -(at as i32)), size: bench.size() };
        self.tape.aim(viewport, self.area());
        self.tape.wipe();
        bench.gpu().clear_depth(1.0);
    }

    /// Among the `draws` of each bench. If every fragment there is discarded, it is the one that would have shown.
    pub fn find(
        &mut self,
        benches: &[Bench],
        is_candidate: impl Fn(&Bench, usize) -> bool,
        toolbox: &Toolbox,
    ) -> Result<Option<Origin>, String> {
        for judges in [true, false] {
            self.judges = judges;
            let mut scratches = benches.iter().map(Bench::scratch).collect::<Result<Vec<_>, _>>()?;
            let mut drawn = Vec::new();
            self.start(&benches[0]);
            for (place, bench) in scratches.iter_mut().enumerate() {
                if matches!(&bench.pass().work, Work::Raster(raster) if !raster.resumes_depth) {
                    bench.gpu().clear_depth(1.0);
                }
                for draw in 0..bench.pass().draws().len() {
                    if is_candidate(bench, draw) {
                        drawn.push((place, draw));
                        self.draw(bench, draw, 0, drawn.len(), toolbox)?;
                    }
                }
            }
            let [number, vertex, instance, _] = self.tape.read(0, self.area())[0];
            if let Some(&(bench, draw)) = (number as usize).checked_sub(1).and_then(|index| drawn.get(index)) {
                return Ok(Some(Origin { bench, draw, vertex, instance }));
            }
        }
        Ok(None)
    }

    fn draw(
        &self,
        bench: &mut Bench,
        draw: usize,
        input: usize,
        number: usize,
        toolbox: &Toolbox,
    ) -> Result<(), String> {
        let tool = toolbox.tool(bench.call(draw), Instrument::Inputs)?;
        let call = bench.take_up(draw, &tool);
        tool.program.set_by_name(&[
            ("glib_Input", &[input as f64]),
            ("glib_Draw", &[number as f64]),
            ("glib_Judges", &[self.judges.into()]),
        ]);
        bench.draw(draw, &call, self.corner());
        Ok(())
    }

    /// The words of one of a draw's inputs in each lane of the quad. `index` counts from 0.
    pub fn input(
        &self,
        bench: &Bench,
        draw: usize,
        index: usize,
        part: &Part,
        toolbox: &Toolbox,
    ) -> Result<[[u32; 4]; 4], String> {
        let mut scratch = bench.scratch()?;
        self.start(bench);
        self.draw(&mut scratch, draw, index + 1, 0, toolbox)?;
        let [own, across, up, diagonal] = [0, 1, 2, 3].map(|layer| self.tape.read(layer, self.area())[0]);
        let in_lane = |lane: usize| {
            let steps = [1, 2].map(|bit| f32::from(lane & bit != 0) - f32::from(self.lane() & bit != 0));
            let number = |place: usize| {
                let [own, across, up, diagonal] = [own, across, up, diagonal].map(|words| f32::from_bits(words[place]));
                let changes = [(steps[0], across), (steps[1], up), (steps[0] * steps[1], diagonal)];
                // What is flat may hold anything, even what would make a difference NaN.
                let real = changes.into_iter().filter(|(step, change)| *step != 0.0 && change.is_finite());
                real.fold(own, |sum, (step, change)| sum + step * change).to_bits()
            };
            if part.ty.base == Base::Float { std::array::from_fn(number) } else { own }
        };
        Ok(std::array::from_fn(in_lane))
    }
}
