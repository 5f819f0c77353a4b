//! Our own test card, shown for an unfed picture, webcam or video.

use super::{Picture, Texels};
use glam::{Vec2, Vec3, vec2, vec3};
use std::f32::consts::TAU;
use std::sync::LazyLock;

pub const VARIANTS: usize = 3;
pub const SIZE: [u32; 2] = [1280, 720];

const WIDTH: usize = SIZE[0] as usize;
const HEIGHT: usize = SIZE[1] as usize;

// Places are in pixels from the bottom left.
const RAMP_TOP: f32 = 80.0;
const BARS_BOTTOM: f32 = 620.0;
const LEFT_PANEL: Vec2 = vec2(40.0, 120.0);
const RIGHT_PANEL: Vec2 = vec2(1000.0, 120.0);
const PANEL_SIZE: Vec2 = vec2(240.0, 460.0);
const CENTRE: Vec2 = vec2(640.0, 350.0);
const RADIUS: f32 = 230.0;
const BALL_RADIUS: f32 = 34.0;

const BARS: [u32; 8] = [0xebebeb, 0xebeb14, 0x14ebeb, 0x14eb14, 0xeb14eb, 0xeb1414, 0x1414eb, 0x141414];
const SKIN: [u32; 5] = [0x3b2219, 0x7a4a32, 0xb87c59, 0xe3ae8a, 0xfae0cd];
const FOLIAGE: [u32; 5] = [0x0e2416, 0x2b5226, 0x5a8434, 0xa4b552, 0xeadf9a];
const WATER: [u32; 5] = [0x0a1733, 0x17407a, 0x3a7fb8, 0x86bfdd, 0xdff0f5];
const DUSK: [u32; 5] = [0xffd98c, 0xf79a68, 0xb8708f, 0x5668a8, 0x27407f];

static STILL: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    (0..WIDTH * HEIGHT).map(|index| texel(backdrop(middle_of(index % WIDTH, index / WIDTH)))).collect()
});

/// `phase` runs from 0 to 1 round a seamless loop, in which a ball goes once clockwise round the circle.
pub fn draw(phase: f32) -> Picture {
    let mut texels = STILL.clone();
    let ball = CENTRE + clockwise(phase) * (RADIUS - 2.0);
    let [left, bottom] = (ball - BALL_RADIUS - 2.0).to_array().map(|edge| edge as usize);
    let side = 2 * BALL_RADIUS as usize + 5;
    for y in bottom..bottom + side {
        for x in left..left + side {
            let offset = middle_of(x, y) - ball;
            let [red, green, blue, _] = texels[y * WIDTH + x].map(f32::from);
            let coverage = inside(offset.length() - BALL_RADIUS);
            texels[y * WIDTH + x] = texel(vec3(red, green, blue).lerp(lit_ball(offset / BALL_RADIUS), coverage));
        }
    }
    Picture { size: [SIZE[0], SIZE[1], 1], texels: Texels::Bytes(texels.into_flattened()) }
}

/// The card at rest. Each variant has its colours exchanged, and the second is mirrored.
pub fn still(variant: usize) -> Picture {
    let mut card = draw(0.0);
    if let Texels::Bytes(bytes) = &mut card.texels {
        for row in bytes.as_chunks_mut::<4>().0.chunks_mut(SIZE[0] as usize) {
            row.iter_mut().for_each(|texel| texel[..3].rotate_left(variant % VARIANTS));
            if variant % VARIANTS == 1 {
                row.reverse();
            }
        }
    }
    card
}

fn lit_ball(offset: Vec2) -> Vec3 {
    let normal = offset.extend((1.0 - offset.length_squared()).max(0.0).sqrt());
    let light = normal.dot(vec3(-0.4, 0.5, 0.768)).max(0.0);
    let highlight = ((light - 0.93) / 0.07).max(0.0);
    rgb(0xf03a24) * (0.3 + 0.7 * light) + 190.0 * highlight * highlight
}

fn backdrop(point: Vec2) -> Vec3 {
    let across = point.x / WIDTH as f32;
    if point.y > BARS_BOTTOM {
        rgb(BARS[(across * 8.0) as usize])
    } else if point.y < RAMP_TOP / 2.0 {
        Vec3::splat(across * 255.0)
    } else if point.y < RAMP_TOP {
        Vec3::splat((across * 16.0).floor() * 17.0)
    } else {
        let offset = point - CENTRE;
        let outside_circle = offset.length() - RADIUS;
        if outside_circle > 1.0 {
            return panels(point);
        }
        let disc = Vec3::splat(245.0).lerp(landscape(offset / RADIUS), inside(outside_circle + 5.0));
        panels(point).lerp(disc, inside(outside_circle))
    }
}

/// Natural tones on the left and fine detail on the right, over a grid.
fn panels(point: Vec2) -> Vec3 {
    let is_in_panel = |offset: Vec2| offset.cmpge(Vec2::ZERO).all() && offset.cmplt(PANEL_SIZE).all();
    let left = point - LEFT_PANEL;
    if is_in_panel(left) {
        return ramp(&[SKIN, FOLIAGE, WATER][left.x as usize / 80], left.y / PANEL_SIZE.y);
    }
    let right = point - RIGHT_PANEL;
    if is_in_panel(right) {
        return fine_detail(right);
    }
    let is_on_grid = (point.x as u32).is_multiple_of(40) || (point.y as u32).is_multiple_of(40);
    rgb(if is_on_grid { 0x6c727c } else { 0x383d46 })
}

/// From the bottom: chequers, lines, and rings that grow finer outwards.
fn fine_detail(point: Vec2) -> Vec3 {
    let pitch = 1 << (point.x as u32 / 60);
    let column = point.x as u32 / pitch;
    let row = point.y as u32 / pitch;
    let level = match point.y as u32 {
        0..60 => ((column + row) % 2) as f32,
        60..120 => (column % 2) as f32,
        120..180 => (row % 2) as f32,
        180..220 => return ramp(&[0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff], point.x / 240.0),
        _ => 0.5 + 0.5 * clockwise(point.distance_squared(vec2(120.0, 340.0)) / 1100.0).y,
    };
    Vec3::splat(level * 255.0)
}

/// Hills at dusk, with the sun to the left. `point` is within the unit circle.
fn landscape(point: Vec2) -> Vec3 {
    let from_sun = point.distance(vec2(-0.38, 0.3));
    let glow = 0.7 / (1.0 + 30.0 * from_sun * from_sun);
    let sky = ramp(&DUSK, point.y).lerp(rgb(0xffe9b0), glow);
    let mut colour = sky.lerp(rgb(0xfffbe8), inside((from_sun - 0.13) * RADIUS));
    for (index, hill) in [0xa87f9c, 0x6f6a92, 0x3f6273, 0x2f5c45, 0x1a3a24].into_iter().enumerate() {
        let nearness = index as f32;
        let wave = |turns: f32| clockwise(point.x * turns + nearness * 0.37 * turns + 0.9).x;
        let roughness = (0.035 * wave(1.7) + 0.014 * wave(4.3) + 0.005 * wave(11.0)) / (1.0 + 0.5 * nearness);
        let depth = 0.08 - 0.18 * nearness + 0.08 * wave(0.55) + roughness - point.y;
        let misty = rgb(hill).lerp(rgb(0xe8c0a0), (depth * 0.8).clamp(0.0, 0.3));
        colour = colour.lerp(misty, inside(-depth * RADIUS));
    }
    colour
}

/// The direction that is `turns` clockwise from up. It does without `sin`, whose last digits vary between machines.
fn clockwise(turns: f32) -> Vec2 {
    let eighth = (turns - turns.round()) * TAU / 8.0;
    let square = eighth * eighth;
    let mut sine = eighth * (1.0 - square / 6.0 * (1.0 - square / 20.0));
    let mut cosine = (1.0 - sine * sine).sqrt();
    for _ in 0..3 {
        (sine, cosine) = (2.0 * sine * cosine, cosine * cosine - sine * sine);
    }
    vec2(sine, cosine)
}

/// How much of a pixel a shape covers, from the signed distance to its edge.
fn inside(distance: f32) -> f32 {
    (0.5 - distance).clamp(0.0, 1.0)
}

fn ramp(stops: &[u32], t: f32) -> Vec3 {
    let place = t.clamp(0.0, 0.9999) * (stops.len() - 1) as f32;
    rgb(stops[place as usize]).lerp(rgb(stops[place as usize + 1]), place.fract())
}

fn middle_of(x: usize, y: usize) -> Vec2 {
    vec2(x as f32 + 0.5, y as f32 + 0.5)
}

fn rgb(hex: u32) -> Vec3 {
    vec3((hex >> 16) as f32, ((hex >> 8) & 255) as f32, (hex & 255) as f32)
}

fn texel(colour: Vec3) -> [u8; 4] {
    [(colour.x + 0.5) as u8, (colour.y + 0.5) as u8, (colour.z + 0.5) as u8, 255]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(card: &Picture, point: Vec2) -> [u8; 4] {
        card.bytes().as_chunks().0[point.y as usize * WIDTH + point.x as usize]
    }

    #[test]
    fn is_opaque_with_the_bars_on_top_and_the_ramp_below() {
        let card = draw(0.3);
        assert_eq!(card.size, [1280, 720, 1]);
        assert_eq!(card.bytes().len(), WIDTH * HEIGHT * 4);
        assert!(card.bytes().iter().skip(3).step_by(4).all(|&alpha| alpha == 255));
        assert_eq!(at(&card, vec2(240.0, 719.0)), texel(rgb(BARS[1])));
        assert_eq!(at(&card, vec2(0.0, 0.0)), [0, 0, 0, 255]);
        assert_eq!(at(&card, vec2(1279.0, 0.0)), [255; 4]);
    }

    #[test]
    fn the_ball_goes_clockwise_and_comes_back() {
        assert!(draw(0.0) == draw(1.0));
        let places = [Vec2::Y, Vec2::X, Vec2::NEG_Y, Vec2::NEG_X].map(|way| CENTRE + way * RADIUS);
        for quarter in 0..4 {
            let card = draw(quarter as f32 / 4.0);
            for (index, place) in places.into_iter().enumerate() {
                let [red, green, ..] = at(&card, place);
                assert_eq!(red / 2 > green, index == quarter, "place {index} in quarter {quarter}");
            }
        }
    }
}
