//! A wall of squared stones in mortar, which tiles.

use super::canvas::{Canvas, Tone, mix, ramp, rgb, step};
use super::field::Fields;
use super::random::Random;
use crate::picture::Picture;
use glam::{Vec2, Vec3, vec2};

/// Left, top, width and height in sixteenths of the wall. Those that pass an edge come back on the other side.
const STONES: [[u8; 4]; 21] = [
    [1, 1, 5, 4],
    [6, 1, 3, 2],
    [6, 3, 3, 4],
    [9, 0, 4, 5],
    [13, 1, 4, 2],
    [13, 3, 4, 4],
    [1, 5, 2, 2],
    [3, 5, 3, 5],
    [9, 5, 4, 2],
    [6, 7, 5, 5],
    [11, 7, 3, 3],
    [14, 7, 5, 3],
    [11, 10, 5, 4],
    [0, 10, 2, 4],
    [2, 10, 4, 2],
    [2, 12, 3, 5],
    [5, 12, 4, 3],
    [5, 15, 4, 2],
    [9, 12, 2, 2],
    [9, 14, 4, 2],
    [13, 14, 5, 3],
];

const COLOURS: [Vec3; 4] = [rgb(0x7c6054), rgb(0x947a70), rgb(0xa0846e), rgb(0xb49c88)];
const MORTAR: Vec3 = rgb(0x9c8a84);

pub fn stone_wall() -> Picture {
    let mut random = Random::new(10);
    let mut fields = Fields::new(512, 11);
    let stains = fields.fractal([8, 8], 0.7);
    let heights = fields.fractal([16, 16], 0.72);
    let mut canvas = Canvas::paint(512, |x, y| MORTAR * (1.0 + 0.08 * heights.relief(x, y)));
    for stone in STONES {
        let [left, top, width, height] = stone.map(|sixteenths| f32::from(sixteenths) * 32.0);
        let half = vec2(width, height) / 2.0;
        let hue = random.between(0.25, 0.8);
        // Each stone shows its own part of the fields.
        let grain = random.point(512) + half;
        canvas.stamp(vec2(left, top) + half, half, |offset, mortar| {
            let x = (grain.x + offset.x) as usize;
            let y = (grain.y + offset.y) as usize;
            let inside = |offset: Vec2| (half - offset.abs()).min_element() - 4.0 + 0.9 * heights.elsewhere(x, y);
            let depth = inside(offset);
            let bevel = (inside(offset + 1.0) - depth) * step(7.0, 1.0, depth);
            // The creases of a split face.
            let facet = (stains.elsewhere(x + 2, y + 3).abs() - stains.elsewhere(x, y).abs()) * 0.2;
            let light = 1.0 + 0.17 * heights.relief(x, y) + facet + 0.16 * bevel;
            let face = ramp(&COLOURS, hue + 0.17 * stains.at(x, y)) * light;
            mix(mortar * (1.0 - 0.33 * step(-3.0, 0.0, depth)), face, step(0.0, 2.0, depth))
        });
    }
    canvas.graded(Tone { mean: [153, 128, 115], deviation: [26, 28, 26] })
}
