//! OpenEXR: the first part that has RGB channels, or else a grey one.

use super::{Contents, Kind, Omission, Picture, Texels, admit, ensure_memory};
use exr::meta::BlockDescription;
use exr::meta::attribute::LevelMode;
use exr::meta::header::Header;
use exr::prelude::{MetaData, ReadChannels, ReadLayers, ReadSpecificChannel, Text, Vec2, read};
use std::io::Cursor;

pub fn decode(bytes: &[u8], budget: u64) -> Result<Contents, String> {
    let damaged = |error: exr::error::Error| format!("this EXR image is damaged or cut short ({error})");
    let headers = MetaData::read_from_buffered(Cursor::new(bytes), false).map_err(damaged)?.headers;
    for header in &headers {
        let [width, height] =
            [header.layer_size.0, header.layer_size.1].map(|side| side.try_into().unwrap_or(u32::MAX));
        admit([width, height, 1], Kind::Flat, 16, budget)?;
        ensure_memory(u64::from(width) * u64::from(height) * 16)?;
    }
    let create = |size: Vec2<usize>| (size, vec![0.0_f32; size.area() * 4]);
    let store = |(size, floats): &mut (Vec2<usize>, Vec<f32>), at: Vec2<usize>, (r, g, b, a): (f32, f32, f32, f32)| {
        floats[(at.1 * size.0 + at.0) * 4..][..4].copy_from_slice(&[r, g, b, a]);
    };
    let holds = |header: &Header, name: &str| header.channels.list.iter().any(|channel| channel.name.eq(name));
    let has_rgb = headers.iter().any(|header| ["R", "G", "B"].iter().all(|name| holds(header, name)));
    let reader = read().no_deep_data().largest_resolution_level();
    let (size, floats) = if has_rgb {
        let reader = reader.rgba_channels(|size, _| create(size), store).first_valid_layer().all_attributes();
        reader.from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data.channel_data.pixels
    } else {
        let grey = only_channel(&headers[0])?;
        let store = move |pixels: &mut _, at, (y, a): (f32, f32)| store(pixels, at, (y, y, y, a));
        let reader = reader.specific_channels().required(grey).optional("A", 1.0_f32);
        let reader = reader.collect_pixels(|size, _| create(size), store).first_valid_layer().all_attributes();
        reader.from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data.channel_data.pixels
    };
    let picture = Picture { size: [size.0 as u32, size.1 as u32, 1], texels: Texels::Floats(floats) };
    let has_levels = headers.iter().any(
        |header| matches!(header.blocks, BlockDescription::Tiles(tiles) if tiles.level_mode != LevelMode::Singular),
    );
    Ok(Contents::from(picture.flipped())
        .omitting_if(headers.len() > 1, Omission::Further("part"))
        .omitting_if(has_levels, Omission::Levels))
}

/// Beside any alpha.
fn only_channel(header: &Header) -> Result<Text, String> {
    let names: Vec<&Text> =
        header.channels.list.iter().map(|channel| &channel.name).filter(|name| !(*name).eq("A")).collect();
    match names[..] {
        [only] => Ok(only.clone()),
        _ => Err(format!(
            "this EXR image has {} channels, and needs R, G and B or a single one",
            header.channels.list.len()
        )),
    }
}
