//! The picture that is being made.

use crate::picture::Format;
use crate::scene::{Call, Plan, SCREEN, TextureId, Values};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Output {
    /// What the shaders see as its size.
    pub size: [u32; 2],
    /// The part that the screen texture holds: all of it, or one tile.
    pub tile: [u32; 2],
    pub format: Format,
    /// Pixels to each final pixel along a side. Lines and points grow to match.
    pub supersample: u32,
    /// Samples in each pixel, for geometry that is drawn to the screen.
    pub samples: u32,
    /// Texels along a side for each pixel that the shaders are told of, in the targets that can coarsen.
    pub density: f32,
    pub keeps_alpha: bool,
}

impl Output {
    pub fn plain(size: [u32; 2]) -> Self {
        Self { size, tile: size, format: Format::Rgba8, supersample: 1, samples: 1, density: 1.0, keeps_alpha: false }
    }

    /// The size of a texture as the shaders know it.
    pub(super) fn nominal_size(&self, plan: &Plan, id: TextureId, values: &Values) -> [u32; 3] {
        if id == SCREEN { [self.tile[0], self.tile[1], 1] } else { plan.size_of(id, self.size, values) }
    }

    pub(super) fn real_size(&self, plan: &Plan, id: TextureId, [width, height, depth]: [u32; 3]) -> [u32; 3] {
        let density = if plan.textures[id].can_coarsen { self.density } else { 1.0 };
        let scaled = |side: u32| ((side as f32 * density).round() as u32).max(1);
        [scaled(width), scaled(height), depth]
    }

    /// 1 where more would change nothing, or would run a store twice for a pixel that two triangles share.
    pub(super) fn samples_for(&self, plan: &Plan) -> u32 {
        if self.samples == 1 {
            return 1;
        }
        let draws = || plan.passes.iter().filter(|pass| pass.is_on_screen()).flat_map(|pass| pass.draws());
        let has_edges = draws().any(|draw| draw.lens.is_some());
        if has_edges && !draws().map(|draw| &draw.call).any(Call::stores) { self.samples } else { 1 }
    }
}
