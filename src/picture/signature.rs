//! Tells a picture's format from its first bytes.

use image::ImageFormat;

pub const FORMAT_NAMES: &str = "PNG, JPEG, BMP, TGA, WebP, TIFF, PNM, HDR, EXR or DDS";

pub fn recognise(bytes: &[u8]) -> Option<ImageFormat> {
    // TGA has no signature, only fields with few legal values.
    let is_tga = matches!(
        bytes,
        [_, 0 | 1, 1..=3 | 9..=11, _, _, _, _, _, _, _, _, _, _, _, _, _, 8 | 15 | 16 | 24 | 32, _, ..]
    );
    match signature(bytes) {
        None | Some(ImageFormat::Ico) if is_tga => Some(ImageFormat::Tga),
        format => format,
    }
}

/// The format of still picture that a file's first bytes name.
pub fn signature(start: &[u8]) -> Option<ImageFormat> {
    match start {
        // The third byte tells these from a raw texture whose width happens to spell `P1`.
        [b'P', b'1'..=b'7' | b'F' | b'f', next, ..] => {
            (next.is_ascii_whitespace() || *next == b'#').then_some(ImageFormat::Pnm)
        }
        // The name of the program that wrote the file follows, and is not always `RADIANCE`.
        [b'#', b'?', name, ..] if name.is_ascii_alphabetic() => Some(ImageFormat::Hdr),
        [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => Some(ImageFormat::Tiff),
        _ => image::guess_format(start).ok(),
    }
}
