//! DirectDraw Surface files: 2D textures, volumes and cube maps, with or without block compression.

use super::{Contents, Kind, Omission, Picture, Texels, admit, cut_short, ensure_memory};
use dds::header::ParseOptions;
use dds::{ColorFormat, DataLayout, DataRegion, DecodingError, ImageViewMut, Precision, Size, TextureArrayKind};
use std::io::Cursor;
use std::sync::Arc;

type Decoder<'a> = dds::Decoder<Cursor<&'a [u8]>>;

/// Gives six faces only if the file has them and `kind` is a cube map.
pub fn decode(bytes: &[u8], kind: Kind, budget: u64) -> Result<Contents, String> {
    // Well-known tools write headers that break the rules in small ways. Told the length of the file, the
    // crate would also take one that is cut short for one with fewer levels.
    let options = ParseOptions::new_permissive(None);
    let mut decoder = Decoder::new_with_options(Cursor::new(bytes), &options).map_err(explain)?;
    let layout = decoder.layout();
    let wants_faces = kind == Kind::Cube && layout.is_cube_map();
    check_shape(layout, kind)?;

    let Size { width, height } = layout.main_size();
    let size = [width, height, layout.volume().map_or(1, |volume| volume.main().depth())];
    let face_count = if wants_faces { 6 } else { 1 };
    admit(size, kind, texel_bytes(&decoder) * face_count, budget)?;
    let data_length = bytes.len().saturating_sub(4 + decoder.header().byte_len());
    if (data_length as u64) < layout.data_len() {
        return Err(cut_short("DDS", [width, height], bytes.len()));
    }

    let longest_side = size.into_iter().fold(1, u32::max);
    let last_level = (decoder.header().mipmap_count().get() - 1).min(longest_side.ilog2());
    let mut contents = Contents::from(read_picture(&mut decoder, size)?);
    for _ in 1..face_count {
        decoder.skip_mipmaps().map_err(explain)?;
        contents.faces.push(Arc::new(read_picture(&mut decoder, size)?));
    }
    if kind != Kind::Cube {
        for level in 1..=last_level {
            let level_size = size.map(|side| (side >> level).max(1));
            contents.levels.push(Arc::new(read_picture(&mut decoder, level_size)?));
        }
    }
    Ok(contents
        .omitting_if(layout.is_cube_map() && !wants_faces, Omission::CubeFaces)
        .omitting_if(decoder.header().array_size() > 1, Omission::Further("array layer"))
        .omitting_if(kind == Kind::Cube && last_level > 0, Omission::Levels))
}

fn check_shape(layout: DataLayout, kind: Kind) -> Result<(), String> {
    let held = match layout {
        DataLayout::Volume(_) => Kind::Volume,
        _ if layout.is_cube_map() => Kind::Cube,
        _ => Kind::Flat,
    };
    if (held == Kind::Volume) != (kind == Kind::Volume) {
        return Err(format!("it holds a {}, not a {}", held.name(), kind.name()));
    }
    if held == Kind::Cube && kind == Kind::Cube {
        let Size { width, height } = layout.main_size();
        if let Some(TextureArrayKind::PartialCubeMap(faces)) = layout.texture_array().map(|array| array.kind()) {
            return Err(format!("it holds only {} of a cube map's 6 faces", faces.count()));
        } else if width != height {
            return Err(format!("the faces of a cube map must be squares, and its are {width}x{height}"));
        }
    }
    Ok(())
}

fn texel_bytes(decoder: &Decoder<'_>) -> u64 {
    if decoder.format().precision() == Precision::U8 { 4 } else { 16 }
}

/// Reads the next surface, or the next run of them that makes a volume.
fn read_picture(decoder: &mut Decoder<'_>, size: [u32; 3]) -> Result<Picture, String> {
    let texel_count: usize = size.iter().map(|&side| side as usize).product();
    ensure_memory(texel_count as u64 * texel_bytes(decoder))?;
    let mut texels = match texel_bytes(decoder) {
        4 => Texels::Bytes(vec![0; texel_count * 4]),
        _ => Texels::Floats(vec![0.0; texel_count * 4]),
    };
    let (buffer, color) = match &mut texels {
        Texels::Bytes(bytes) => (bytes.as_mut_slice(), ColorFormat::RGBA_U8),
        Texels::Floats(floats) => (bytemuck::cast_slice_mut(floats), ColorFormat::RGBA_F32),
    };
    let slice_length = buffer.len() / size[2] as usize;
    for slice in buffer.chunks_mut(slice_length) {
        let view = ImageViewMut::new(slice, Size::new(size[0], size[1]), color).ok_or("it is too large")?;
        decoder.read_surface(view).map_err(explain)?;
    }
    Ok(Picture { size, texels }.flipped())
}

fn explain(error: DecodingError) -> String {
    match error {
        DecodingError::Format(error) => format!("this DDS image has a pixel format that cannot be read ({error})"),
        _ => format!("this DDS image is damaged or cut short ({error})"),
    }
}
