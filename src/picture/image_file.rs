//! The formats that the `image` crate reads for us, behind checks of what their headers claim.

use super::signature::FORMAT_NAMES;
use super::{Contents, Kind, Omission, Picture, Texels, admit, cut_short, ensure_memory};
use image::codecs::hdr::HdrDecoder;
use image::error::UnsupportedErrorKind;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult};
use std::io::Cursor;

pub fn decode(bytes: &[u8], format: ImageFormat, budget: u64) -> Result<Contents, String> {
    if !format.reading_enabled() {
        return Err(format!("its format is {}; save it as {FORMAT_NAMES}", name(format)));
    }
    let mut cursor = Cursor::new(bytes);
    let decoder = open(&mut cursor, format).map_err(|error| explain(format, &error))?;
    let (width, height) = decoder.dimensions();
    admit([width, height, 1], Kind::Flat, texel_bytes(decoder.color_type()), budget)?;
    let pixels = u64::from(width) * u64::from(height);
    if !could_be_whole(bytes, format, pixels, decoder.original_color_type().bits_per_pixel()) {
        return Err(cut_short(&name(format), [width, height], bytes.len()));
    }
    let mut picture = to_picture(read_upright(decoder, format)?);
    // Many writers of 32-bit files leave the fourth byte at zero rather than mean it as alpha.
    if let (ImageFormat::Bmp | ImageFormat::Tga, Texels::Bytes(texels)) = (format, &mut picture.texels) {
        let texels = texels.as_chunks_mut::<4>().0;
        if texels.iter().all(|texel| texel[3] == 0) {
            texels.iter_mut().for_each(|texel| texel[3] = 255);
        }
    }
    let unread = bytes.get(cursor.position() as usize..).unwrap_or_default();
    let another_follows = matches!(unread.trim_ascii_start(), [b'P', b'1'..=b'7', ..]);
    Ok(Contents::from(picture)
        .omitting_if(format == ImageFormat::Pnm && another_follows, Omission::Further("picture"))
        .omitting_if(format == ImageFormat::Png && is_animated_png(bytes), Omission::PngFrames)
        .omitting_if(format == ImageFormat::WebP && webp_frames(bytes) > 1, Omission::WebpFrames))
}

pub fn open<'a>(cursor: &'a mut Cursor<&[u8]>, format: ImageFormat) -> ImageResult<Box<dyn ImageDecoder + 'a>> {
    if format == ImageFormat::Hdr {
        return Ok(Box::new(HdrDecoder::new_nonstrict(cursor)?));
    }
    let mut reader = ImageReader::with_format(cursor, format);
    reader.no_limits();
    Ok(Box::new(reader.into_decoder()?))
}

/// What a texel takes once decoded: anything deeper than 8 bits becomes floats.
pub fn texel_bytes(color: image::ColorType) -> u64 {
    if color.bytes_per_pixel() > color.channel_count() { 16 } else { 4 }
}

/// Decodes a picture whose size has been admitted, and turns it as its metadata asks.
pub fn read_upright(mut decoder: impl ImageDecoder, format: ImageFormat) -> Result<DynamicImage, String> {
    let (width, height) = decoder.dimensions();
    let converted = u64::from(width) * u64::from(height) * texel_bytes(decoder.color_type());
    ensure_memory(decoder.total_bytes() + converted)?;
    let orientation = decoder.orientation().map_err(|error| explain(format, &error))?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(|error| explain(format, &error))?;
    image.apply_orientation(orientation);
    Ok(image)
}

pub fn to_picture(image: DynamicImage) -> Picture {
    let size = [image.width(), image.height(), 1];
    let texels = match texel_bytes(image.color()) {
        4 => Texels::Bytes(image.into_rgba8().into_raw()),
        _ => Texels::Floats(image.into_rgba32f().into_raw()),
    };
    Picture { size, texels }.flipped()
}

pub fn explain(format: ImageFormat, error: &ImageError) -> String {
    let name = name(format);
    let ImageError::Unsupported(error) = error else {
        return format!("this {name} image is damaged or cut short ({error})");
    };
    let feature = match error.kind() {
        UnsupportedErrorKind::GenericFeature(feature) => feature,
        _ => error.to_string(),
    };
    format!("this {name} image uses a feature that cannot be read ({feature}); save it as PNG or EXR")
}

fn name(format: ImageFormat) -> String {
    match format {
        ImageFormat::WebP => "WebP".into(),
        _ => format!("{format:?}").to_uppercase(),
    }
}

/// False when the file is too short for its pixels at the format's best compression, or lacks its end.
fn could_be_whole(bytes: &[u8], format: ImageFormat, pixels: u64, bits_per_pixel: u16) -> bool {
    let length = bytes.len() as u64;
    let last = |marker: &[u8]| bytes.windows(marker.len()).rposition(|window| window == marker);
    match format {
        ImageFormat::Png => length * 1032 * 8 >= pixels * u64::from(bits_per_pixel) && last(b"IEND").is_some(),
        // The decoder would paint the missing part grey.
        ImageFormat::Jpeg => length * 1024 >= pixels && last(&[0xFF, 0xD9]) > last(&[0xFF, 0xDA]),
        ImageFormat::Bmp if bytes.get(14) == Some(&12) => length * 8 >= pixels,
        ImageFormat::Bmp if matches!(bytes.get(30), Some(0 | 3)) => length * 8 >= pixels * u64::from(bytes[28]),
        ImageFormat::Tga if bytes[2] < 9 => length * 8 >= pixels * u64::from(bytes[16]),
        ImageFormat::Pnm => length * 8 >= pixels * u64::from(bits_per_pixel),
        // One flat colour takes a few bytes at any size, so only the length in the header can be held against it.
        ImageFormat::WebP => word_at(bytes, 4).is_some_and(|word| length >= 8 + u64::from(u32::from_le_bytes(word))),
        _ => length * 128 >= pixels,
    }
}

fn word_at(bytes: &[u8], offset: usize) -> Option<[u8; 4]> {
    bytes.get(offset..)?.first_chunk().copied()
}

/// Needs only the start of the file, up to the first pixels.
pub fn is_animated_png(start: &[u8]) -> bool {
    let mut offset = 8;
    while let (Some(length), Some(name)) = (word_at(start, offset), word_at(start, offset.saturating_add(4))) {
        match &name {
            b"acTL" => return word_at(start, offset + 8).is_some_and(|frames| u32::from_be_bytes(frames) > 1),
            b"IDAT" => break,
            _ => offset = (offset + 12).saturating_add(u32::from_be_bytes(length) as usize),
        }
    }
    false
}

fn webp_frames(bytes: &[u8]) -> usize {
    let mut offset = 12;
    let mut frames = 0;
    while let (Some(name), Some(length)) = (word_at(bytes, offset), word_at(bytes, offset.saturating_add(4))) {
        frames += usize::from(&name == b"ANMF");
        let length = u32::from_le_bytes(length) as usize;
        offset = (offset + 8 + length % 2).saturating_add(length);
    }
    frames
}
