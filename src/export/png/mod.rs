//! Writes a PNG row by row. Its bytes do not depend on how the rows were grouped.

mod bits;
mod deflate;
mod huffman;

use super::bands::Rows;
use deflate::Deflater;
use fearless_simd::{Level, dispatch};
use std::io::{self, Write};

/// Each strip has a code of its own, and is still in the cache when it is compressed.
const STRIP_BYTES: usize = 512 << 10;
/// Trying every filter on every row takes far longer, and this one nearly always wins.
const PAETH: u8 = 4;

pub fn write(mut rows: Rows, output: impl Write) -> io::Result<()> {
    let layout = rows.layout;
    let mut encoder = png::Encoder::new(output, layout.size[0], layout.size[1]);
    encoder.set_color(if layout.channels == 3 { png::ColorType::Rgb } else { png::ColorType::Rgba });
    let mut writer = encoder.write_header()?;
    let level = Level::new();
    let mut deflater = Deflater::new(level);
    let mut strip = Vec::with_capacity(layout.picture_bytes().min(STRIP_BYTES) + layout.row_bytes() + 1);
    let mut row = vec![0; layout.row_bytes()];
    let mut above = row.clone();
    for _ in 0..layout.rows() {
        if strip.len() >= STRIP_BYTES {
            writer.write_chunk(png::chunk::IDAT, deflater.compress(&strip, false))?;
            strip.clear();
        }
        rows.read(&mut row)?;
        dispatch!(level, _ => filter(&row, &above, layout.channels, &mut strip));
        std::mem::swap(&mut row, &mut above);
    }
    writer.write_chunk(png::chunk::IDAT, deflater.compress(&strip, true))?;
    Ok(writer.finish()?)
}

#[inline(always)]
fn filter(row: &[u8], above: &[u8], channels: usize, strip: &mut Vec<u8>) {
    strip.push(PAETH);
    strip.extend_from_slice(row);
    let start = strip.len() - row.len();
    let (first_pixel, rest) = strip[start..].split_at_mut(channels);
    for (byte, &up) in first_pixel.iter_mut().zip(above) {
        *byte = byte.wrapping_sub(up);
    }
    for (((byte, &left), &up), &corner) in rest.iter_mut().zip(row).zip(&above[channels..]).zip(above) {
        *byte = byte.wrapping_sub(paeth(left, up, corner));
    }
}

/// The neighbour that is nearest to `left + up - corner`, worked out in bytes so that many are done at once.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let distance = |one: u8, other: u8| one.saturating_sub(other) | other.saturating_sub(one);
    let left_error = distance(up, corner);
    let up_error = distance(left, corner);
    let is_corner_between = (left < corner) != (up < corner);
    let corner_error = if is_corner_between { distance(left_error, up_error) } else { u8::MAX };
    let (nearest, error) = if left_error <= up_error { (left, left_error) } else { (up, up_error) };
    if error <= corner_error { nearest } else { corner }
}

#[cfg(test)]
mod tests;
