//! Gathers draws into passes, passes into blocks, and blocks into frames.

use super::target::Target;
use super::{Depth, Draw, Frame, Pass, Raster, SCREEN, Step, Work};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Span;
use glam::Vec4;

/// glman's own background. It is transparent to those who ask for alpha.
const DEFAULT_BACKGROUND: Vec4 = Vec4::new(18.0 / 255.0, 27.0 / 255.0, 33.0 / 255.0, 0.0);

struct Block {
    span: Span,
    /// None for `Once`.
    count: Option<usize>,
    /// How many times a frame its contents can run, and whether that can be never.
    runs: f64,
    optional: bool,
    outer_steps: Vec<Step>,
}

pub struct Passes {
    pub list: Vec<Pass>,
    pub frames: Vec<Frame>,
    pub target: Target,
    background: Option<Vec4>,
    /// What the screen is cleared to, once a line has said.
    screen_background: Option<Vec4>,
    /// The last pass can take more draws.
    open: bool,
    steps: Vec<Step>,
    blocks: Vec<Block>,
    /// Blocks past the nesting limit, which are counted only so that their `End`s pair up.
    refused_blocks: usize,
    first_of_frame: usize,
    work: f64,
}

impl Passes {
    /// The script's last background holds until a line sets another.
    pub fn new(last_background: Option<Vec4>) -> Self {
        let (list, frames, steps, blocks) = Default::default();
        let target = Target::screen(None);
        Self {
            list,
            frames,
            target,
            background: None,
            screen_background: last_background,
            open: false,
            steps,
            blocks,
            refused_blocks: 0,
            first_of_frame: 0,
            work: 0.0,
        }
    }

    pub fn retarget(&mut self, target: Target) {
        (self.target, self.open) = (target, false);
    }

    pub fn set_background(&mut self, color: Vec4) {
        self.background = Some(color);
        if self.target.is_screen() {
            self.screen_background = Some(color);
        }
    }

    pub fn clear(&mut self, span: &Span, report: &mut Report) {
        self.open &= self.list.last().is_some_and(|pass| pass.draws().is_empty());
        let fallback =
            if self.target.is_screen() { self.screen_background.unwrap_or(DEFAULT_BACKGROUND) } else { Vec4::ZERO };
        let color = self.background.unwrap_or(fallback);
        self.on_raster(span, report, |raster| raster.clear = Some(color));
    }

    pub fn draw(&mut self, draw: Draw, report: &mut Report) {
        if self.open {
            self.count_work(report);
        }
        self.on_raster(&draw.span.clone(), report, |raster| raster.draws.push(draw));
    }

    fn on_raster(&mut self, span: &Span, report: &mut Report, change: impl FnOnce(&mut Raster)) {
        if !self.open {
            let Target { colors, depth, is_cube, span: target_span } = self.target.clone();
            // A `Repeat` that could not be read has no count either.
            let is_in_once = self.blocks.iter().any(|block| block.count.is_none()) && !report.has_errors();
            if self.target.is_screen() && is_in_once {
                let warning = Diagnostic::warning(
                    span,
                    "this draws to the screen inside `Once`, and the screen is cleared every frame",
                );
                report.add(warning.hint("draw into a texture with `RenderToTexture`"));
            }
            let depth = depth.map_or(Depth::Unused, Depth::Texture);
            let raster = Raster { colors, is_cube, depth, resumes_depth: false, clear: None, draws: Vec::new() };
            self.add(Work::Raster(raster), target_span.as_ref().unwrap_or(span), report);
            self.open = true;
        }
        if let Some(Pass { work: Work::Raster(raster), .. }) = self.list.last_mut() {
            change(raster);
        }
    }

    pub fn add(&mut self, work: Work, span: &Span, report: &mut Report) {
        self.open = false;
        self.count_work(report);
        let index = self.add_outside_frames(work, span);
        self.steps.push(Step::Pass(index));
    }

    /// For any use but a frame's, it must come after the last frame has ended.
    pub fn add_outside_frames(&mut self, work: Work, span: &Span) -> usize {
        self.list.push(Pass {
            name: String::new(),
            span: span.origin(),
            work,
            key: 0,
            reads: Vec::new(),
            writes: Vec::new(),
            buffers_read: Vec::new(),
            buffers_written: Vec::new(),
            overwrites: false,
            runs_once: self.blocks.iter().any(|block| block.count.is_none()),
            optional: self.blocks.iter().any(|block| block.optional),
            feeds_history: false,
            advances: false,
            is_fleeting: false,
            follows_camera: false,
        });
        self.list.len() - 1
    }

    /// Only repeated work counts: the rest is bounded by the length of the script.
    fn count_work(&mut self, report: &mut Report) {
        let Some(block) = self.blocks.iter().rfind(|block| block.count.is_some()) else { return };
        let was_within = self.work <= limits::WORK_PER_FRAME as f64;
        self.work += block.runs;
        if was_within && self.work > limits::WORK_PER_FRAME as f64 {
            let message =
                format!("this repeats {} draws in one frame, and the limit is {}", self.work, limits::WORK_PER_FRAME);
            report.add(
                Diagnostic::error(&block.span, message)
                    .hint("nested counts multiply, and a slider counts as its largest value"),
            );
        }
    }

    /// `count` is a parameter's index, its least value and its greatest; None begins `Once`.
    pub fn begin_block(&mut self, count: Option<(usize, f64, f64)>, span: &Span, report: &mut Report) {
        self.open = false;
        if self.blocks.len() >= limits::BLOCK_DEPTH {
            self.refused_blocks += 1;
            return report
                .extend((self.refused_blocks == 1).then(|| {
                    Diagnostic::error(span, format!("blocks nest past the limit of {}", limits::BLOCK_DEPTH))
                }));
        }
        let runs = self.blocks.last().map_or(1.0, |outer| outer.runs) * count.map_or(1.0, |(.., most)| most.max(1.0));
        let (optional, count) = (count.is_some_and(|(_, least, _)| least < 1.0), count.map(|(index, ..)| index));
        self.blocks.push(Block {
            span: span.clone(),
            count,
            runs,
            optional,
            outer_steps: std::mem::take(&mut self.steps),
        });
    }

    pub fn end_block(&mut self, span: &Span, report: &mut Report) {
        self.open = false;
        if self.refused_blocks > 0 {
            return self.refused_blocks -= 1;
        } else if self.steps.is_empty() {
            self.count_work(report);
        }
        let Some(block) = self.blocks.pop() else {
            return report.add(
                Diagnostic::error(span, "this `End` has no `Once` or `Repeat` to end")
                    .hint("a list of vertices ends with `glEnd`"),
            );
        };
        let steps = std::mem::replace(&mut self.steps, block.outer_steps);
        self.steps.push(match block.count {
            Some(count) => Step::Repeat { count, steps },
            None => Step::Once { key: 0, steps },
        });
    }

    pub fn end_frame(&mut self, span: &Span, report: &mut Report) {
        (self.open, self.refused_blocks) = (false, 0);
        while let Some(block) = self.blocks.last() {
            let opening = block.span.clone();
            report.add(
                Diagnostic::error(&opening, "this block has no `End` in its frame")
                    .hint("end it before `SwapBuffers`, `Animate` or the end of the script"),
            );
            self.end_block(&opening, report);
        }
        if self.steps.is_empty() && !self.frames.is_empty() {
            return;
        }
        let mut passes: Vec<usize> = (self.first_of_frame..self.list.len()).collect();
        let background = self.screen_background.unwrap_or(DEFAULT_BACKGROUND);
        let first = passes
            .iter()
            .copied()
            .find(|&index| matches!(&self.list[index].work, Work::Raster(raster) if raster.colors == [SCREEN]));
        let is_outside_blocks =
            |index: &usize| self.steps.iter().any(|step| matches!(step, Step::Pass(pass) if pass == index));
        if let Some(Work::Raster(raster)) = first.filter(is_outside_blocks).map(|index| &mut self.list[index].work) {
            raster.clear.get_or_insert(background);
        } else {
            passes.insert(0, self.list.len());
            let raster = Raster {
                colors: vec![SCREEN],
                is_cube: false,
                depth: Depth::Unused,
                resumes_depth: false,
                clear: Some(background),
                draws: Vec::new(),
            };
            self.add(Work::Raster(raster), span, report);
            self.steps.rotate_right(1);
        }
        self.frames.push(Frame { steps: std::mem::take(&mut self.steps), passes });
        (self.first_of_frame, self.work) = (self.list.len(), 0.0);
    }
}
