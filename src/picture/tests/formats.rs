//! The formats with floats, levels, layers or pages.

use super::{encoded, sample};
use crate::base::limits;
use crate::picture::{Contents, Kind, Omission, Picture, Texels};
use crate::testing::{self, Folder, seeded};
use dds::header::{Dx10Header, DxgiFormat, Header};
use image::{DynamicImage, ImageFormat, Rgb32FImage};
use proptest::prelude::*;
use std::sync::LazyLock;

fn decode(bytes: &[u8], kind: Kind) -> Result<Contents, String> {
    Contents::decode(bytes, kind, limits::TEXTURE_MEMORY)
}

fn texels(bytes: &[u8]) -> Texels {
    decode(bytes, Kind::Flat).unwrap().faces[0].texels.clone()
}

pub fn dds(header: impl Into<Header>, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    header.into().write(&mut file).unwrap();
    [&file, data].concat()
}

/// An uncompressed little-endian TIFF whose pages, one row high, share `row` and `tags`.
fn tiff(width: u16, tags: &[(u16, &[u16])], row: &[u8], pages: u32) -> Vec<u8> {
    let basics: [(u16, &[u16]); 4] = [(256, &[width]), (257, &[1]), (273, &[8]), (279, &[row.len() as u16])];
    let mut file = [b"II*\0\0\0\0\0", row].concat();
    let mut entries = Vec::new();
    for (tag, values) in basics.iter().chain(tags) {
        let field = if let [value] = values { u32::from(*value) } else { file.len() as u32 };
        file.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        entries.extend([u32::from(*tag) | 3 << 16, values.len() as u32, field].map(u32::to_le_bytes).concat());
    }
    let mut pointer = 4;
    for _ in 0..pages {
        let start = file.len() as u32;
        file[pointer..pointer + 4].copy_from_slice(&start.to_le_bytes());
        file.extend([&(entries.len() as u16 / 12).to_le_bytes(), entries.as_slice(), &[0; 4]].concat());
        pointer = file.len() - 4;
    }
    file
}

fn palette_tiff() -> Vec<u8> {
    let palette = [0, 65535, 0, 0, 0, 0, 65535, 0, 0, 0, 0, 65535];
    tiff(3, &[(258, &[2]), (262, &[3]), (320, &palette)], &[0b0110_1100], 1)
}

/// 2.5 and -4 are 0x4020_0000 and 0xC080_0000, here sorted into planes of bytes and differenced.
fn predicted_float_tiff() -> Vec<u8> {
    tiff(2, &[(258, &[32]), (262, &[1]), (317, &[3]), (339, &[3])], &[0x40, 0x80, 0x60, 0x60, 0x80, 0, 0, 0], 1)
}

fn pfm() -> Vec<u8> {
    [b"Pf\n1 2\n1.0\n".as_slice(), &2.5_f32.to_be_bytes(), &(-4_f32).to_be_bytes()].concat()
}

/// 2x2, whose top row is 1 and bottom row 2, with a level of 3.
fn mipped_dds() -> Vec<u8> {
    let header = Header::from(Dx10Header::new_image(2, 2, DxgiFormat::R8_UNORM)).with_mipmaps();
    dds(header, &[1, 1, 2, 2, 3])
}

#[test]
fn floats_and_sixteen_bits_stay_floats() {
    let bright = Rgb32FImage::from_fn(1, 2, |_, y| [1000.0 * y as f32, 512.0, 8.0].into());
    let expected = Texels::Floats(vec![1000.0, 512.0, 8.0, 1.0, 0.0, 512.0, 8.0, 1.0]);
    let radiance = encoded(&bright.clone().into(), ImageFormat::Hdr);
    let other_writer = [b"#?RGBE", &radiance[b"#?RADIANCE".len()..]].concat();
    let header = Dx10Header::new_image(1, 2, DxgiFormat::R32G32B32_FLOAT);
    let surface = dds(header, bytemuck::cast_slice(bright.as_raw()));
    for file in [radiance, other_writer, surface, encoded(&bright.into(), ImageFormat::Tiff)] {
        assert_eq!(texels(&file), expected);
    }
    for file in [pfm(), predicted_float_tiff()] {
        assert_eq!(texels(&file), Texels::Floats(vec![2.5, 2.5, 2.5, 1.0, -4.0, -4.0, -4.0, 1.0]));
    }
    let faint = 1.0 / 65535.0;
    for file in [b"P5 1 1 65535\n\0\x01".to_vec(), tiff(1, &[(258, &[16]), (262, &[1])], &[1, 0], 1)] {
        assert_eq!(texels(&file), Texels::Floats(vec![faint, faint, faint, 1.0]));
    }
}

#[test]
fn tiff_palettes_and_both_kinds_of_alpha() {
    assert_eq!(texels(&palette_tiff()), Texels::Bytes(vec![255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255]));
    for (alpha_kind, grey) in [(1, 100), (2, 20)] {
        let file = tiff(1, &[(258, &[8]), (262, &[1]), (277, &[2]), (338, &[alpha_kind])], &[20, 51], 1);
        assert_eq!(texels(&file), Texels::Bytes(vec![grey, grey, grey, 51]));
    }
}

#[test]
fn a_dds_file_gives_its_blocks_levels_and_slices() {
    let reds = |picture: &Picture| picture.bytes().iter().step_by(4).copied().collect::<Vec<u8>>();
    // Red and blue, with blue chosen for the bottom row.
    let block = dds(Dx10Header::new_image(4, 4, DxgiFormat::BC1_UNORM), &[0, 0xF8, 0x1F, 0, 0, 0, 0, 0x55]);
    assert_eq!(texels(&block), Texels::Bytes([[0, 0, 255, 255].repeat(4), [255, 0, 0, 255].repeat(12)].concat()));
    let mipped = decode(&mipped_dds(), Kind::Flat).unwrap();
    assert_eq!([reds(&mipped.faces[0]), reds(&mipped.levels[0])], [vec![2, 2, 1, 1], vec![3]]);
    let volume = dds(Dx10Header::new_volume(1, 2, 3, DxgiFormat::R8_UNORM), &[1, 2, 3, 4, 5, 6]);
    assert_eq!(reds(&decode(&volume, Kind::Volume).unwrap().faces[0]), [2, 1, 4, 3, 6, 5]);
    assert_eq!(decode(&volume, Kind::Flat).unwrap_err(), "it holds a 3D texture, not a 2D texture");
}

#[test]
fn what_is_left_out_is_listed_and_nothing_else_is() {
    let grey: [(u16, &[u16]); 2] = [(258, &[8]), (262, &[1])];
    let thumbnails = [grey[0], grey[1], (254, &[1])];
    let layers = Dx10Header::new_image(1, 1, DxgiFormat::R8_UNORM).with_array_size(2);
    let cases = [
        (tiff(1, &grey, &[9], 2), Some(Omission::Further("page"))),
        (tiff(1, &thumbnails, &[9], 2), None),
        (b"P5 1 1 255\nxP5 1 1 255\ny".to_vec(), Some(Omission::Further("picture"))),
        (b"P5 2 1 255\nP5\n".to_vec(), None),
        (dds(layers, &[1, 2]), Some(Omission::Further("array layer"))),
        (dds(Dx10Header::new_cube_map(1, 1, DxgiFormat::R8_UNORM), &[0; 6]), Some(Omission::CubeFaces)),
        (mipped_dds(), None),
    ];
    for (file, omission) in cases {
        assert_eq!(decode(&file, Kind::Flat).unwrap().omissions, Vec::from_iter(omission));
    }
}

#[test]
fn a_warning_outlives_the_decoding_that_found_it() {
    let folder = Folder::new(&[("s.glib", "Texture2D 5 two.pgm\nTeapot"), ("two.pgm", "P5 1 1 255\nxP5 1 1 255\ny")]);
    let mut files = crate::files::Files::default();
    for _ in 0..2 {
        let loaded = crate::scene::load(&folder.path("s.glib"), &Default::default(), &mut files);
        assert!(testing::text(&loaded.report).contains("`two.pgm` has more than one picture"));
    }
}

#[test]
fn a_raw_texture_whose_width_spells_a_signature_is_still_raw() {
    let width = u32::from(u16::from_le_bytes(*b"P5"));
    let file = [crate::picture::raw::header([width, 1, 1], Kind::Flat), vec![7; width as usize * 4 + 2]].concat();
    assert_eq!(texels(&file), Texels::Bytes(vec![7; width as usize * 4]));
}

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let floats = DynamicImage::from(sample().into_rgb32f());
    let cube = dds(Header::from(Dx10Header::new_cube_map(4, 4, DxgiFormat::BC7_UNORM)).with_mipmaps(), &[64; 288]);
    let mut files = vec![palette_tiff(), predicted_float_tiff(), pfm(), mipped_dds(), cube];
    files.extend([ImageFormat::WebP, ImageFormat::Tiff, ImageFormat::Pnm].map(|format| encoded(&sample(), format)));
    files.push(encoded(&floats, ImageFormat::Hdr));
    files
});

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    for (number, file) in FILES.iter().enumerate() {
        // A TIFF can do without its last pointer.
        for length in 0..file.len() - 4 {
            let is_refused = decode(&file[..length], Kind::Flat).is_err();
            assert!(is_refused, "file {number}: {length} of {}", file.len());
        }
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn a_damaged_file_gives_an_error_or_whole_pictures(
        file in any::<prop::sample::Index>(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..9_u8, any::<u8>()]), 1..5),
    ) {
        let mut bytes = file.get(&FILES).clone();
        for (place, value) in changes {
            *place.get_mut(&mut bytes) = value;
        }
        let outcomes = [
            Contents::decode(&bytes, Kind::Flat, 1 << 20),
            Contents::decode(&bytes, Kind::Volume, 1 << 20),
            crate::picture::cube::decode(&bytes, false, 1 << 20),
        ];
        for outcome in outcomes {
            match outcome {
                Err(cause) => prop_assert!(!cause.contains("broke its decoder")),
                Ok(contents) => {
                    for picture in contents.faces.iter().chain(&contents.levels) {
                        let length = picture.size.iter().product::<u32>() * if picture.is_float() { 16 } else { 4 };
                        prop_assert_eq!(picture.bytes().len(), length as usize);
                    }
                }
            }
        }
    }
}
