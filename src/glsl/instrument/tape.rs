//! Where an instrumented shader puts what it finds. The shader and its reader both follow this.
//!
//! A slot holds the number of a site and up to four words. Slot 0 is the summary, the shader's outputs come next, and
//! then its steps. A replay draws each slot as one pixel of a cell, or as four if it needs neighbours for derivatives.

use crate::base::limits;

/// The side of a cell in pixels, which is what a rasteriser shades at once.
pub const CELL: u32 = 4;
pub const CELLS_IN_A_ROW: u32 = 128;
/// The most slots that come before the steps.
pub const MOST_OUTPUTS: usize = 256;
pub const SLOTS: usize = MOST_OUTPUTS + limits::TRACE_STEPS;
/// In pixels.
pub const SIZE: [u32; 2] = [CELLS_IN_A_ROW * CELL, (SLOTS as u32).div_ceil(CELLS_IN_A_ROW * 4) * CELL];

/// What the summary's words hold.
pub struct Summary {
    pub has_run: bool,
    /// In slots.
    pub steps: usize,
    /// The site that discarded the fragment.
    pub discard: Option<usize>,
}

impl From<[u32; 4]> for Summary {
    fn from([has_run, steps, discard, _]: [u32; 4]) -> Self {
        Self { has_run: has_run == 1, steps: steps as usize, discard: (discard as usize).checked_sub(1) }
    }
}

/// `spread` is the side of a slot in pixels: 1 or 2.
pub fn slots_in_a_cell(spread: u32) -> usize {
    (CELL / spread).pow(2) as usize
}

/// The first pixel of a slot.
pub fn pixel_of(slot: usize, spread: u32) -> [u32; 2] {
    let (side, count) = (CELL / spread, slots_in_a_cell(spread));
    let (cell, within) = ((slot / count) as u32, (slot % count) as u32);
    [cell % CELLS_IN_A_ROW * CELL + within % side * spread, cell / CELLS_IN_A_ROW * CELL + within / side * spread]
}

/// The reverse of [`pixel_of`], as a GLSL function.
pub(super) fn slot_function() -> String {
    format!(
        "int glib_SlotAt(ivec2 pixel, int spread) {{ int side = {CELL} / spread; ivec2 cell = pixel / {CELL}, \
        within = pixel % {CELL} / spread; return ((cell.y * {CELLS_IN_A_ROW} + cell.x) * side + within.y) * side + within.x; }}"
    )
}

/// The middle of the pixel of a slot with no spread, in clip space, as a GLSL function.
pub(super) fn position_function() -> String {
    let [width, height] = SIZE;
    format!(
        "vec4 glib_PositionOf(int slot) {{ int cell = slot / ({CELL} * {CELL}); \
        ivec2 pixel = ivec2(cell % {CELLS_IN_A_ROW}, cell / {CELLS_IN_A_ROW}) * {CELL} + ivec2(slot, slot / {CELL}) % {CELL}; \
        return vec4((vec2(pixel) + 0.5) / vec2({width}, {height}) * 2.0 - 1.0, 0, 1); }}"
    )
}
