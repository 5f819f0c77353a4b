//! Cuts a large picture into bands of tiles.

use super::Request;
use crate::diagnostic::Diagnostic;
use crate::gpu::Rect;
use crate::render::Mode;
use crate::scene::{Pass, Plan, Step, Store, Values};
use std::collections::HashSet;

/// Larger pictures are tiled even where the driver could manage, to bound memory.
const LARGEST_UNTILED: u64 = 4096 * 4096;
const TILE_SIDE: u32 = 2048;
const BAND_PIXELS: u32 = 4 << 20;

/// All in final pixels, after supersampling.
pub struct Tiling {
    size: [u32; 2],
    step: [u32; 2],
    /// Points and wide lines are clipped by their centres, so each tile is drawn with a border that is thrown away.
    margin: u32,
    /// How to draw each tile after a frame's first.
    pub later_tiles: Mode,
}

impl Tiling {
    pub fn new(request: &Request, plan: &Plan, values: &Values, driver_limit: u32) -> Result<Self, Diagnostic> {
        let (size, factor) = (request.size, request.supersample);
        let drawn = size.map(|side| u64::from(side) * u64::from(factor));
        let limit = request.tile.unwrap_or(u32::MAX).min(driver_limit);
        let fits = drawn.iter().all(|&side| side <= u64::from(limit));
        let whole = Self { size, step: size, margin: 0, later_tiles: Mode::ScreenOnly };
        check_window_targets(plan, values, drawn.map(|side| side as u32), driver_limit)?;
        if fits && drawn[0] * drawn[1] <= LARGEST_UNTILED {
            return Ok(whole);
        }
        let later_tiles = match (overwritten_input(plan), plan.has_history) {
            (None, _) => Mode::ScreenOnly,
            (Some(_), false) => Mode::Advance,
            (Some(_), true) if fits => return Ok(whole),
            (Some(pass), true) => {
                let message = format!(
                    "this scene cannot be drawn in tiles: the pass `{}` shows a texture or a buffer that the same frame then changes",
                    pass.name
                );
                let hint = format!("draw to the screen last, or keep each side within {}", limit / factor);
                return Err(Diagnostic::error(&pass.span, message).hint(hint));
            }
        };
        let margin = margin(plan);
        // Even steps keep the 2x2 blocks that derivatives are taken over where they would be.
        let side =
            ((limit.min(TILE_SIDE) / factor).min((driver_limit / factor).saturating_sub(2 * margin)) & !1).max(2);
        let rows = ((BAND_PIXELS / size[0]) & !1).clamp(2, side);
        let tiled = Self { size, step: [side.min(size[0]), rows.min(size[1])], margin, later_tiles };
        // The renderer takes a canvas of the picture's size for the whole of it.
        Ok(if tiled.canvas() == size { whole } else { tiled })
    }

    /// The size of the texture that a tile is drawn in.
    pub fn canvas(&self) -> [u32; 2] {
        self.step.map(|side| side + 2 * self.margin)
    }

    pub fn count(&self) -> u64 {
        u64::from(self.columns()) * u64::from(self.size[1].div_ceil(self.step[1]))
    }

    fn columns(&self) -> u32 {
        self.size[0].div_ceil(self.step[0])
    }

    /// Tiles run along each band, from the top band down.
    pub fn tile(&self, index: u64) -> Tile {
        let columns = u64::from(self.columns());
        let origin =
            [(index % columns) as u32 * self.step[0], ((self.count() - 1 - index) / columns) as u32 * self.step[1]];
        let size = [0, 1].map(|axis| self.step[axis].min(self.size[axis] - origin[axis]));
        let margin = self.margin as i32;
        Tile {
            canvas_origin: origin.map(|at| at as i32 - margin),
            kept: Rect { origin: [margin; 2], size },
            left: origin[0],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tile {
    /// In the whole picture.
    pub canvas_origin: [i32; 2],
    /// The part of the canvas to read.
    pub kept: Rect,
    /// Where that part goes in its band.
    pub left: u32,
}

/// Any pass may read any texel of a target, so a target cannot be made in pieces.
fn check_window_targets(plan: &Plan, values: &Values, drawn: [u32; 2], limit: u32) -> Result<(), Diagnostic> {
    for (id, texture) in plan.textures.iter().enumerate().skip(1).filter(|(_, texture)| texture.follows_window()) {
        let [width, height, _] = plan.size_of(id, drawn, values);
        if width.max(height) > limit {
            let message = format!(
                "this scene cannot be drawn in tiles: this target would be {width}x{height}, past the driver's limit of {limit}"
            );
            return Err(Diagnostic::error(&texture.span, message)
                .hint("any pass may read any part of it; give it a fixed size, or ask for a smaller picture"));
        }
    }
    Ok(())
}

/// A pass on the screen that reads a texture or a buffer which a later pass of its frame writes.
fn overwritten_input(plan: &Plan) -> Option<&Pass> {
    plan.frames.iter().find_map(|frame| {
        let mut written_later = HashSet::<Store>::new();
        let is_repeated =
            |index: &usize| !frame.steps.iter().any(|step| matches!(step, Step::Pass(pass) if pass == index));
        let found = frame.passes.iter().rev().find(|&index| {
            let pass = &plan.passes[*index];
            written_later.extend(pass.writes.iter().map(|&id| Store::Texture(id)));
            let read = pass.stores_read();
            // Inside a `Repeat`, the next turn comes later too.
            let is_overwritten =
                read.iter().any(|store| written_later.contains(store)) || !read.is_empty() && is_repeated(index);
            // Its own stores to a buffer come in no order even within one tile.
            written_later.extend(pass.buffers_written.iter().map(|&id| Store::Buffer(id)));
            pass.is_on_screen() && is_overwritten
        });
        found.map(|&index| &plan.passes[index])
    })
}

fn margin(plan: &Plan) -> u32 {
    const LARGEST_POINT: f32 = 256.0;
    let draws = plan.passes.iter().filter(|pass| pass.is_on_screen()).flat_map(Pass::draws);
    let widths = draws.map(|draw| match (draw.makes_points(), draw.makes_lines()) {
        (true, _) => draw.state.point_size.unwrap_or(LARGEST_POINT),
        (_, true) => draw.state.line_width + 2.0,
        _ => 0.0,
    });
    (widths.fold(0.0, f32::max) / 4.0).ceil() as u32 * 2
}
