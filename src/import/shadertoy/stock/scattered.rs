//! Surfaces made of many small things, strewn at random. All of them tile.

use super::canvas::{Canvas, Tone, mix, ramp, rgb, step};
use super::field::Fields;
use super::random::Random;
use crate::picture::Picture;
use glam::{Vec2, Vec3, vec2};

/// An ellipse, whose radius is its longer one.
struct Oval {
    centre: Vec2,
    radius: f32,
    axis: Vec2,
    slimness: f32,
}

impl Oval {
    /// 0 at the centre and 1 on the outline.
    fn reach(&self, offset: Vec2) -> f32 {
        vec2(offset.dot(self.axis), offset.perp_dot(self.axis) * self.slimness).length() / self.radius
    }
}

/// Ovals that barely overlap, from the largest radius down to the smallest.
fn packed_ovals(side: usize, largest: f32, smallest: f32, tries: usize, random: &mut Random) -> Vec<Oval> {
    let mut ovals: Vec<Oval> = Vec::new();
    for index in 0..tries {
        let radius = smallest + (largest - smallest) / (1.0 + 25.0 * index as f32 / tries as f32);
        let centre = random.point(side);
        let is_clear_of = |other: &Oval| {
            let apart = (centre - other.centre).abs();
            apart.min(side as f32 - apart).length() > 0.7 * (radius + other.radius)
        };
        if ovals.iter().all(is_clear_of) {
            ovals.push(Oval { centre, radius, axis: random.direction(), slimness: random.between(1.05, 1.55) });
        }
    }
    ovals
}

pub fn pebbles() -> Picture {
    let mut random = Random::new(19);
    let ground = Fields::new(512, 19).fractal([16, 16], 0.5);
    let mut canvas = Canvas::paint(512, |x, y| Vec3::splat(42.0 + 10.0 * ground.at(x, y)));
    for pebble in packed_ovals(512, 54.0, 12.0, 3000, &mut random) {
        let level = 18.0 + pebble.radius * random.between(0.0, 1.6) + 25.0 * random.unit();
        let tilt = random.direction() * 0.5;
        canvas.stamp(pebble.centre, Vec2::splat(pebble.radius * 1.4), |offset, below| {
            let place = pebble.centre + offset;
            let reach = pebble.reach(offset) * (1.0 + 0.05 * ground.sample(place.x, place.y));
            let dome = 1.0 - reach * reach * reach * 0.7;
            let height = level + (22.0 + 1.2 * pebble.radius) * dome + tilt.dot(offset);
            mix(below, below.max(Vec3::splat(height)), step(1.2, 0.75, reach))
        });
    }
    canvas.graded(Tone { mean: [94; 3], deviation: [40; 3] })
}

pub fn glass_cells() -> Picture {
    const RESIN: [Vec3; 3] = [rgb(0x0c0c04), rgb(0x302e12), rgb(0x606034)];
    const GLASS: [u32; 8] = [0x84845c, 0x6c7064, 0x3c8060, 0x40485c, 0x3c7038, 0x40401c, 0x386c60, 0x303018];
    let mut random = Random::new(7);
    let mut fields = Fields::new(1024, 9);
    let waves = fields.fractal([8, 8], 0.3);
    let flaws = fields.fractal([16, 16], 0.6);
    let mut canvas = Canvas::paint(1024, |x, y| {
        let fold = step(0.4, 0.1, waves.at(x, y).abs());
        ramp(&RESIN, 0.5 + 0.25 * waves.elsewhere(x, y) + 0.09 * flaws.at(x, y)) * (1.0 - 0.7 * fold)
    });
    for (index, cell) in packed_ovals(1024, 250.0, 45.0, 260, &mut random).into_iter().enumerate() {
        let glass = rgb(GLASS[index % GLASS.len()]);
        let glint = random.direction() * 0.25 * cell.radius;
        let brilliance = cell.radius * if index < 2 { 1.0 } else { 0.5 };
        canvas.stamp(cell.centre, Vec2::splat(cell.radius * 1.1 + 14.0), |offset, below| {
            // The side is added to keep both positive.
            let x = (cell.centre.x + offset.x + 1024.5) as usize;
            let y = (cell.centre.y + offset.y + 1024.5) as usize;
            let reach = cell.reach(offset) * (1.15 + 0.11 * waves.at(x, y).max(-1.3) + 0.025 * flaws.at(x, y));
            let depth = (1.0 - reach) * cell.radius;
            if depth < -12.0 {
                return below;
            }
            let flaw = flaws.elsewhere(x, y);
            let body = glass * (1.1 - 0.5 * reach * reach + 0.2 * flaw - 0.25 * step(0.12, 0.0, flaw.abs()));
            let shine = brilliance * step(0.6, 0.0, cell.reach(offset - glint) + 0.06 * flaw);
            mix(below * step(0.0, -12.0, depth), body + shine, step(2.0, 22.0, depth))
        });
    }
    canvas.graded(Tone { mean: [63, 70, 55], deviation: [52, 57, 52] })
}

pub fn stars() -> Picture {
    const DUST: [Vec3; 3] = [rgb(0x241c14), rgb(0x463020), rgb(0x6c5434)];
    const STARLIGHT: [u32; 5] = [0xffd890, 0xffa860, 0xfff0d0, 0xe0e8b0, 0xf0e0ff];
    let mut random = Random::new(3);
    let dust = Fields::new(512, 10).fractal([4, 4], 0.95);
    let mut canvas = Canvas::paint(512, |x, y| ramp(&DUST, 0.42 + 0.2 * dust.at(x, y)));
    for (count, size, brightness) in [(14000, 0.8, 0.35), (700, 1.5, 0.6), (70, 6.0, 0.35), (12, 9.0, 0.75)] {
        for _ in 0..count {
            let radius = size * random.between(0.6, 1.2);
            let tint = mix(rgb(STARLIGHT[random.below(STARLIGHT.len())]), rgb(0xf0f0f0), size / 11.0);
            let light = tint * brightness * random.between(0.3, 1.2);
            canvas.stamp(random.point(512), Vec2::splat(4.0 * radius), |offset, below| {
                let distance = offset.length() / radius;
                below + light * (step(4.0, 1.0, distance) / (1.0 + 1.5 * distance * distance))
            });
        }
    }
    canvas.graded(Tone { mean: [85, 65, 49], deviation: [37, 34, 30] })
}

pub fn straw() -> Picture {
    const STALKS: usize = 1500;
    let mut random = Random::new(8);
    let mut canvas = Canvas::paint(512, |_, _| rgb(0x201e1a));
    for index in 0..STALKS {
        let is_upright = index % 2 == 0;
        let orient = |point: Vec2| if is_upright { vec2(point.y, point.x) } else { point };
        // Stalks gather in loose bundles, and those laid first lie deep in shadow.
        let bundle = 512.0 / 24.0 * (random.below(24) as f32 + 0.9 * random.unit() * random.unit());
        let centre = vec2(random.between(0.0, 512.0), bundle);
        let exposure = 0.7 + 0.3 * index as f32 / STALKS as f32;
        let colour = mix(rgb(0xb88c58), rgb(0xd8c4a4), random.unit()) * exposure * random.between(0.8, 1.1);
        let length = random.between(30.0, 110.0);
        let width = random.between(0.7, 1.4);
        let slope = random.between(-0.06, 0.06);
        canvas.stamp(orient(centre), orient(vec2(length, length * slope.abs() + 3.0)), |offset, below| {
            let offset = orient(offset);
            let aside = (offset.y - slope * offset.x).abs();
            let taper = step(length, 0.7 * length, offset.x.abs());
            let shadowed = below * (1.0 - 0.12 * taper * step(3.0, 1.0, aside));
            mix(shadowed, colour, taper * step(width + 0.4, width - 0.8, aside))
        });
    }
    canvas.graded(Tone { mean: [123, 102, 78], deviation: [54, 49, 42] })
}
