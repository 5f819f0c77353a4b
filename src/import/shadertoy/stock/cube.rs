//! Cube maps from surroundings. A texel depends only on its direction, so the faces meet without seams.

use super::canvas::{mix, opaque_texel, picture};
use crate::picture::Picture;
use glam::{Vec3, vec3};

pub trait Sky {
    /// How much brighter the blurred cube is exposed than the sharp one.
    const BLURRED_EXPOSURE: f32;

    /// What is seen along a unit vector, with y up. Lights go far past 255, and so spread when blurred.
    fn light(&self, direction: Vec3) -> Vec3;
}

/// GL's direction for a place on a face, from (0, 0) at the top left of its file to (1, 1).
pub fn direction(face: usize, across: f32, down: f32) -> Vec3 {
    let s = 2.0 * across - 1.0;
    let t = 2.0 * down - 1.0;
    let towards = match face {
        0 => vec3(1.0, -t, -s),
        1 => vec3(-1.0, -t, s),
        2 => vec3(s, 1.0, t),
        3 => vec3(s, -1.0, -t),
        4 => vec3(s, -t, 1.0),
        _ => vec3(-s, -t, -1.0),
    };
    towards.normalize()
}

fn middle(index: usize, side: usize) -> f32 {
    (index as f32 + 0.5) / side as f32
}

pub fn sharp(sky: &impl Sky, side: usize) -> Vec<Picture> {
    let texel = |face, x, y| opaque_texel(sky.light(direction(face, middle(x, side), middle(y, side))));
    (0..6).map(|face| picture(side, side, |x, y| texel(face, x, y))).collect()
}

/// The mean light from a small part of the sky.
struct Patch {
    direction: Vec3,
    light: Vec3,
    area: f32,
}

pub fn blurred<S: Sky>(sky: &S) -> Vec<Picture> {
    const SIDE: usize = 64;
    /// The blur is worked out at the corners of this many squares a side, and interpolated between them.
    const SQUARES: usize = 24;
    let patches = patches(sky);
    let face = |face: usize| {
        let corner = |x: usize, y: usize| direction(face, x as f32 / SQUARES as f32, y as f32 / SQUARES as f32);
        let row = |y: usize| (0..=SQUARES).map(|x| gather(&patches, corner(x, y)) * S::BLURRED_EXPOSURE).collect();
        let corners: Vec<Vec<Vec3>> = (0..=SQUARES).map(row).collect();
        picture(SIDE, SIDE, |x, y| {
            let [x, y] = [x, y].map(|index| middle(index, SIDE) * SQUARES as f32);
            let along = |row: &[Vec3]| mix(row[x as usize], row[x as usize + 1], x.fract());
            opaque_texel(mix(along(&corners[y as usize]), along(&corners[y as usize + 1]), y.fract()))
        })
    };
    (0..6).map(face).collect()
}

fn patches(sky: &impl Sky) -> Vec<Patch> {
    const SIDE: usize = 16;
    const RAYS: usize = 6;
    let patch = |face: usize, x: usize, y: usize| {
        let ray = |index: usize| {
            let across = middle(x * RAYS + index % RAYS, SIDE * RAYS);
            let down = middle(y * RAYS + index / RAYS, SIDE * RAYS);
            sky.light(direction(face, across, down))
        };
        let light = (0..RAYS * RAYS).map(ray).sum::<Vec3>() / (RAYS * RAYS) as f32;
        let direction = direction(face, middle(x, SIDE), middle(y, SIDE));
        let slant = direction.abs().max_element();
        Patch { direction, light, area: slant * slant * slant }
    };
    (0..6 * SIDE * SIDE).map(|index| patch(index / (SIDE * SIDE), index % SIDE, index / SIDE % SIDE)).collect()
}

fn gather(patches: &[Patch], direction: Vec3) -> Vec3 {
    /// The cosine of the blur's radius, 20 degrees.
    const EDGE: f32 = 0.94;
    let mut light = Vec3::ZERO;
    let mut total = 0.0;
    for patch in patches {
        let nearness = patch.direction.dot(direction) - EDGE;
        if nearness > 0.0 {
            let weight = nearness * nearness * patch.area;
            light += patch.light * weight;
            total += weight;
        }
    }
    light / total
}
