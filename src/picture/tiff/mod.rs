//! TIFF: the first page, after a check that the file can hold it.

mod directory;
mod samples;

use super::{Contents, Kind, Omission, admit, cut_short, image_file};
use directory::{Directory, Tag};
use image::{DynamicImage, ImageError, ImageFormat};
use samples::Layout;
use std::io::Cursor;

pub fn decode(bytes: &[u8], budget: u64) -> Result<Contents, String> {
    const DAMAGED: &str = "this TIFF image is damaged or cut short: it has no whole list of tags";
    let page = Directory::first(bytes).ok_or(DAMAGED)?;
    let side = |tag| page.value(tag).map(|side| side.try_into().unwrap_or(u32::MAX)).ok_or(DAMAGED);
    let size = [side(Tag::Width)?, side(Tag::Height)?];
    let is_deep = page.value(Tag::BitsPerSample).is_some_and(|bits| bits > 8);
    admit([size[0], size[1], 1], Kind::Flat, if is_deep { 16 } else { 4 }, budget)?;
    if !could_be_whole(&page, size, bytes.len() as u64) {
        return Err(cut_short("TIFF", size, bytes.len()));
    }
    let mut cursor = Cursor::new(bytes);
    let mut image = match (image_file::open(&mut cursor, ImageFormat::Tiff), Layout::of(&page, size)) {
        (Ok(decoder), _) => image_file::read_upright(decoder, ImageFormat::Tiff)?,
        (Err(ImageError::Unsupported(_)), Some(layout)) => layout.decode(bytes, &page)?,
        (Err(ImageError::Unsupported(_)), None) if matches!(page.value(Tag::Photometric), Some(6 | 8..=10)) => {
            return Err("this TIFF image holds YCbCr or Lab colours, which cannot be read; save it as RGB".into());
        }
        (Err(error), _) => return Err(image_file::explain(ImageFormat::Tiff, &error)),
    };
    const PREMULTIPLIED: u64 = 1;
    if page.value(Tag::ExtraSamples) == Some(PREMULTIPLIED) {
        image = with_straight_alpha(image);
    }
    let contents = Contents::from(image_file::to_picture(image));
    Ok(contents.omitting_if(has_another_page(&page), Omission::Further("page")))
}

/// False when a strip or tile lies past the end, or all of them are too short at the best compression.
fn could_be_whole(page: &Directory<'_>, [width, height]: [u32; 2], file_length: u64) -> bool {
    let (offsets, lengths) = match page.value(Tag::TileWidth) {
        Some(_) => (Tag::TileOffsets, Tag::TileLengths),
        None => (Tag::StripOffsets, Tag::StripLengths),
    };
    let mut stored: u64 = 0;
    for (offset, length) in page.values(offsets).zip(page.values(lengths)) {
        if offset.saturating_add(length) > file_length {
            return false;
        }
        stored = (stored + length).min(file_length);
    }
    let best_ratio = match page.value(Tag::Compression).unwrap_or(1) {
        1 => 1,
        // PackBits.
        32773 => 64,
        // Fax coding spends one bit on a blank row.
        2..=4 => u64::from(width),
        _ => 4096,
    };
    // Tiles are stored whole, however far they reach past the edge.
    let padded = |side: u32, tile| {
        let tile = page.value(tile).unwrap_or(1).max(1);
        u64::from(side).div_ceil(tile).saturating_mul(tile)
    };
    let factors = [
        padded(width, Tag::TileWidth),
        padded(height, Tag::TileHeight),
        page.value(Tag::SamplesPerPixel).unwrap_or(1),
        page.value(Tag::BitsPerSample).unwrap_or(1),
    ];
    stored * 8 * best_ratio >= factors.into_iter().fold(1, u64::saturating_mul)
}

/// Thumbnails and reduced copies are not pages.
fn has_another_page(first: &Directory<'_>) -> bool {
    // The list may run in a circle.
    const MOST_FOLLOWED: usize = 64;
    let mut others = std::iter::successors(first.next(), Directory::next).take(MOST_FOLLOWED);
    others.any(|page| page.value(Tag::Subfile).unwrap_or(0) & 1 == 0)
}

/// Every other format gives colour that is not multiplied by alpha.
fn with_straight_alpha(image: DynamicImage) -> DynamicImage {
    if image_file::texel_bytes(image.color()) == 4 {
        let mut image = image.into_rgba8();
        for pixel in image.pixels_mut().filter(|pixel| pixel[3] > 0) {
            let scale = 255.0 / f32::from(pixel[3]);
            pixel.0[..3].iter_mut().for_each(|value| *value = (f32::from(*value) * scale).round() as u8);
        }
        return image.into();
    }
    let mut image = image.into_rgba32f();
    for pixel in image.pixels_mut().filter(|pixel| pixel[3] > 0.0) {
        let alpha = pixel[3];
        pixel.0[..3].iter_mut().for_each(|value| *value /= alpha);
    }
    image.into()
}
