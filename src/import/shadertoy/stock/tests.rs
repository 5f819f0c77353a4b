use super::{Stock, blue_noise, cube, table};
use crate::picture::{Kind, Picture};
use glam::Vec3;
use std::sync::OnceLock;

/// Each is made once for all the tests.
fn stand_in(name: &str) -> &'static [Picture] {
    static MADE: [OnceLock<Vec<Picture>>; 30] = [const { OnceLock::new() }; 30];
    let index = table::ALL.iter().position(|stock| stock.name == name).unwrap();
    MADE[index].get_or_init(|| table::ALL[index].stand_in())
}

fn texels(picture: &Picture) -> &[[u8; 4]] {
    picture.bytes().as_chunks().0
}

/// By column and row from the top of the file, wrapping.
fn at(picture: &Picture, x: usize, y: usize) -> [u8; 4] {
    let [width, height, _] = picture.size.map(|side| side as usize);
    texels(picture)[(height - 1 - y % height) * width + x % width]
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let values: Vec<f32> = values.collect();
    values.iter().sum::<f32>() / values.len() as f32
}

fn difference(one: [u8; 4], other: [u8; 4]) -> f32 {
    mean((0..3).map(|channel| one[channel].abs_diff(other[channel]).into()))
}

#[test]
fn files_are_found_by_new_and_old_names() {
    let name = |file: &str| Stock::find(file).map(|stock| stock.name);
    for stock in &table::ALL {
        assert_eq!(name(&format!("{}{}.png", stock.prefix, "0a".repeat(28))), Some(stock.name));
        if let Some(old_name) = stock.old_name {
            assert_eq!(name(&format!("{old_name}.jpg")), Some(stock.name));
        }
    }
    assert_eq!(name("F735BEE5B64E.PNG"), Some("noise-rgba-256"));
    assert_eq!(name("Cube04_0.png"), Some("sky-forest"));
    for unknown in ["", "tex13.png", "tex160.png", "f735.png", "f735bee5-mine.png", "é.png"] {
        assert_eq!(name(unknown), None, "{unknown}");
    }
}

#[test]
fn every_stand_in_has_the_size_and_channels_of_its_file() {
    for stock in &table::ALL {
        let size = match stock.name {
            "bayer" => [8, 8, 1],
            "sprite" => [256, 32, 1],
            "noise-grey-volume" | "noise-rgba-volume" => [32; 3],
            name if name.ends_with("-64") || name.ends_with("-blurred") => [64, 64, 1],
            "noise-rgba-256" | "noise-grey-256" | "sky-basilica" | "sky-forest" => [256, 256, 1],
            "pebbles" | "tiles" | "rusty-metal" | "stars" | "street" | "straw" | "sky-courtyard" => [512, 512, 1],
            _ => [1024, 1024, 1],
        };
        let has_alpha = stock.name.contains("rgba") || ["blue-noise", "font", "sprite"].contains(&stock.name);
        let pictures = stand_in(stock.name);
        assert_eq!(pictures.len(), if stock.kind == Kind::Cube { 6 } else { 1 }, "{}", stock.name);
        for picture in pictures {
            assert_eq!(picture.size, size, "{}", stock.name);
            assert_eq!(texels(picture).len() as u32, size.iter().product::<u32>(), "{}", stock.name);
            assert_eq!(texels(picture).iter().any(|texel| texel[3] < 255), has_alpha, "{}", stock.name);
        }
        let is_grey = texels(&pictures[0]).iter().all(|[red, green, blue, _]| red == green && green == blue);
        assert_eq!(is_grey, stock.is_one_channel, "{}", stock.name);
    }
}

#[test]
fn green_and_alpha_of_the_large_noise_repeat_red_and_blue() {
    let noise = &stand_in("noise-rgba-256")[0];
    for y in 0..256 {
        for x in 0..256 {
            let [red, _, blue, _] = at(noise, x, y);
            let [_, green, _, alpha] = at(noise, x + 37, y + 17);
            assert_eq!([green, alpha], [red, blue]);
        }
    }
}

#[test]
fn the_bayer_matrix_has_every_level_once() {
    let bayer = &stand_in("bayer")[0];
    let mut levels: Vec<u8> = (0..64).map(|index| at(bayer, index % 8, index / 8)[0]).collect();
    assert_eq!(levels[..10], [0, 128, 32, 160, 8, 136, 40, 168, 192, 64]);
    levels.sort();
    assert!(levels.into_iter().eq((0..=255).step_by(4)));
}

#[test]
fn blue_noise_is_flat_independent_and_has_little_low_frequency_energy() {
    const TILE: usize = blue_noise::TILE;
    let blue = &stand_in("blue-noise")[0];
    let white = &stand_in("noise-rgba-256")[0];
    let places = || (0..TILE * TILE).map(|index| (index % TILE, index / TILE));
    let signed = |picture: &Picture, x: usize, y: usize, channel: usize| f32::from(at(picture, x, y)[channel]) - 127.5;
    for channel in 0..4 {
        let mut counts = [0; 256];
        for (x, y) in places() {
            counts[usize::from(at(blue, x, y)[channel])] += 1;
        }
        assert_eq!(counts, [TILE * TILE / 256; 256]);

        let coarse_energy = |picture: &Picture| {
            let block = |x, y| mean((0..64).map(|index| signed(picture, x + index % 8, y + index / 8, channel)));
            mean(places().step_by(61).map(|(x, y)| block(x, y).powi(2)))
        };
        assert!(coarse_energy(blue) < 0.15 * coarse_energy(white));

        let next = (channel + 1) % 4;
        let covariance = mean(places().map(|(x, y)| signed(blue, x, y, channel) * signed(blue, x, y, next)));
        assert!(covariance.abs() < 0.05 * 74.0 * 74.0);
    }
}

fn glyph_texel(code: u8, x: usize, y: usize) -> [u8; 4] {
    at(&stand_in("font")[0], usize::from(code % 16) * 64 + x, usize::from(code / 16) * 64 + y)
}

fn covered(code: u8) -> impl Iterator<Item = (usize, usize)> {
    (0..64 * 64).map(|index| (index % 64, index / 64)).filter(move |&(x, y)| glyph_texel(code, x, y)[0] > 127)
}

#[test]
fn a_letter_is_covered_where_its_distance_is_below_a_half() {
    for index in 0..64 * 64 {
        let [coverage, _, _, distance] = glyph_texel(b'A', index % 64, index / 64);
        assert_eq!(coverage > 127, distance < 128);
    }
}

#[test]
fn a_letter_has_the_place_the_distances_and_the_gradient_of_the_real_font() {
    let (left, top) = covered(b'H').next().unwrap();
    let (right, bottom) = covered(b'H').last().unwrap();
    assert_eq!([left, right, top, bottom], [20, 43, 13, 49]);
    let is_near = |texel: [u8; 4], real: [u8; 4]| texel.iter().zip(real).all(|(ours, real)| ours.abs_diff(real) <= 4);
    assert!(is_near(glyph_texel(b'H', 5, 22), [0, 2, 127, 183]));
    assert!(is_near(glyph_texel(b'H', 58, 22), [0, 254, 127, 183]));
    assert!(is_near(glyph_texel(b'H', 23, 5), [0, 127, 2, 155]));
    assert!(is_near(glyph_texel(b'H', 23, 58), [0, 127, 254, 161]));
}

#[test]
fn only_spaces_and_invisible_codes_are_blank() {
    let blank: Vec<u8> = (0..=255).filter(|&code| covered(code).next().is_none()).collect();
    assert_eq!(blank, [32, 127, 160, 173]);
}

#[test]
fn the_sprite_moves_within_six_frames() {
    let strip = &stand_in("sprite")[0];
    for y in 0..32 {
        for x in (0..256).filter(|&x| at(strip, x, y)[3] > 0) {
            assert!(x < 240 && (3..36).contains(&(x % 40)) && (6..26).contains(&y), "{x}, {y}");
        }
    }
    let frame = |number: usize| (0..40 * 32).map(move |index| at(strip, number * 40 + index % 40, index / 40));
    assert!((0..6).all(|number| frame(number).ne(frame((number + 1) % 6))));
}

#[test]
fn surfaces_are_as_smooth_across_their_edges_as_within() {
    let names = "pebbles tiles bark rusty-metal stars wood lichen glass-cells straw corrosion pink-stone grey-stone";
    for name in names.split(' ').chain(["blotches"]) {
        let surface = &stand_in(name)[0];
        let side = surface.size[0] as usize;
        for is_turned in [false, true] {
            let texel = |line, along| if is_turned { at(surface, along, line) } else { at(surface, line, along) };
            let jump = |line| mean((0..side).map(|along| difference(texel(line - 1, along), texel(line, along))));
            let within = (1..side).step_by(17).map(jump).fold(0.0, f32::max);
            assert!(jump(side) < 1.2 * within, "{name}: {} against {within}", jump(side));
        }
    }
}

/// GL's lookup, written from the table in its specification.
fn look_up(faces: &[Picture], direction: Vec3) -> [u8; 4] {
    let Vec3 { x, y, z } = direction / direction.abs().max_element();
    let candidates = [(x, -z, -y), (-x, z, -y), (y, x, z), (-y, x, -z), (z, x, -y), (-z, -x, -y)];
    let face = candidates.iter().position(|&(major, ..)| major > 0.9999).unwrap();
    let (_, s, t) = candidates[face];
    let side = faces[face].size[0] as f32;
    let [column, row] = [s, t].map(|place| ((place + 1.0) / 2.0 * side).min(side - 1.0) as usize);
    at(&faces[face], column, row)
}

#[test]
fn the_faces_of_a_sky_meet_and_it_is_brightest_overhead() {
    for stock in table::ALL.iter().filter(|stock| stock.kind == Kind::Cube) {
        let faces = stand_in(stock.name);
        let texel = 1.0 / faces[0].size[0] as f32;
        let seen = |face: usize, across: f32, down: f32| look_up(faces, cube::direction(face, across, down));
        for face in 0..6 {
            // The mean change from the ring of texels at this depth into the face to the next ring out.
            let jump = |depth: f32| {
                let inner = texel * (depth + 0.5);
                let outer = texel * (depth - 0.5);
                let crossings = |along: f32| {
                    [(inner, outer), (1.0 - inner, 1.0 - outer)].map(|(inner, outer)| {
                        difference(seen(face, inner, along), seen(face, outer, along))
                            + difference(seen(face, along, inner), seen(face, along, outer))
                    })
                };
                mean((0..64).flat_map(|index| crossings((index as f32 + 0.4) / 64.0)))
            };
            assert!(jump(0.0) < 2.0 * jump(1.0) + 2.0, "{}, face {face}", stock.name);
        }
        assert!(look_up(faces, Vec3::Y)[1] > look_up(faces, Vec3::NEG_Y)[1], "{}", stock.name);
    }
}
