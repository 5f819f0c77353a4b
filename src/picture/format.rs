//! How a texture is stored and sampled.

use crate::base::limits;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    #[default]
    Flat,
    Volume,
    Cube,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Flat, Self::Volume, Self::Cube];

    pub fn name(self) -> &'static str {
        ["2D texture", "3D texture", "cube map"][self as usize]
    }

    pub fn longest_side(self) -> u32 {
        if self == Self::Volume { limits::VOLUME_SIDE } else { limits::TEXTURE_SIDE }
    }

    pub fn describe_size(self, [width, height, depth]: [u32; 3]) -> String {
        if self == Self::Volume { format!("{width}x{height}x{depth}") } else { format!("{width}x{height}") }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Format {
    Rgba8,
    Srgb8,
    R8,
    R16f,
    Rg16f,
    Rgba16f,
    R32f,
    Rg32f,
    Rgba32f,
    Depth,
}

impl Format {
    pub const ALL: [Self; 10] = [
        Self::Rgba8,
        Self::Srgb8,
        Self::R8,
        Self::R16f,
        Self::Rg16f,
        Self::Rgba16f,
        Self::R32f,
        Self::Rg32f,
        Self::Rgba32f,
        Self::Depth,
    ];

    pub fn name(self) -> &'static str {
        ["rgba8", "srgb8", "r8", "r16f", "rg16f", "rgba16f", "r32f", "rg32f", "rgba32f", "depth"][self as usize]
    }

    pub fn texel_bytes(self) -> u64 {
        [4, 4, 1, 2, 4, 8, 4, 8, 16, 4][self as usize]
    }

    pub fn channels(self) -> usize {
        [4, 4, 1, 1, 2, 4, 1, 2, 4, 1][self as usize]
    }

    pub fn is_8_bit(self) -> bool {
        matches!(self, Self::Rgba8 | Self::Srgb8 | Self::R8)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Filter {
    Nearest,
    Linear,
    Mipmap,
    Trilinear,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Clamp,
    Mirror,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sampling {
    pub filter: Filter,
    pub wrap: Wrap,
    pub anisotropy: u32,
}

impl Sampling {
    pub const fn new(filter: Filter, wrap: Wrap) -> Self {
        Self { filter, wrap, anisotropy: 1 }
    }

    pub fn uses_levels(self) -> bool {
        matches!(self.filter, Filter::Mipmap | Filter::Trilinear)
    }
}
