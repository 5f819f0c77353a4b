//! The font: 16x16 cells by character code from the top left. Red is coverage. Alpha is the signed distance in cells
//! plus 0.5. Green and blue are its gradient, to the right and down the file.

use super::canvas::picture;
use super::outline::{CELL, Outline};
use super::symbols;
use crate::picture::Picture;
use epaint_default_fonts::HACK_REGULAR;
use glam::{Vec2, vec2};
use skrifa::instance::Size;
use skrifa::{FontRef, MetadataProvider};

/// These take the place of the control codes from 0, and from 128.
const SYMBOLS: &str = "⏮⏪◀●■▶⏸⏩⏭♩♪♫♬♭♮♯←↑→↓↔↕↖↗↘↙↺↻★☻🔈🔊";
const GREEK_AND_MATHS: &str = "αβγδεθλμξπρστφψωΓΔΘΛΠΣΦΨΩ∞ƒ∘∫∂∇√";

// In texels. They give Hack the capital height, the baseline and the weight of the real font.
const EM: f32 = 50.0;
const ADVANCE: f32 = 0.602 * EM;
const BASELINE: f32 = 49.6;
const EMBOLDENING: f32 = 0.5;
/// The longer side of a symbol.
const SYMBOL_SIZE: f32 = 40.0;

const BLANK: [u8; 4] = [0, 128, 128, 255];

pub fn atlas() -> Picture {
    let font = FontRef::new(HACK_REGULAR).expect("the built-in font is valid");
    let cells: Vec<Option<Vec<f32>>> = (0..=255).map(|code| placed_outline(&font, code)?.distances()).collect();
    picture(16 * CELL, 16 * CELL, |x, y| match &cells[y / CELL * 16 + x / CELL] {
        Some(distances) => texel(distances, x % CELL, y % CELL),
        None => BLANK,
    })
}

fn character(code: u8) -> Option<char> {
    match code {
        0..32 => SYMBOLS.chars().nth(code.into()),
        128..160 => GREEK_AND_MATHS.chars().nth(usize::from(code - 128)),
        // Delete and the soft hyphen.
        127 | 173 => None,
        _ => Some(code.into()),
    }
}

/// In texels from the top left of the cell.
fn placed_outline(font: &FontRef, code: u8) -> Option<Outline> {
    let character = character(code)?;
    let mut outline = symbols::outline(character).or_else(|| glyph_outline(font, character))?;
    let middle = CELL as f32 / 2.0;
    if code < 32 {
        let [low, high] = outline.bounds();
        let scale = vec2(1.0, -1.0) * SYMBOL_SIZE / (high - low).max_element();
        outline.transform(scale, Vec2::splat(middle) - low.midpoint(high) * scale);
    } else {
        outline.transform(vec2(1.0, -1.0), vec2(middle - ADVANCE / 2.0, BASELINE));
    }
    Some(outline)
}

fn glyph_outline(font: &FontRef, character: char) -> Option<Outline> {
    let glyph = font.outline_glyphs().get(font.charmap().map(character)?)?;
    let mut outline = Outline::default();
    glyph.draw(Size::new(EM), &mut outline).ok()?;
    Some(outline)
}

fn texel(distances: &[f32], x: usize, y: usize) -> [u8; 4] {
    let index = y * CELL + x;
    let slope = |place: usize, stride: usize| match place {
        0 => distances[index + stride] - distances[index],
        _ if place == CELL - 1 => distances[index] - distances[index - stride],
        _ => (distances[index + stride] - distances[index - stride]) / 2.0,
    };
    let distance = distances[index] - EMBOLDENING;
    let byte = |offset: f32| (128.0 + 255.0 * offset) as u8;
    [byte(-distance), byte(slope(x, 1) / 2.0), byte(slope(y, CELL) / 2.0), byte(distance / CELL as f32)]
}
