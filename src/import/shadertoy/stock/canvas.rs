//! Colours, and the way from them to a [`Picture`]. A colour is a `Vec3` of 0 to 255, as the file would hold it.

use crate::picture::{Picture, Texels};
use glam::{Vec2, Vec3, vec2};

/// Asks for each texel by its column, and its row from the top.
pub fn picture(width: usize, height: usize, mut texel: impl FnMut(usize, usize) -> [u8; 4]) -> Picture {
    let mut texels = Vec::with_capacity(width * height);
    for y in (0..height).rev() {
        for x in 0..width {
            texels.push(texel(x, y));
        }
    }
    Picture { size: [width as u32, height as u32, 1], texels: Texels::Bytes(texels.into_flattened()) }
}

pub fn grey_texel(level: u8) -> [u8; 4] {
    [level, level, level, 255]
}

pub fn opaque_texel(colour: Vec3) -> [u8; 4] {
    [(colour.x + 0.5) as u8, (colour.y + 0.5) as u8, (colour.z + 0.5) as u8, 255]
}

/// A colour from its `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Vec3 {
    Vec3::new((hex >> 16) as f32, ((hex >> 8) & 255) as f32, (hex & 255) as f32)
}

/// GLSL's `smoothstep`, which here may also fall: `from` can exceed `to`.
pub fn step(from: f32, to: f32, value: f32) -> f32 {
    let t = (value - from) / (to - from);
    if t <= 0.0 {
        0.0
    } else if t >= 1.0 {
        1.0
    } else {
        t * t * (3.0 - 2.0 * t)
    }
}

pub fn mix(from: Vec3, to: Vec3, t: f32) -> Vec3 {
    Vec3 { x: from.x + (to.x - from.x) * t, y: from.y + (to.y - from.y) * t, z: from.z + (to.z - from.z) * t }
}

/// The colour at `t`, from 0 to 1, among evenly spaced stops.
pub fn ramp(stops: &[Vec3], t: f32) -> Vec3 {
    let place = t.clamp(0.0, 0.9999) * (stops.len() - 1) as f32;
    let index = place as usize;
    mix(stops[index], stops[index + 1], place - index as f32)
}

/// The mean and the standard deviation of each channel of a photograph.
pub struct Tone {
    pub mean: [u8; 3],
    pub deviation: [u8; 3],
}

/// A square of colours that wraps at its edges. Its side is a power of two.
pub struct Canvas {
    side: usize,
    colours: Vec<Vec3>,
}

impl Canvas {
    pub fn paint(side: usize, mut colour: impl FnMut(usize, usize) -> Vec3) -> Self {
        let mut colours = Vec::with_capacity(side * side);
        for y in 0..side {
            for x in 0..side {
                colours.push(colour(x, y));
            }
        }
        Self { side, colours }
    }

    /// Repaints the texels within `reach` of `centre`, given the offset of each and its colour so far.
    pub fn stamp(&mut self, centre: Vec2, reach: Vec2, mut repaint: impl FnMut(Vec2, Vec3) -> Vec3) {
        let first = (centre - reach).ceil();
        let last = (centre + reach).floor();
        let mask = self.side - 1;
        for y in first.y as isize..last.y as isize + 1 {
            for x in first.x as isize..last.x as isize + 1 {
                let colour = &mut self.colours[(y as usize & mask) * self.side + (x as usize & mask)];
                *colour = repaint(vec2(x as f32 - centre.x, y as f32 - centre.y), *colour);
            }
        }
    }

    /// Scales and shifts each channel to the given tone, since shaders are tuned to the levels of the real file.
    pub fn graded(&self, tone: Tone) -> Picture {
        // A prime stride lines up with no pattern.
        let samples: Vec<Vec3> = self.colours.iter().copied().step_by(37).collect();
        let count = samples.len() as f32;
        let mean = samples.iter().sum::<Vec3>() / count;
        let variance = samples.iter().map(|&colour| (colour - mean) * (colour - mean)).sum::<Vec3>() / count;
        let gain = Vec3::from(tone.deviation.map(f32::from)) / variance.map(f32::sqrt);
        let lift = Vec3::from(tone.mean.map(f32::from)) - mean * gain;
        picture(self.side, self.side, |x, y| opaque_texel(self.colours[y * self.side + x] * gain + lift))
    }
}
