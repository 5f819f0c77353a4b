//! glman's `.tex` files: little-endian sizes, then RGBA as bytes or floats, told apart by length.

use super::signature::FORMAT_NAMES;
use super::{Kind, Picture, Texels, admit};

pub fn header(size: [u32; 3], kind: Kind) -> Vec<u8> {
    size[..dimensions(kind)].iter().flat_map(|side| side.to_le_bytes()).collect()
}

fn dimensions(kind: Kind) -> usize {
    if kind == Kind::Volume { 3 } else { 2 }
}

/// The size in the header, the number of texels, and the bytes after it.
fn split(bytes: &[u8], kind: Kind) -> Option<([u32; 3], u64, &[u8])> {
    let (header, data) = bytes.split_at_checked(4 * dimensions(kind))?;
    let mut size = [1; 3];
    for (side, field) in size.iter_mut().zip(header.as_chunks().0) {
        *side = u32::from_le_bytes(*field);
    }
    Some((size, size.iter().fold(1, |count: u64, &side| count.saturating_mul(side.into())), data))
}

/// Whether the file's length is just what a raw header at its start would promise.
pub fn is_exact(bytes: &[u8], kind: Kind) -> bool {
    split(bytes, kind)
        .is_some_and(|(_, count, data)| [4, 16].iter().any(|&n| count.saturating_mul(n) == data.len() as u64))
}

/// Whether a file starts with sizes that a raw 2D texture could have. No container's signature does.
pub fn has_likely_header(start: &[u8]) -> bool {
    let is_likely = |side: &u32| (1..=Kind::Flat.longest_side()).contains(side);
    split(start, Kind::Flat).is_some_and(|(size, ..)| size.iter().all(is_likely))
}

pub fn decode(bytes: &[u8], kind: Kind, budget: u64) -> Result<Picture, String> {
    let (size, count, data) = split(bytes, kind).ok_or("it is cut short before the end of its header")?;
    let other = if kind == Kind::Volume { Kind::Flat } else { Kind::Volume };
    if !is_exact(bytes, kind) && is_exact(bytes, other) {
        return Err(format!("it holds a {}, not a {}", other.name(), kind.name()));
    }
    let floats = data.len() as u64 >= count.saturating_mul(16);
    let texel_bytes = if floats { 16 } else { 4 };
    admit(size, kind, texel_bytes, budget).map_err(|cause| match kind {
        Kind::Volume => cause,
        // Letters are another format's signature, not sizes.
        _ if bytes[..8].iter().filter(|byte| byte.is_ascii_alphabetic()).count() >= 2 => {
            format!("it is not a {FORMAT_NAMES} image, nor a raw texture")
        }
        _ => format!("it is not a {FORMAT_NAMES} image; read as a raw texture, {cause}"),
    })?;
    // A few bytes too many do no harm; anything between the two lengths is a float file cut short.
    let surplus = (data.len() as u64).checked_sub(count * texel_bytes);
    if !surplus.is_some_and(|surplus| floats || surplus < 4) {
        let (shown, found) = (kind.describe_size(size), data.len());
        return Err(format!(
            "it is cut short: {shown} texels take {} or {} bytes, and it has {found}",
            count * 4,
            count * 16
        ));
    }
    let data = &data[..(count * texel_bytes) as usize];
    let texels = match floats {
        true => Texels::Floats(data.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect()),
        false => Texels::Bytes(data.to_vec()),
    };
    Ok(Picture { size, texels })
}
