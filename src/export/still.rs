//! The formats of single pictures. PNG, BMP and raw files are written as their rows arrive.

use super::bands::Rows;
use super::destination::Still;
use super::{Layout, png};
use crate::picture::raw;
use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};

/// A piece of a PNG is usually larger, and so is not copied.
const BUFFER_BYTES: usize = 1 << 16;

/// Why `format` cannot hold a picture, if it cannot.
pub fn check(format: Still, layout: Layout) -> Result<(), String> {
    match format {
        Still::Jpeg if layout.size.iter().any(|&side| side > 65_535) => {
            Err("a JPEG is at most 65535 pixels a side; use PNG".into())
        }
        Still::Bmp if layout.picture_bytes() > 0xF000_0000 => Err("a BMP holds under 4 GiB; use PNG".into()),
        Still::Jpeg | Still::Exr if layout.picture_bytes() as u64 > 4 << 30 => {
            Err("JPEG and EXR are put together in memory, up to 4 GiB; use PNG or .tex".into())
        }
        _ => Ok(()),
    }
}

pub fn write(format: Still, rows: Rows, file: &File) -> io::Result<()> {
    let layout = rows.layout;
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, file);
    match format {
        Still::Png => png::write(rows, &mut output)?,
        Still::Jpeg => {
            let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut output, 92);
            encoder
                .encode(&gather(rows)?, layout.size[0], layout.size[1], image::ExtendedColorType::Rgb8)
                .map_err(io::Error::other)?;
        }
        Still::Exr => exr(layout, &gather(rows)?, &mut output)?,
        Still::Tex => bottom_up(&raw::header(layout.size, layout.kind), layout.row_bytes(), rows, &mut output, |_| {})?,
        Still::Bmp => {
            let stride = layout.row_bytes().next_multiple_of(4);
            let to_bgr = |row: &mut [u8]| row.chunks_exact_mut(layout.channels).for_each(|pixel| pixel.swap(0, 2));
            bottom_up(&bmp_header(layout, stride), stride, rows, &mut output, to_bgr)?;
        }
    }
    output.flush()
}

fn exr(layout: Layout, bytes: &[u8], output: impl Write + Seek) -> io::Result<()> {
    use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};
    let (width, floats) = (layout.size[0] as usize, bytes.as_chunks::<4>().0);
    let channels = SpecificChannels::rgba(|Vec2(x, y): Vec2<usize>| {
        let [r, g, b, a] = [0, 1, 2, 3].map(|channel| f32::from_ne_bytes(floats[(y * width + x) * 4 + channel]));
        (r, g, b, a)
    });
    let image = Image::from_encoded_channels((width, layout.size[1] as usize), Encoding::SMALL_LOSSLESS, channels);
    image.write().non_parallel().to_buffered(output).map_err(io::Error::other)
}

fn gather(rows: Rows) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(rows.layout.picture_bytes());
    rows.write_to(&mut bytes)?;
    Ok(bytes)
}

/// Rows come from the top and these formats start at the bottom, so each batch is put in its place by seeking.
fn bottom_up(
    header: &[u8],
    stride: usize,
    rows: Rows,
    mut output: impl Write + Seek,
    convert: impl Fn(&mut [u8]),
) -> io::Result<()> {
    output.write_all(header)?;
    let row_bytes = rows.layout.row_bytes();
    let mut rows_left = rows.layout.rows();
    rows.for_each_batch(|batch| {
        rows_left -= batch.len() / row_bytes;
        output.seek(SeekFrom::Start((header.len() + rows_left * stride) as u64))?;
        for row in batch.chunks_exact_mut(row_bytes).rev() {
            convert(row);
            output.write_all(row)?;
            output.write_all(&[0; 3][..stride - row_bytes])?;
        }
        Ok(())
    })
}

/// The oldest header for 24 bits, which glman reads; with alpha, the one that has channel masks.
fn bmp_header(layout: Layout, stride: usize) -> Vec<u8> {
    const PIXELS_PER_METRE: u32 = 2835;
    const SRGB: u32 = u32::from_be_bytes(*b"sRGB");
    let (has_alpha, [width, height, _]) = (layout.channels == 4, layout.size);
    let (info_length, compression, data_length) =
        (if has_alpha { 108 } else { 40 }, if has_alpha { 3 } else { 0 }, stride as u32 * height);
    let planes_and_bits = 1 | (layout.channels as u32 * 8) << 16;
    let file = [14 + info_length + data_length, 0, 14 + info_length];
    let info = [
        info_length,
        width,
        height,
        planes_and_bits,
        compression,
        data_length,
        PIXELS_PER_METRE,
        PIXELS_PER_METRE,
        0,
        0,
    ];
    let masks = [0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000, SRGB];
    let mut header: Vec<u8> =
        b"BM".iter().copied().chain(file.into_iter().chain(info).chain(masks).flat_map(u32::to_le_bytes)).collect();
    header.resize(14 + info_length as usize, 0);
    header
}
