mod cubes;
mod formats;

use super::*;
use image::{DynamicImage, ImageFormat, RgbImage};

fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn sample() -> DynamicImage {
    RgbImage::from_fn(19, 16, |x, y| [x as u8 * 8, y as u8 * 8, 99].into()).into()
}

fn decode(bytes: &[u8]) -> Result<Picture, String> {
    Picture::decode(bytes, Kind::Flat, limits::TEXTURE_MEMORY)
}

#[test]
fn every_format_gives_the_same_texels_bottom_row_first() {
    let expected: Vec<u8> = sample().flipv().into_rgba8().into_raw();
    let mut wrong_size_field = encoded(&sample(), ImageFormat::Bmp);
    wrong_size_field[2..6].fill(7);
    let mut unused_alpha = sample().into_rgba8();
    unused_alpha.pixels_mut().for_each(|pixel| pixel[3] = 0);
    let raw = [raw::header([19, 16, 1], Kind::Flat), expected.clone()].concat();
    let files = [
        encoded(&sample(), ImageFormat::Png),
        encoded(&sample(), ImageFormat::Tga),
        encoded(&sample(), ImageFormat::WebP),
        encoded(&sample(), ImageFormat::Tiff),
        encoded(&sample(), ImageFormat::Pnm),
        wrong_size_field,
        encoded(&unused_alpha.into(), ImageFormat::Bmp),
        raw,
    ];
    for file in files {
        assert_eq!(decode(&file).unwrap(), Picture { size: [19, 16, 1], texels: Texels::Bytes(expected.clone()) });
    }
    let jpeg = decode(&encoded(&sample(), ImageFormat::Jpeg)).unwrap();
    assert!(jpeg.bytes().iter().zip(&expected).all(|(found, expected)| found.abs_diff(*expected) < 12));
}

#[test]
fn raw_floats_are_told_from_bytes_by_length() {
    let floats = vec![0.5, -1.0, 1e9, 0.0, 1.0, 2.0, 3.0, 4.0];
    let file = [raw::header([1, 1, 2], Kind::Volume), bytemuck::cast_slice(&floats).to_vec()].concat();
    assert_eq!(Picture::decode(&file, Kind::Volume, 1000).unwrap().texels, Texels::Floats(floats));
    assert_eq!(decode(&file).unwrap_err(), "it holds a 3D texture, not a 2D texture");
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    let raw = [raw::header([4, 4, 1], Kind::Flat), vec![0; 64]].concat();
    let formats = [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Jpeg].map(|format| encoded(&sample(), format));
    for file in formats.into_iter().chain([raw]) {
        for length in 0..file.len() - 8 {
            crate::testing::fuzz::texture(&file[..length]);
            assert!(decode(&file[..length]).is_err(), "{length} of {}", file.len());
        }
    }
}

#[test]
fn noise_has_glmans_strength_is_127_on_the_lattice_and_tiles() {
    for (kind, deviations) in [(Kind::Volume, [16.7, 8.1, 4.3, 1.9]), (Kind::Flat, [19.0, 6.1, 3.5, 1.8])] {
        let picture = noise::generate(kind, 64);
        for (channel, wanted) in deviations.into_iter().enumerate() {
            let values: Vec<f64> = picture.bytes().iter().skip(channel).step_by(4).map(|&byte| byte.into()).collect();
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            let deviation =
                (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt();
            assert!((deviation / wanted - 1.0_f64).abs() < 0.05, "{kind:?} channel {channel}: {deviation}");
            assert!([0, 16, 16 * 64 + 32].iter().all(|&at| values[at] == 127.0));
            let steepest =
                |from: usize, to: usize| values.chunks(64).map(|row| (row[from] - row[to]).abs()).fold(0.0, f64::max);
            assert!(steepest(63, 0) <= (0..63).map(|x| steepest(x, x + 1)).fold(0.0, f64::max));
        }
    }
}
