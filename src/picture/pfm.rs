//! PFM, the PNM of floats: `PF` or `Pf`, a width, a height and a scale, then rows from the bottom up.

use super::{Contents, Kind, Omission, Picture, Texels, admit, cut_short, ensure_memory};
use std::str::FromStr;

pub fn decode(bytes: &[u8], budget: u64) -> Result<Contents, String> {
    let channels = if bytes[1] == b'F' { 3 } else { 1 };
    let mut rest = &bytes[2..];
    let width: u32 = take_number(&mut rest)?;
    let height: u32 = take_number(&mut rest)?;
    // Its sign gives the byte order. Its size names a unit, which leaves the samples as they are.
    let scale: f32 = take_number(&mut rest)?;
    admit([width, height, 1], Kind::Flat, 16, budget)?;
    let pixels = width as usize * height as usize;
    let length = pixels * channels * 4;
    // A header that was written as text on Windows ends in two bytes.
    if rest.len() == length + 1 && rest[0] == b'\n' {
        rest = &rest[1..];
    }
    let (data, unread) = rest.split_at_checked(length).ok_or_else(|| cut_short("PFM", [width, height], bytes.len()))?;
    ensure_memory(pixels as u64 * 16)?;
    let to_float = if scale < 0.0 { f32::from_le_bytes } else { f32::from_be_bytes };
    let mut floats = Vec::with_capacity(pixels * 4);
    for pixel in data.as_chunks::<4>().0.chunks(channels) {
        let [red, green, blue] = [0, 1, 2].map(|channel| to_float(pixel[channel % channels]));
        floats.extend([red, green, blue, 1.0]);
    }
    let picture = Picture { size: [width, height, 1], texels: Texels::Floats(floats) };
    Ok(Contents::from(picture).omitting_if(unread.starts_with(b"P"), Omission::Further("picture")))
}

/// Takes a number, and the one blank that ends it.
fn take_number<T: FromStr>(rest: &mut &[u8]) -> Result<T, &'static str> {
    const DAMAGED: &str = "this PFM image is damaged or cut short: its header lacks a width, a height or a scale";
    let text = rest.trim_ascii_start();
    let end = text.iter().position(u8::is_ascii_whitespace).ok_or(DAMAGED)?;
    *rest = &text[end + 1..];
    str::from_utf8(&text[..end]).ok().and_then(|word| word.parse().ok()).ok_or(DAMAGED)
}
