//! A curving street of pale stone under a white sky. Lengths are in metres: x to the right, y up and z ahead.

use super::canvas::{Canvas, Tone, mix, rgb, step};
use super::field::{Field, Fields};
use super::masonry::{cell, facade, paving, stripes};
use super::random::{Random, of_cell};
use crate::picture::Picture;
use glam::{Vec2, Vec3, vec2};

const SIDE: usize = 512;
const EYE_HEIGHT: f32 = 2.6;
/// In texels.
const FOCAL_LENGTH: f32 = 400.0;
const VANISHING_POINT: Vec2 = vec2(215.0, 310.0);
/// The street bends round a point this far to the right.
const BEND: f32 = 150.0;
const HALF_WIDTH: f32 = 12.5;
const KERB: f32 = 7.0;

pub fn scene() -> Picture {
    let grime = Fields::new(256, 30).fractal([8, 8], 0.85);
    let mut canvas = Canvas::paint(SIDE, |x, y| {
        let slope = (vec2(x as f32, y as f32) - VANISHING_POINT) / FOCAL_LENGTH;
        view(slope.x, -slope.y, &grime) * (1.0 + 0.02 * grime.relief(x * 3, y * 3))
    });
    let mut random = Random::new(30);
    for z in (14..56).rev() {
        let side = if z % 2 == 0 { -1.0 } else { 1.0 };
        person(&mut Cutout::new(&mut canvas, side * random.between(7.4, 10.5), z as f32), &mut random);
        if z % 13 == 5 {
            lamp(&mut Cutout::new(&mut canvas, side * 7.3, z as f32));
        }
    }
    bus(&mut Cutout::new(&mut canvas, -3.4, 27.0));
    car(&mut Cutout::new(&mut canvas, 2.6, 21.0));
    canvas.graded(Tone { mean: [146, 136, 123], deviation: [66, 68, 66] })
}

/// What is seen along the ray that goes `right` and `up` for each metre ahead.
fn view(right: f32, up: f32, grime: &Field) -> Vec3 {
    // The fronts are two circles about the bend. A ray meets the inner one from outside, if at all: a miss
    // gives NaN, which is not above zero.
    let length_squared = 1.0 + right * right;
    let nearest = right * BEND / length_squared;
    let spread = |radius: f32| (nearest * nearest + (radius * radius - BEND * BEND) / length_squared).sqrt();
    let to_inner = nearest - spread(BEND - HALF_WIDTH);
    let is_inner = to_inner > 0.0;
    let z = if is_inner { to_inner } else { nearest + spread(BEND + HALF_WIDTH) };
    let height = EYE_HEIGHT + up * z;
    if height < 0.0 {
        let z = EYE_HEIGHT / -up;
        return ground(BEND - vec2(right * z - BEND, z).length(), z, grime);
    }
    let blur = z / FOCAL_LENGTH * 1.5;
    let along = vec2(right * z, z).length();
    let chimney = stripes(along, 14.4, 0.12, 2.0 * blur);
    let stone = if is_inner { rgb(0xc4baa6) } else { rgb(0xb8a48a) };
    let light = facade(along, height.min(24.4), blur * 1.5) + 0.04 * grime.sample(along * 4.0, height * 4.0);
    let shop = [0x702020, 0x1c2c48, 0x181818, 0x284030][(of_cell(cell(along, 7.2), 1) * 4.0) as usize];
    let sign = step(0.4 + blur, 0.4 - blur, (height - 3.5).abs()) * stripes(along, 7.2, 0.85, blur);
    let front = mix(stone * (0.12 + light) * (0.6 + 0.4 * step(1.0, 10.0, height)), rgb(shop), sign);
    let roof = mix(rgb(0x6c6c68), stone, chimney);
    let building = mix(front, roof, step(24.8 - blur, 24.8 + blur, height));
    let hazy = mix(building, rgb(0xd8d4c8), 0.4 * step(20.0, 130.0, z));
    mix(hazy, rgb(0xfcfcfc), step(-blur, blur, height - 26.5 - 3.0 * chimney))
}

/// `aside` is the distance from the middle of the road.
fn ground(aside: f32, z: f32, grime: &Field) -> Vec3 {
    let blur = z * z / FOCAL_LENGTH / 8.0 + 0.02;
    let line = |middle: f32, half: f32| step(half + blur, half - blur, (aside.abs() - middle).abs());
    let asphalt = rgb(0x8a8476) * (1.0 + 0.04 * grime.sample(aside * 14.0, z * 2.0));
    let dashed = mix(asphalt, rgb(0xe0dcd4), line(1.2, 0.07) * stripes(z, 5.0, 0.5, 4.0 * blur));
    let road = mix(dashed, rgb(0xd8c070), line(KERB - 0.4, 0.06).max(line(KERB - 0.7, 0.06)));
    let pavement = rgb(0xa09686) * paving(z, aside, 2.0 * blur) * (1.0 - 0.5 * step(9.0, HALF_WIDTH, aside.abs()));
    mix(road, pavement, step(-blur, blur, aside.abs() - KERB)) * (1.0 - 0.5 * line(KERB, 0.08))
}

/// A flat thing that stands in the street and faces the eye.
struct Cutout<'a> {
    canvas: &'a mut Canvas,
    foot: Vec2,
    texels_per_metre: f32,
}

impl<'a> Cutout<'a> {
    fn new(canvas: &'a mut Canvas, aside: f32, z: f32) -> Self {
        let texels_per_metre = FOCAL_LENGTH / z;
        let x = aside + z * z / (2.0 * BEND);
        Self { canvas, foot: VANISHING_POINT + vec2(x, EYE_HEIGHT) * texels_per_metre, texels_per_metre }
    }

    /// Paints a rounded block, whose middle is measured from the foot.
    fn block(&mut self, [right, up]: [f32; 2], size: [f32; 2], colour: u32) {
        let centre = self.foot + vec2(right, -up) * self.texels_per_metre;
        let half = Vec2::from(size) / 2.0 * self.texels_per_metre;
        let rounding = half.min_element().min(0.25 * self.texels_per_metre);
        self.canvas.stamp(centre, half + 1.0, |offset, behind| {
            let outside = (offset.abs() - half + rounding).max(Vec2::ZERO).length() - rounding;
            mix(behind, rgb(colour), step(0.7, -0.7, outside))
        });
    }
}

fn person(cutout: &mut Cutout, random: &mut Random) {
    const COATS: [u32; 6] = [0x181820, 0x283858, 0x902828, 0x282420, 0xc8c4bc, 0x384030];
    cutout.block([-0.1, 0.45], [0.17, 0.9], 0x1c1c24);
    cutout.block([0.1, 0.45], [0.17, 0.9], 0x24242c);
    cutout.block([0.0, 1.12], [0.52, 0.8], COATS[random.below(COATS.len())]);
    cutout.block([0.0, 1.63], [0.22, 0.26], 0xb88868);
}

fn lamp(cutout: &mut Cutout) {
    cutout.block([0.0, 3.5], [0.14, 7.0], 0x141414);
    cutout.block([0.0, 7.1], [0.55, 0.75], 0x141414);
    cutout.block([0.0, 7.05], [0.33, 0.42], 0xe8e0c0);
}

fn bus(cutout: &mut Cutout) {
    cutout.block([0.0, 0.15], [2.7, 0.5], 0x1c1a18);
    cutout.block([0.0, 2.35], [2.55, 4.1], 0xb41c1c);
    cutout.block([0.0, 3.6], [2.2, 0.8], 0x242c30);
    cutout.block([0.0, 2.75], [1.4, 0.3], 0xd8c060);
    cutout.block([0.0, 1.85], [2.2, 1.0], 0x242c30);
    for right in [-0.9, 0.9] {
        cutout.block([right, 0.8], [0.28, 0.28], 0xf0e8d0);
    }
}

fn car(cutout: &mut Cutout) {
    cutout.block([0.0, 0.08], [2.0, 0.3], 0x34322e);
    cutout.block([0.0, 1.25], [1.5, 0.9], 0x14161c);
    cutout.block([0.0, 0.62], [1.8, 0.85], 0x14161c);
    cutout.block([0.0, 1.3], [1.2, 0.45], 0x788890);
    for right in [-0.62, 0.62] {
        cutout.block([right, 0.72], [0.24, 0.24], 0xf0e8d0);
    }
}
