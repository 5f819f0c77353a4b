//! The patterns of buildings, for the street and the skies. Lengths are in metres, and `blur` is the width of a texel
//! there, over which edges are averaged.

use super::canvas::step;
use super::random::of_cell;

const BAY: f32 = 3.6;
/// The heights of the ground floor, and of each one above it.
const ARCADE: f32 = 6.0;
const STOREY: f32 = 4.6;

/// How much of a texel is covered by stripes that fill `share` of each `period`, about its middle.
pub fn stripes(place: f32, period: f32, share: f32, blur: f32) -> f32 {
    let covered_up_to = |place: f32| {
        let whole = cell(place, period) as f32;
        let into_stripe = place / period - whole - 0.5 + share / 2.0;
        whole * share + into_stripe.clamp(0.0, share)
    };
    (covered_up_to(place + blur / 2.0) - covered_up_to(place - blur / 2.0)) * period / blur
}

/// Which period a place is in.
pub fn cell(place: f32, period: f32) -> i32 {
    (place / period) as i32 - i32::from(place < 0.0)
}

/// The brightness of a classical front, about 1 for bare stone: a dark arcade, and storeys of windows above it.
pub fn facade(along: f32, height: f32, blur: f32) -> f32 {
    let bay = cell(along, BAY);
    if height < ARCADE {
        let aside = along - (bay as f32 + 0.5) * BAY;
        let rise = (height - 4.0).max(0.0);
        let opening = step(1.4 + blur, 1.4 - blur, (aside * aside + rise * rise).sqrt()) * step(0.2, 0.4, height);
        let door = stripes(along, BAY, 0.35, blur) * step(3.1, 2.9, height) * of_cell(bay, 0);
        let column = 0.66 + 0.06 * aside + 0.1 * stripes(height, 0.6, 0.88, blur);
        return column + (0.24 - 0.025 * height + 0.25 * door - column) * opening;
    }
    let up = height - ARCADE;
    let frame = stripes(along, BAY, 0.56, blur) * stripes(up, STOREY, 0.66, blur);
    let pilaster = 1.0 - stripes(along, BAY, 0.86, blur);
    let under_cornice = 1.0 - stripes(up + 0.3, STOREY, 0.92, blur);
    let glass = 0.26 + 0.25 * of_cell(bay, cell(up, STOREY));
    let stone = (0.92 + 0.2 * frame + 0.14 * pilaster) * (1.0 - 0.5 * under_cornice);
    stone + (glass - stone) * window(along, height, blur)
}

/// How much of a texel of the facade is glass.
pub fn window(along: f32, height: f32, blur: f32) -> f32 {
    stripes(along, BAY, 0.38, blur) * stripes((height - ARCADE).max(0.0), STOREY, 0.52, blur)
}

/// The brightness of flagstones laid in a running bond, about 1.
pub fn paving(x: f32, z: f32, blur: f32) -> f32 {
    let course = cell(z, 0.5);
    let along = x + 0.37 * course as f32;
    let slab = stripes(along, 0.9, 0.95, blur) * stripes(z, 0.5, 0.92, blur);
    1.15 - slab * (0.17 + 0.26 * (of_cell(cell(along, 0.9), course) - 0.5) * step(0.6, 0.1, blur))
}
