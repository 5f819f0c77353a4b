//! BMP, PNG, JPEG, TGA and EXR.

use super::{Kind, Picture, Texels, admit};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use std::io::Cursor;

pub fn recognise(bytes: &[u8]) -> Option<ImageFormat> {
    // TGA has no signature, only fields with few legal values.
    let tga = matches!(
        bytes,
        [_, 0 | 1, 1..=3 | 9..=11, _, _, _, _, _, _, _, _, _, _, _, _, _, 8 | 15 | 16 | 24 | 32, _, ..]
    );
    image::guess_format(bytes)
        .ok()
        .filter(|format| !tga || *format != ImageFormat::Ico)
        .or(tga.then_some(ImageFormat::Tga))
}

pub fn decode(bytes: &[u8], format: ImageFormat, budget: u64) -> Result<Picture, String> {
    let name = format.extensions_str().first().unwrap_or(&"").to_uppercase();
    if format == ImageFormat::OpenExr {
        return decode_exr(bytes, budget);
    } else if !format.reading_enabled() {
        return Err(format!("it is a {name} image; save it as BMP, PNG, JPEG or TGA"));
    }
    let damaged = |error: image::ImageError| format!("this {name} image is damaged or cut short ({error})");
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    let color = decoder.color_type();
    let deep = color.bytes_per_pixel() > color.channel_count();
    admit([width, height, 1], Kind::Flat, if deep { 16 } else { 4 }, budget)?;
    if !could_be_whole(
        bytes,
        format,
        u64::from(width) * u64::from(height),
        decoder.original_color_type().bits_per_pixel(),
    ) {
        return Err(format!(
            "this {name} image is cut short: its header says {width}x{height}, and it has {} bytes",
            bytes.len()
        ));
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    let size = [image.width(), image.height(), 1];
    if deep {
        return Ok(Picture { size, texels: Texels::Floats(image.into_rgba32f().into_raw()) }.flipped());
    }
    let mut image = image.into_rgba8();
    // Many writers of 32-bit files leave the fourth byte at zero rather than mean it as alpha.
    if format != ImageFormat::Png && image.pixels().all(|pixel| pixel[3] == 0) {
        image.pixels_mut().for_each(|pixel| pixel[3] = 255);
    }
    Ok(Picture { size, texels: Texels::Bytes(image.into_raw()) }.flipped())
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
        _ => length * 128 >= pixels,
    }
}

fn decode_exr(bytes: &[u8], budget: u64) -> Result<Picture, String> {
    use exr::prelude::{MetaData, ReadChannels, ReadLayers, Vec2, read};
    let damaged = |error: exr::error::Error| format!("this EXR image is damaged or cut short ({error})");
    for header in MetaData::read_from_buffered(Cursor::new(bytes), false).map_err(damaged)?.headers {
        let [width, height] =
            [header.layer_size.0, header.layer_size.1].map(|side| side.try_into().unwrap_or(u32::MAX));
        admit([width, height, 1], Kind::Flat, 16, budget)?;
    }
    let create = |size: Vec2<usize>, _: &_| (size, vec![0.0_f32; size.area() * 4]);
    let store = |(size, floats): &mut (Vec2<usize>, Vec<f32>), at: Vec2<usize>, (r, g, b, a): (f32, f32, f32, f32)| {
        floats[(at.1 * size.0 + at.0) * 4..][..4].copy_from_slice(&[r, g, b, a]);
    };
    let reader = read().no_deep_data().largest_resolution_level().rgba_channels(create, store);
    let image = reader.first_valid_layer().all_attributes().from_buffered(Cursor::new(bytes)).map_err(damaged)?;
    let (size, floats) = image.layer_data.channel_data.pixels;
    Ok(Picture { size: [size.0 as u32, size.1 as u32, 1], texels: Texels::Floats(floats) }.flipped())
}
