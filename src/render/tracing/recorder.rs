//! Gets the slots of one run out of the GPU: by a replay, a slice at a time, or from a log.

use super::bench::Bench;
use super::toolbox::Tool;
use crate::base::limits;
use crate::glsl::tape::{self, CELL, CELLS_IN_A_ROW, Summary};
use crate::gpu::{Buffer, Rect, Tape};
use crate::render::Pace;
use crate::render::slices::{Slicer, Spread, blocks};
use crate::scene::Call;
use crate::trace::Slot;
use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

/// What is run again for each slot.
pub enum Subject {
    Fragment {
        /// The words of each input, in each lane of the quad.
        lanes: Vec<[[u32; 4]; 4]>,
        lane: usize,
        needs_neighbours: bool,
    },
    Vertex {
        index: u32,
        instance: u32,
    },
}

pub struct Replay {
    tape: Rc<Tape>,
    tool: Tool,
    subject: Subject,
    /// With the number of slots. None until the first cell has shown how many there are.
    progress: Option<(Slicer, usize)>,
}

/// How many slots hold something, given the first.
fn slot_count(tool: &Tool, summary: [u32; 4]) -> usize {
    let sites = &tool.instrumented.sites;
    let outputs: usize = sites.outputs.iter().map(|&site| sites.all[site].slots()).sum();
    1 + outputs + Summary::from(summary).steps.min(limits::TRACE_STEPS)
}

impl Replay {
    pub fn new(tape: Rc<Tape>, tool: Tool, subject: Subject) -> Self {
        Self { tape, tool, subject, progress: None }
    }

    fn spread(&self) -> u32 {
        if matches!(self.subject, Subject::Fragment { needs_neighbours: true, .. }) { 2 } else { 1 }
    }

    fn lane(&self) -> [u32; 2] {
        match self.subject {
            Subject::Fragment { lane, needs_neighbours: true, .. } => [lane as u32 % 2, lane as u32 / 2],
            _ => [0; 2],
        }
    }

    /// Draws one slice. The slots come with the last.
    pub fn work(&mut self, bench: &mut Bench, draw: usize, pace: Pace) -> Option<Vec<Slot>> {
        let whole = Rect::whole(self.tape.size);
        self.tape.aim(whole, whole);
        let Some((mut slicer, count)) = self.progress.take() else {
            self.tape.aim(whole, Rect::whole([CELL; 2]));
            self.tape.wipe();
            self.draw(bench, draw, 0..1);
            let count = slot_count(&self.tool, self.read(1)[0].words);
            let cells = count.div_ceil(tape::slots_in_a_cell(self.spread()));
            self.progress = Some((Slicer::from_nothing(pace.size, cells as u64, Spread::Seen), count));
            return None;
        };
        let start = Instant::now();
        slicer.follow(pace.size);
        self.draw(bench, draw, slicer.next_slice());
        bench.gpu().finish();
        slicer.record(start.elapsed().as_secs_f64());
        if slicer.is_done() {
            return Some(self.read(count));
        }
        self.progress = Some((slicer, count));
        None
    }

    fn draw(&self, bench: &mut Bench, draw: usize, cells: Range<u64>) {
        let program = &self.tool.program;
        bench.take_up(draw, &self.tool);
        match &self.subject {
            Subject::Fragment { lanes, lane, .. } => {
                let words: Vec<f64> = lanes.iter().flatten().flatten().map(|&word| word.into()).collect();
                let spread = self.spread().into();
                program.set_by_name(&[
                    ("glib_Lanes", &words),
                    ("glib_Lane", &[*lane as f64]),
                    ("glib_Spread", &[spread]),
                ]);
                for block in blocks([CELLS_IN_A_ROW, tape::SIZE[1] / CELL, 1], cells) {
                    let origin = [0, 1].map(|axis| (block.first[axis] * CELL) as i32);
                    bench.gpu().clip(Some(Rect { origin, size: [0, 1].map(|axis| block.count[axis] * CELL) }));
                    program.cover(&[]);
                }
            }
            Subject::Vertex { index, instance } => {
                let [first, end] = [cells.start, cells.end].map(|cell| cell as u32 * tape::slots_in_a_cell(1) as u32);
                program.set_by_name(&[("glib_FirstSlot", &[first.into()])]);
                draw_vertex(bench, draw, &self.tool, [*index, *instance], end - first);
            }
        }
    }

    fn read(&self, count: usize) -> Vec<Slot> {
        let height = (tape::pixel_of(count - 1, self.spread())[1] / CELL + 1) * CELL;
        let [sites, words] = [0, 1].map(|layer| self.tape.read(layer, Rect::whole([tape::SIZE[0], height])));
        let slot = |slot: usize| {
            let [x, y] = tape::pixel_of(slot, self.spread());
            let pixel = ((y + self.lane()[1]) * tape::SIZE[0] + x + self.lane()[0]) as usize;
            Slot { site: sites[pixel][0] as usize, words: words[pixel] }
        };
        (0..count).map(slot).collect()
    }
}

/// The tool must have been taken up.
pub fn draw_vertex(bench: &Bench, draw: usize, tool: &Tool, [index, instance]: [u32; 2], times: u32) {
    let draw = &bench.pass().draws()[draw];
    tool.program.set_by_name(&[("glib_Instance", &[instance.into()])]);
    bench.renderer.meshes[&draw.geometry.key].draw_vertex(index, times, draw.color.into());
}

/// Has `run` make the call, on copies of whatever it stores to.
pub fn log(bench: &Bench, draw: usize, tool: &Tool, run: impl FnOnce(&Bench, &Call)) -> Result<Vec<Slot>, String> {
    const SLOT_BYTES: usize = 32;
    let mut scratch = bench.scratch()?;
    let log = Buffer::new(bench.gpu(), (tape::SLOTS * SLOT_BYTES) as u64)?;
    log.fill(&[]);
    let call = scratch.take_up(draw, tool);
    log.bind(tool.instrumented.log_binding, false);
    run(&scratch, &call);
    bench.gpu().await_stores();
    let read = |count: usize| -> Vec<Slot> {
        let words: Vec<[[u32; 4]; 2]> = bytemuck::pod_collect_to_vec(&log.read(0..(count * SLOT_BYTES) as u64));
        words.into_iter().map(|[head, words]| Slot { site: head[0] as usize, words }).collect()
    };
    Ok(read(slot_count(tool, read(1)[0].words)))
}
