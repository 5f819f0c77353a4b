//! Natural surfaces, painted from fractal noise. All of them tile.

use super::canvas::{Canvas, Tone, mix, ramp, rgb, step};
use super::field::Fields;
use super::random::Random;
use crate::picture::Picture;
use glam::{Vec2, Vec3};

pub fn bark() -> Picture {
    const COLOURS: [Vec3; 4] = [rgb(0x403418), rgb(0x7c6c40), rgb(0xb49468), rgb(0xd4c49c)];
    let mut fields = Fields::new(1024, 1);
    let patches = fields.fractal([4, 4], 0.9);
    let plates = fields.fractal([2, 16], 0.45);
    let grain = fields.fractal([32, 32], 0.8);
    let mut canvas = Canvas::paint(1024, |x, y| {
        let patch = patches.at(x, y);
        let grit = grain.at(x, y);
        let crack = step(0.12, 0.01, (plates.at(x, y) + 0.05 * grit).abs()) * step(-1.6, -0.3, patches.elsewhere(x, y));
        let light = 1.0 + 0.2 * grain.relief(x, y) - 0.4 * step(-0.9, -2.0, grit);
        ramp(&COLOURS, 0.58 + 0.13 * patch + 0.08 * grit) * (light * (1.0 - 0.85 * crack))
    });
    pit(&mut canvas, 500, 18.0, 0.5);
    canvas.graded(Tone { mean: [142, 122, 90], deviation: [51, 51, 48] })
}

pub fn rusty_metal() -> Picture {
    let mut fields = Fields::new(512, 2);
    let damp = fields.fractal([4, 2], 0.65);
    let runs = fields.fractal([16, 4], 0.75);
    let specks = fields.fractal([64, 64], 1.2);
    let canvas = Canvas::paint(512, |x, y| {
        let speck = specks.at(x, y);
        let metal = rgb(0x7c7f8c) * (1.0 + 0.05 * damp.elsewhere(x, y) + 0.025 * runs.at(x, y) + 0.055 * speck);
        let rust = mix(rgb(0x605650), rgb(0x8c6c54), step(-0.5, 2.0, runs.at(x + 99, y) + specks.elsewhere(x, y)));
        mix(metal, rust, step(-0.8, 2.0, damp.at(x, y) + 0.4 * runs.at(x, y) + 0.45 * speck))
    });
    canvas.graded(Tone { mean: [121, 118, 123], deviation: [17, 17, 20] })
}

pub fn wood() -> Picture {
    const COLOURS: [Vec3; 4] = [rgb(0x4c2414), rgb(0x843e20), rgb(0x9c5626), rgb(0xb87434)];
    let mut fields = Fields::new(1024, 3);
    let bend = fields.fractal([4, 4], 0.25);
    let grain = fields.fractal([2, 16], 1.05);
    let pores = fields.fractal([32, 256], 0.9);
    let canvas = Canvas::paint(1024, |x, y| {
        let down = y as f32 + 7.0 * bend.at(x, y);
        let figure = grain.sample(x as f32, down);
        let pore = pores.sample(x as f32, down);
        ramp(&COLOURS, 0.6 + 0.1 * figure + 0.085 * pore - 0.35 * step(-1.4, -3.0, pore + 0.6 * figure))
    });
    canvas.graded(Tone { mean: [147, 80, 41], deviation: [23, 18, 15] })
}

pub fn lichen() -> Picture {
    const ROCK: [Vec3; 4] = [rgb(0x080c08), rgb(0x2c342c), rgb(0x5c625e), rgb(0x9ca2a4)];
    let mut fields = Fields::new(1024, 4);
    let strata = fields.fractal([4, 16], 0.72);
    let folds = fields.fractal([2, 4], 0.35);
    let colonies = fields.fractal([8, 8], 0.5);
    let crust = fields.fractal([64, 64], 0.9);
    let canvas = Canvas::paint(1024, |x, y| {
        let colony = colonies.at(x, y);
        let flake = crust.at(x, y);
        let layer = y + (128.0 + 26.0 * folds.at(x, y)) as usize;
        let ledge = strata.at(x, layer + 5) - strata.at(x, layer);
        let rock =
            ramp(&ROCK, 0.52 + 0.14 * strata.at(x, layer) + 0.22 * ledge + 0.15 * crust.relief(x + 300, y + 500));
        let growth = mix(rgb(0x9ca8a0), rgb(0x889c6c), step(0.4, 1.4, colonies.at(x + 400, y + 300)));
        let shaded = rock * (1.0 - 0.4 * step(0.4, 1.6, colony));
        mix(shaded, growth * (0.9 + 0.2 * crust.relief(x, y)), step(1.3, 2.1, 0.8 * colony.min(1.5) + 0.8 * flake))
    });
    canvas.graded(Tone { mean: [80, 85, 80], deviation: [51, 51, 52] })
}

pub fn corrosion() -> Picture {
    const COLOURS: [Vec3; 5] = [rgb(0x080406), rgb(0x401816), rgb(0x80482a), rgb(0xbc8450), rgb(0xe8c8a4)];
    let mut fields = Fields::new(1024, 5);
    let blisters = fields.fractal([32, 32], 0.62);
    let tarnish = fields.fractal([8, 8], 0.7);
    let mut canvas = Canvas::paint(1024, |x, y| {
        let colour = ramp(&COLOURS, 0.5 + 0.21 * blisters.at(x, y) + 0.08 * tarnish.elsewhere(x, y));
        mix(colour, rgb(0x74645c), 0.6 * step(0.0, 1.8, tarnish.at(x, y)))
    });
    pit(&mut canvas, 1800, 15.0, 1.0);
    canvas.graded(Tone { mean: [105, 69, 51], deviation: [62, 51, 40] })
}

pub fn pink_stone() -> Picture {
    let mut fields = Fields::new(1024, 6);
    let clouds = fields.fractal([4, 4], 0.85);
    let swirl = fields.fractal([8, 8], 0.45);
    let veins = fields.fractal([32, 32], 0.66);
    let canvas = Canvas::paint(1024, |x, y| {
        let vein = veins.sample(x as f32 + 26.0 * swirl.at(x, y), y as f32 + 26.0 * swirl.elsewhere(x, y));
        let hue = mix(rgb(0x92726a), rgb(0x987462), step(-1.2, 1.8, clouds.elsewhere(x, y)));
        hue + (16.0 * clouds.at(x, y) + 13.0 * vein + 14.0 * step(0.3, 0.0, vein.abs()) + 13.0 * veins.relief(x, y))
    });
    canvas.graded(Tone { mean: [148, 117, 104], deviation: [31, 32, 32] })
}

pub fn grey_stone() -> Picture {
    const MINERALS: [Vec3; 4] = [rgb(0x667078), rgb(0x707274), rgb(0x747068), rgb(0x887a6e)];
    let mut fields = Fields::new(1024, 7);
    let minerals = fields.fractal([4, 4], 0.95);
    let grain = fields.fractal([64, 64], 0.85);
    let mut canvas = Canvas::paint(1024, |x, y| {
        let light =
            1.0 + 0.08 * minerals.elsewhere(x, y) + 0.12 * grain.at(x, y) + 0.11 * grain.relief(x + 300, y + 500);
        ramp(&MINERALS, 0.5 + 0.27 * minerals.at(x, y)) * light
    });
    pit(&mut canvas, 300, 12.0, 0.4);
    canvas.graded(Tone { mean: [116, 114, 110], deviation: [29, 29, 30] })
}

pub fn blotches() -> Picture {
    const HUES: [Vec3; 4] = [rgb(0x707a7c), rgb(0x7e7a70), rgb(0x887864), rgb(0x8a705a)];
    let mut fields = Fields::new(1024, 8);
    let hues = fields.fractal([8, 8], 0.55);
    let stains = fields.fractal([8, 4], 0.55);
    let dapple = fields.fractal([64, 64], 0.35);
    let canvas = Canvas::paint(1024, |x, y| {
        let stain = stains.at(x, y);
        let light = 1.0 + 0.16 * stain - 0.25 * step(-0.8, -2.0, stain) + 0.13 * dapple.at(x, y);
        ramp(&HUES, 0.55 + 0.32 * hues.at(x, y)) * light
    });
    canvas.graded(Tone { mean: [130, 119, 106], deviation: [36, 35, 35] })
}

/// Darkens round spots, most of them far smaller than `largest`, on a canvas of side 1024.
fn pit(canvas: &mut Canvas, count: u32, largest: f32, darkness: f32) {
    let mut random = Random::new(count);
    for _ in 0..count {
        let radius = 2.0 + largest * random.unit() * random.unit();
        canvas.stamp(random.point(1024), Vec2::splat(radius), |offset, colour| {
            colour * (1.0 - darkness * step(radius, 0.4 * radius, offset.length()))
        });
    }
}
