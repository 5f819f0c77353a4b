//! `.bin` volumes: 4 bytes of signature, three 32-bit sides, a count of channels, a spare byte and a 16-bit format.

use super::{Kind, Picture, Texels, admit};

const HEADER_BYTES: usize = 20;
const FLOAT_FORMAT: u16 = 10;

pub struct Header {
    size: [u32; 3],
    channels: usize,
    is_float: bool,
}

/// None unless the file is just as long as such a header would promise.
pub fn header(bytes: &[u8]) -> Option<Header> {
    let fields = bytes.first_chunk::<HEADER_BYTES>()?;
    let size = [1, 2, 3].map(|word| u32::from_le_bytes(fields.as_chunks().0[word]));
    let channels = usize::from(fields[16]);
    let is_float = u16::from_le_bytes([fields[18], fields[19]]) == FLOAT_FORMAT;
    let texel_bytes = channels as u64 * if is_float { 4 } else { 1 };
    let length = size.iter().try_fold(texel_bytes, |length, &side| length.checked_mul(side.into()))?;
    let fits = (1..=4).contains(&channels) && length == (bytes.len() - HEADER_BYTES) as u64;
    fits.then_some(Header { size, channels, is_float })
}

pub fn decode(bytes: &[u8], Header { size, channels, is_float }: Header, budget: u64) -> Result<Picture, String> {
    admit(size, Kind::Volume, if is_float { 16 } else { 4 }, budget)?;
    let data = &bytes[HEADER_BYTES..];
    let texels = if is_float {
        let floats: Vec<f32> = data.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
        Texels::Floats(widen(&floats, channels, [0.0, 0.0, 0.0, 1.0]))
    } else {
        Texels::Bytes(widen(data, channels, [0, 0, 0, 255]))
    };
    Ok(Picture { size, texels })
}

fn widen<T: Copy>(values: &[T], channels: usize, missing: [T; 4]) -> Vec<T> {
    values.chunks(channels).flat_map(|texel| texel.iter().chain(&missing[channels..])).copied().collect()
}
