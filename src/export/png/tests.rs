use super::*;
use crate::export::Layout;
use crate::export::bands::{Band, Queued};
use crate::picture::Kind;
use crate::testing::seeded;
use proptest::prelude::*;
use std::sync::mpsc::channel;

fn encode(pixels: &[u8], width: u32, channels: usize, rows_in_a_band: usize) -> Vec<u8> {
    let height = (pixels.len() / channels) as u32 / width;
    let layout = Layout { size: [width, height, 1], kind: Kind::Flat, is_float: false, channels, is_opaque: false };
    let (sender, receiver) = channel();
    for bytes in pixels.chunks(layout.row_bytes() * rows_in_a_band) {
        let bottom_up = bytes.chunks(layout.row_bytes()).rev().flat_map(|row| row.chunks(channels));
        let rgba: Vec<u8> = bottom_up.flat_map(|pixel| [pixel[0], pixel[1], pixel[2], pixel[channels - 1]]).collect();
        let band = Band { tiles: vec![rgba.into()], rows: bytes.len() / layout.row_bytes() };
        sender.send(Queued { band, freed: channel().0 }).unwrap();
    }
    let mut file = Vec::new();
    write(Rows::new(0, layout, receiver), &mut file).unwrap();
    file
}

fn decode(file: &[u8]) -> Vec<u8> {
    let mut decoder = png::Decoder::new(io::Cursor::new(file));
    decoder.ignore_checksums(false);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    reader.finish().unwrap();
    pixels
}

/// Stretches of a length, in which each byte is noise under a mask.
fn picture(stretches: &[(usize, u8)], length: usize) -> Vec<u8> {
    let masks = stretches.iter().cycle().flat_map(|&(length, mask)| std::iter::repeat_n(mask, length));
    masks
        .take(length)
        .zip(0_u64..)
        .map(|(mask, at)| mask & (at.wrapping_mul(at).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8)
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn another_decoder_reads_the_same_pixels(
        stretches in proptest::collection::vec((1..3000_usize, proptest::sample::select(vec![0, 0, 1, 7, 255])), 1..6),
        (width, height, channels) in (1..400_u32, 1..30_usize, 3..=4_usize),
    ) {
        let pixels = picture(&stretches, width as usize * height * channels);
        let file = encode(&pixels, width, channels, height);
        prop_assert!(decode(&file) == pixels);
        prop_assert!(encode(&pixels, width, channels, 3) == file);
    }
}

#[test]
fn several_strips_join_and_neither_a_blank_nor_noise_is_large() {
    const LENGTH: usize = 700 * 600 * 3;
    for (stretches, most) in
        [(&[(1, 0)][..], LENGTH / 150), (&[(1, 255)], LENGTH * 51 / 50), (&[(600, 0), (11_688, 255)], LENGTH * 5 / 3)]
    {
        let pixels = picture(stretches, LENGTH);
        let file = encode(&pixels, 700, 3, 100);
        assert!(decode(&file) == pixels && file.len() < most, "{stretches:?}: {}", file.len());
    }
}

#[test]
fn a_run_of_any_length_is_whole() {
    for groups in 1..270 {
        let mut pixels = vec![0; 3 * (11 * groups + 20)];
        pixels[0] = 9;
        assert!(decode(&encode(&pixels, pixels.len() as u32 / 3, 3, 1)) == pixels, "{groups}");
    }
}
