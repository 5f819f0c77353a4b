//! An expression's value at every pixel of its pass, drawn a slice at a time.

use super::bench::Bench;
use super::{Selection, Toolbox};
use crate::base::Type;
use crate::glsl::Passage;
use crate::gpu::{DepthAttachment, DepthBuffer, Rect, Texture};
use crate::picture::Format;
use crate::render::slices::{Part, Slicer, Spread, rectangles};
use crate::render::{Inputs, Pace, Renderer};
use std::time::Instant;

/// What a picture is of.
#[derive(Clone)]
pub struct Painted {
    pub passage: Passage,
    pub pass: String,
    /// The expression, which may be a little more than was selected.
    pub text: String,
    pub ty: Type,
}

pub struct Painting {
    pub painted: Painted,
    /// Zero wherever the expression was never worked out.
    pub texture: Texture,
    depth: DepthBuffer,
    bench: Bench,
    selection: Selection,
    slicer: Slicer,
}

impl Painting {
    /// The pass must have been sampled, and the toolbox must hold what the selection needs.
    pub fn new(
        renderer: &Renderer,
        selection: &Selection,
        pass: usize,
        inputs: &Inputs,
        toolbox: &Toolbox,
    ) -> Result<Self, String> {
        let bench = renderer.bench(pass, selection.face, inputs)?.scratch()?;
        let (gpu, size) = (bench.gpu(), bench.size());
        let tools = bench.pass().calls().filter_map(|call| toolbox.tool(call, selection.instrument()).ok());
        let found = tools.filter_map(|tool| tool.instrumented.expression.clone()).next();
        let (text, ty) = found.ok_or("select an expression, or the name in a declaration")??;
        let (texture, depth) = (Texture::flat(gpu, size, Format::Rgba32f)?, DepthBuffer::new(gpu, size)?);
        gpu.draw_into(&[&texture], DepthAttachment::Buffer(&depth), size)?;
        gpu.clear_color([0.0; 4]);
        gpu.clear_depth(1.0);
        let cells = Part::Area { draw: 0 }.cells(bench.pass(), size);
        Ok(Self {
            painted: Painted { passage: selection.passage.clone(), pass: bench.pass().name.clone(), text, ty },
            slicer: Slicer::from_nothing(renderer.pace.size, cells, Spread::Seen),
            selection: selection.clone(),
            texture,
            depth,
            bench,
        })
    }

    /// Says whether it is done.
    pub fn work(&mut self, toolbox: &Toolbox, pace: Pace) -> Result<bool, String> {
        let (gpu, size, start) = (self.bench.gpu().clone(), self.bench.size(), Instant::now());
        self.slicer.follow(pace.size);
        let cells = self.slicer.next_slice();
        let clips = if cells.is_empty() { vec![Rect::whole([0, 0])] } else { rectangles(size, cells) };
        gpu.draw_into(&[&self.texture], DepthAttachment::Buffer(&self.depth), size)?;
        for draw in 0..self.bench.pass().draws().len() {
            let tool = toolbox.tool(self.bench.call(draw), self.selection.instrument())?;
            let call = self.bench.take_up(draw, &tool);
            tool.program.set_by_name(&[("glib_Time", &[self.selection.time.into()])]);
            for &clip in &clips {
                gpu.clip(Some(clip));
                self.bench.draw(draw, &call, [0; 2]);
            }
        }
        gpu.clip(None);
        gpu.finish();
        self.slicer.record(start.elapsed().as_secs_f64());
        match gpu.take_errors().first() {
            Some(error) => Err(format!("GL reports an error in the expression's picture: {error}")),
            None => Ok(self.slicer.is_done()),
        }
    }
}
