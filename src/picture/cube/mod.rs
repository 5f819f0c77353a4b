//! Cube maps. Their faces come in GL's order, +x -x +y -y +z -z, and as GL takes them: top row first.

mod cross;
mod panorama;

use super::{Contents, Kind, Omission, Picture, ensure_memory};
use cross::Cross;
use std::sync::Arc;

/// One of six files.
pub fn decode_face(bytes: &[u8], flip: bool, budget: u64) -> Result<Contents, String> {
    Ok(Contents::decode(bytes, Kind::Flat, budget)?.flipped_if(!flip).without_levels())
}

/// All six faces from one file: a DDS cube map, or a panorama or cross, which are told apart by shape.
pub fn decode(bytes: &[u8], flip: bool, budget: u64) -> Result<Contents, String> {
    let mut contents = Contents::decode(bytes, Kind::Cube, budget)?.flipped_if(!flip);
    let [picture] = &contents.faces[..] else { return Ok(contents) };
    let [width, height, _] = picture.size;
    // The faces of a panorama hold three quarters as many texels as it does, and those of a cross half.
    ensure_memory(picture.bytes().len() as u64 * 3 / 4)?;
    // Halving an odd width leaves a picture one pixel off.
    let faces: Vec<Picture> = if width > 1 && width.abs_diff(2 * height) <= 1 {
        panorama::faces(picture)?
    } else if let Some(cross) = Cross::of(picture) {
        if cross.has_picture_in_corners() {
            contents.omissions.push(Omission::CrossCorners);
        }
        cross.faces()
    } else {
        return Err(format!(
            "it is {width}x{height}, and a cube map in one picture must be a panorama (2:1) or a cross of square \
             faces (4:3 or 3:4); or name six files, in the order +x -x +y -y +z -z"
        ));
    };
    contents.faces = faces.into_iter().map(Arc::new).collect();
    Ok(contents)
}
