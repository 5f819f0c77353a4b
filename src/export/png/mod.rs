//! Writes a PNG row by row. Its bytes do not depend on how the rows were grouped.

mod bits;
mod deflate;
mod huffman;

use super::Layout;
use super::bands::Bands;
use deflate::Deflater;
use std::io::{self, Write};

/// Each strip has a code of its own, and is still in the cache when it is compressed.
const STRIP_BYTES: usize = 512 << 10;
/// Trying every filter on every row takes far longer, and this one nearly always wins.
const PAETH: u8 = 4;

pub fn write(layout: Layout, bands: Bands, output: impl Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(output, layout.size[0], layout.size[1]);
    encoder.set_color(if layout.channels == 3 { png::ColorType::Rgb } else { png::ColorType::Rgba });
    let mut writer = encoder.write_header()?;
    let mut deflater = Deflater::new();
    let mut strip = Vec::with_capacity(layout.picture_bytes().min(STRIP_BYTES) + layout.row_bytes() + 1);
    let mut above_band = vec![0; layout.row_bytes()];
    for band in bands {
        let band = band?;
        let mut above = &above_band[..];
        for row in band.bytes.chunks_exact(layout.row_bytes()) {
            if strip.len() >= STRIP_BYTES {
                writer.write_chunk(png::chunk::IDAT, deflater.compress(&strip, false))?;
                strip.clear();
            }
            filter(row, above, layout.channels, &mut strip);
            above = row;
        }
        above_band = above.to_vec();
    }
    writer.write_chunk(png::chunk::IDAT, deflater.compress(&strip, true))?;
    Ok(writer.finish()?)
}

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

/// The neighbour that is nearest to `left + up - corner`, worked out in bytes so that sixteen are done at once.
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
