//! The ways to cut a pass that leave every byte of its result the same.

use crate::gpu::Rect;
use crate::scene::{Call, Draw, Pass, Work};
use std::ops::Range;

/// In pixels. Rasterisers shade in blocks of up to 4x4, and a cut through a block would shade it twice.
const CELL: [u32; 2] = [16, 4];
/// A draw with more primitives is cut between them, since each slice of its area would transform them all again.
const MOST_PRIMITIVES_BY_AREA: u64 = 256;
/// Each part is measured by itself, which a crowd of small draws would not repay.
const MOST_DRAWS_BY_AREA: usize = 16;

#[derive(Debug, Clone, PartialEq)]
pub enum Part {
    /// One draw, cut by the scissor. See [`rectangles`].
    Area { draw: usize },
    /// Draws in a row, with a cell for each primitive, or one for a draw that cannot be cut.
    Primitives { draws: Range<usize> },
    /// A dispatch, with a cell for each work group.
    Groups([u32; 3]),
}

impl Part {
    pub fn list(pass: &Pass) -> Vec<Self> {
        if let Work::Dispatch { groups, .. } = pass.work {
            return vec![Self::Groups(groups)];
        }
        let is_crowded = pass.draws().len() > MOST_DRAWS_BY_AREA;
        let mut parts = Vec::new();
        for (index, draw) in pass.draws().iter().enumerate() {
            let is_small = primitive_cells(draw) <= MOST_PRIMITIVES_BY_AREA;
            let by_area = is_small && (!is_crowded || draw.lens.is_none());
            match parts.last_mut() {
                _ if by_area && !draw.call.shaders.habits.stores_per_vertex => parts.push(Self::Area { draw: index }),
                Some(Self::Primitives { draws }) => draws.end = index + 1,
                _ => parts.push(Self::Primitives { draws: index..index + 1 }),
            }
        }
        parts
    }

    /// `target` is the size of what the pass draws into.
    pub fn cells(&self, pass: &Pass, target: [u32; 2]) -> u64 {
        match self {
            Self::Area { .. } => area_grid(target).map(u64::from).iter().product(),
            Self::Primitives { draws } => pass.draws()[draws.clone()].iter().map(primitive_cells).sum(),
            Self::Groups(groups) => groups.map(u64::from).iter().product(),
        }
    }

    /// Only a brief shader that covers its target once is known to cost much the same everywhere.
    pub fn may_hide_cost(&self, pass: &Pass) -> bool {
        let is_even =
            |draw: &Draw| draw.call.shaders.habits.is_brief && draw.lens.is_none() && primitive_cells(draw) <= 2;
        !matches!(self, Self::Area { draw } if is_even(&pass.draws()[*draw]))
    }

    pub fn calls<'a>(&self, pass: &'a Pass) -> impl Iterator<Item = &'a Call> + use<'a> {
        let places = match self {
            Self::Area { draw } => *draw..draw + 1,
            Self::Primitives { draws } => draws.clone(),
            Self::Groups(_) => 0..1,
        };
        let dispatched = if let Work::Dispatch { call, .. } = &pass.work { Some(call) } else { None };
        pass.draws().get(places).unwrap_or_default().iter().map(|draw| &draw.call).chain(dispatched)
    }

    /// What lies within some cells of a [`Part::Primitives`], with the place of each run's draw.
    pub fn runs(pass: &Pass, draws: Range<usize>, cells: Range<u64>) -> Vec<(usize, Run)> {
        let mut runs = Vec::new();
        let mut first_cell = 0;
        for index in draws {
            let draw = &pass.draws()[index];
            let [per_instance, instances] = primitive_grid(draw);
            let own_cells =
                cells.start.saturating_sub(first_cell)..cells.end.saturating_sub(first_cell).min(primitive_cells(draw));
            let place = |cell: u32| match cut_length(draw) {
                _ if cell == per_instance => draw.indices.end,
                length => draw.indices.start + cell * length.unwrap_or(0),
            };
            for Block { first, count } in blocks([per_instance, instances, 1], own_cells) {
                let cut = if instances == draw.instances { first[1]..first[1] + count[1] } else { 0..draw.instances };
                runs.push((index, Run { indices: place(first[0])..place(first[0] + count[0]), instances: cut }));
            }
            first_cell += primitive_cells(draw);
        }
        runs
    }
}

/// Some of a draw's indices, in some of its instances.
pub struct Run {
    pub indices: Range<u32>,
    pub instances: Range<u32>,
}

impl Run {
    pub fn whole(draw: &Draw) -> Self {
        Self { indices: draw.indices.clone(), instances: 0..draw.instances }
    }
}

/// The indices between one place where a draw can be cut and the next.
fn cut_length(draw: &Draw) -> Option<u32> {
    let habits = draw.call.shaders.habits;
    let must_stay_whole = habits.counts_primitives || habits.stores_per_vertex || has_wide_lines(draw);
    draw.primitive.list_length(draw.patch_vertices).filter(|_| !must_stay_whole)
}

/// The cells in each instance, and the instances that can be drawn apart.
fn primitive_grid(draw: &Draw) -> [u32; 2] {
    let per_instance = cut_length(draw).map_or(1, |length| (draw.indices.len() as u32 / length).max(1));
    [per_instance, if has_wide_lines(draw) { 1 } else { draw.instances }]
}

fn primitive_cells(draw: &Draw) -> u64 {
    primitive_grid(draw).map(u64::from).iter().product()
}

/// They may be made of several draws, whose order a cut would change.
fn has_wide_lines(draw: &Draw) -> bool {
    draw.makes_lines() && draw.state.line_width > 1.0
}

fn middle_row(height: u32) -> u32 {
    height / 2 / CELL[1] * CELL[1]
}

fn area_grid([width, height]: [u32; 2]) -> [u32; 3] {
    [width.div_ceil(CELL[0]), (height - middle_row(height)).div_ceil(CELL[1]), 1]
}

/// The pixels in some cells of a [`Part::Area`].
///
/// A cell is two patches, one each side of the middle row, and cells run outwards from there. So the first slices
/// meet the subject of the picture, and even the smallest has work for two threads of a software renderer.
pub fn rectangles(target: [u32; 2], cells: Range<u64>) -> Vec<Rect> {
    let middle = middle_row(target[1]) as i32;
    let mut rectangles = Vec::new();
    for Block { first, count } in blocks(area_grid(target), cells) {
        let left = (first[0] * CELL[0]) as i32;
        let distance = (first[1] * CELL[1]) as i32;
        let size = [count[0] * CELL[0], count[1] * CELL[1]];
        rectangles.push(Rect { origin: [left, middle + distance], size });
        rectangles.push(Rect { origin: [left, middle - distance - size[1] as i32], size });
    }
    rectangles
}

/// A box of cells.
#[derive(Debug, PartialEq)]
pub struct Block {
    pub first: [u32; 3],
    pub count: [u32; 3],
}

/// The fewest boxes that hold just these cells of a grid, which is counted along X, then Y, then Z.
pub fn blocks(grid: [u32; 3], mut cells: Range<u64>) -> Vec<Block> {
    let [row, rows, _] = grid.map(u64::from);
    let layer = row * rows;
    let mut blocks = Vec::new();
    while !cells.is_empty() {
        let [x, y, z] = [cells.start % row, cells.start % layer / row, cells.start / layer];
        let left = cells.end - cells.start;
        let count = if x > 0 || left < row {
            [left.min(row - x), 1, 1]
        } else if y > 0 || left < layer {
            [row, (left / row).min(rows - y), 1]
        } else {
            [row, rows, left / layer]
        };
        cells.start += count.iter().product::<u64>();
        blocks.push(Block { first: [x, y, z].map(|at| at as u32), count: count.map(|side| side as u32) });
    }
    blocks
}
