//! Tiling gradient noise with the strength of glman's: four octaves, one in each channel.

use super::{Kind, Picture, Texels};
use crate::base::digest::digest;
use glam::Vec3;

const CELLS: [usize; 4] = [4, 8, 16, 32];
/// The standard deviations of glman's own 64-texel textures, in 255ths.
const VOLUME_DEVIATIONS: [f32; 4] = [16.7, 8.1, 4.3, 1.9];
const FLAT_DEVIATIONS: [f32; 4] = [19.0, 6.1, 3.5, 1.8];

/// The name under which glman leaves the texture beside a scene.
pub fn file_name(kind: Kind, side: u32) -> String {
    format!("noise{}d.{side:03}.tex", if kind == Kind::Volume { 3 } else { 2 })
}

/// The side, if `name` is one of those files.
pub fn side_in_name(kind: Kind, name: &str) -> Option<u32> {
    let side = name.split('.').nth(1)?.parse().ok()?;
    name.eq_ignore_ascii_case(&file_name(kind, side)).then_some(side)
}

pub fn generate(kind: Kind, side: u32) -> Picture {
    let (depth, deviations) = if kind == Kind::Volume { (side, VOLUME_DEVIATIONS) } else { (1, FLAT_DEVIATIONS) };
    let size = [side, side, depth];
    let mut bytes = vec![0; side as usize * side as usize * depth as usize * 4];
    for (channel, (cells, deviation)) in CELLS.into_iter().zip(deviations).enumerate() {
        let octave = Octave::new(cells, kind);
        // The gain is measured at the standard size, so every size samples the same field.
        let standard = if side == 64 { size } else { [64, 64, depth.min(2).pow(6)] };
        let samples: Vec<f32> = octave.samples(standard).collect();
        let gain = deviation / (samples.iter().map(|value| value * value).sum::<f32>() / samples.len() as f32).sqrt();
        let texels = bytes[channel..].iter_mut().step_by(4);
        let store = |(texel, value): (&mut u8, f32)| *texel = (127.5 + value * gain) as u8;
        if size == standard {
            texels.zip(samples).for_each(store)
        } else {
            texels.zip(octave.samples(size)).for_each(store)
        }
    }
    Picture { size, texels: Texels::Bytes(bytes) }
}

struct Octave {
    cells: usize,
    gradients: Vec<Vec3>,
}

impl Octave {
    fn new(cells: usize, kind: Kind) -> Self {
        let gradient = |index: u32| {
            let [x, y, z, ..] = digest([cells as u32, index]).to_le_bytes().map(|byte| f32::from(byte) - 127.5);
            Vec3::new(x, y, if kind == Kind::Volume { z } else { 0.0 }).normalize()
        };
        Self { cells, gradients: (0..cells.pow(3) as u32).map(gradient).collect() }
    }

    fn samples(&self, [width, height, depth]: [u32; 3]) -> impl Iterator<Item = f32> {
        let scale = self.cells as f32 / width as f32;
        let rows = (0..depth).flat_map(move |z| (0..height).map(move |y| (y, z)));
        rows.flat_map(move |(y, z)| (0..width).map(move |x| self.at(Vec3::new(x as f32, y as f32, z as f32) * scale)))
    }

    fn at(&self, point: Vec3) -> f32 {
        let cell = point.to_array().map(|coordinate| coordinate as usize);
        let within = point - Vec3::from(cell.map(|index| index as f32));
        let eased = within * within * (3.0 - 2.0 * within);
        let corner = |x: usize, y: usize, z: usize| {
            let wrap = |axis: usize, step: usize| (cell[axis] + step) & (self.cells - 1);
            let gradient = self.gradients[wrap(0, x) + self.cells * (wrap(1, y) + self.cells * wrap(2, z))];
            gradient.dot(within - Vec3::new(x as f32, y as f32, z as f32))
        };
        let mix = |a: f32, b: f32, t: f32| a + (b - a) * t;
        let edge = |y: usize, z: usize| mix(corner(0, y, z), corner(1, y, z), eased.x);
        let face = |z: usize| mix(edge(0, z), edge(1, z), eased.y);
        mix(face(0), face(1), eased.z)
    }
}
