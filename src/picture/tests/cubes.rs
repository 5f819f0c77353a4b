//! Cube maps from one file. `tests/cli/pictures.rs` holds their orientation against GL's.

use super::encoded;
use super::formats::dds;
use crate::base::limits;
use crate::picture::{Contents, Omission, Picture, cube};
use dds::header::{Dx10Header, DxgiFormat};
use image::{ImageFormat, Rgb32FImage, RgbImage};
use std::f32::consts::{PI, TAU};

fn decode(bytes: &[u8]) -> Result<Contents, String> {
    cube::decode(bytes, false, limits::TEXTURE_MEMORY)
}

fn panorama(width: u32, value: impl Fn(u32, u32) -> f32) -> Contents {
    let image = Rgb32FImage::from_fn(width, width / 2, |x, y| [value(x, y); 3].into());
    decode(&encoded(&image.into(), ImageFormat::Tiff)).unwrap()
}

fn reds(face: &Picture) -> Vec<f32> {
    bytemuck::cast_slice::<u8, f32>(face.bytes()).iter().step_by(4).copied().collect()
}

/// The integral over the sphere.
fn energy(contents: &Contents) -> f32 {
    let side = contents.faces[0].size[0] as usize;
    let step = 2.0 / side as f32;
    let solid_angle = |index: usize| {
        let [s, t] = [index % side, index / side].map(|texel| (texel as f32 + 0.5) * step - 1.0);
        step * step / (1.0 + s * s + t * t).powf(1.5)
    };
    let texels = contents.faces.iter().flat_map(|face| reds(face).into_iter().enumerate());
    texels.map(|(index, value)| value * solid_angle(index)).sum()
}

#[test]
fn a_sun_of_one_texel_keeps_its_energy_at_the_seam_the_poles_and_between() {
    for sun in [(0, 32), (127, 30), (16, 19), (50, 31), (77, 10), (5, 3), (90, 61), (40, 1)] {
        let contents = panorama(128, |x, y| if (x, y) == sun { 50_000.0 } else { 0.0 });
        let height_at = |row: u32| (row as f32 / 64.0 * PI).cos();
        let expected = 50_000.0 * TAU / 128.0 * (height_at(sun.1) - height_at(sun.1 + 1));
        assert!((energy(&contents) / expected - 1.0).abs() < 0.06, "{sun:?}: {} for {expected}", energy(&contents));
    }
}

#[test]
fn stripes_too_fine_for_the_pole_become_grey() {
    let top = reds(&panorama(256, |x, _| (x % 2) as f32).faces[2]);
    for row in 28..36 {
        assert!(top[row * 64..][28..36].iter().all(|value| (value - 0.5).abs() < 0.06), "row {row}");
    }
}

#[test]
fn the_edges_of_a_panorama_are_blended_as_any_two_columns_are() {
    let at_seam = reds(&panorama(64, |x, _| f32::from(x == 0)).faces[5]);
    let in_front = reds(&panorama(64, |x, _| f32::from(x == 32)).faces[4]);
    assert!(at_seam.iter().zip(&in_front).all(|(seam, front)| (seam - front).abs() < 1e-4));
    assert!(at_seam.iter().any(|&value| value > 0.5));
}

#[test]
fn an_infinite_sun_makes_no_nan() {
    let contents = panorama(32, |x, y| if (x, y) == (9, 5) { f32::INFINITY } else { 1.0 });
    assert_eq!(energy(&contents), f32::INFINITY);
}

#[test]
fn other_shapes_are_refused_and_a_photograph_is_noticed() {
    let photograph = |width, height| {
        let image = RgbImage::from_fn(width, height, |x, y| [x as u8 * 4, y as u8 * 4, 0].into());
        decode(&encoded(&image.into(), ImageFormat::Png))
    };
    assert!(photograph(16, 16).unwrap_err().starts_with("it is 16x16, and a cube map in one picture must be"));
    assert_eq!(photograph(64, 48).unwrap().omissions, [Omission::CrossCorners]);
    let oblong = dds(Dx10Header::new_cube_map(2, 1, DxgiFormat::R8_UNORM), &[0; 12]);
    assert!(decode(&oblong).unwrap_err().contains("must be squares"));
    for width in 1..14 {
        for height in 1..14 {
            let Ok(contents) = photograph(width, height) else { continue };
            let side = contents.faces[0].size[0];
            assert!(side > 0 && contents.faces.iter().filter(|face| face.size == [side, side, 1]).count() == 6);
        }
    }
}
