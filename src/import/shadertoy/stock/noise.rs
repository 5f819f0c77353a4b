//! White noise and the Bayer matrix.

use super::canvas::{grey_texel, picture};
use super::random::Random;
use crate::picture::{Picture, Texels};

pub fn coloured(size: [u32; 3]) -> Picture {
    white(size, 1, u32::to_le_bytes)
}

pub fn grey(size: [u32; 3]) -> Picture {
    white(size, 2, |bits| grey_texel(bits as u8))
}

fn white(size: [u32; 3], seed: u32, texel: fn(u32) -> [u8; 4]) -> Picture {
    let count: u32 = size.iter().product();
    let mut random = Random::new(count + seed);
    Picture { size, texels: Texels::Bytes((0..count).flat_map(|_| texel(random.bits())).collect()) }
}

/// Green and alpha repeat red and blue at an offset of (37, 17). Shaders rely on this to read two layers of 3D noise
/// with one lookup.
pub fn shifted() -> Picture {
    const SIDE: usize = 256;
    let mut random = Random::new(16);
    let pairs: Vec<[u8; 2]> = (0..SIDE * SIDE).map(|_| (random.bits() as u16).to_le_bytes()).collect();
    picture(SIDE, SIDE, |x, y| {
        let [red, blue] = pairs[y * SIDE + x];
        let [green, alpha] = pairs[(y + SIDE - 17) % SIDE * SIDE + (x + SIDE - 37) % SIDE];
        [red, green, blue, alpha]
    })
}

pub fn bayer() -> Picture {
    const SMALLEST: [[u8; 2]; 2] = [[0, 2], [3, 1]];
    picture(8, 8, |x, y| {
        let rank = (0..3).fold(0, |rank, bit| rank * 4 + SMALLEST[(y >> bit) & 1][(x >> bit) & 1]);
        grey_texel(rank * 4)
    })
}
