//! The TIFF layouts that the `image` crate refuses: palettes, grey with alpha, grey floats, half floats and odd depths.
//!
//! Compression works on bytes, whatever they mean. So the crate is shown a copy that claims to be 8-bit grey, with a
//! pixel for each stored byte, and the samples are read from what it unpacks.

use super::directory::{Directory, Tag, unsigned};
use crate::picture::{ensure_memory, image_file};
use exr::prelude::f16;
use image::{DynamicImage, ImageFormat, Rgba32FImage, RgbaImage};
use std::io::Cursor;

pub struct Layout {
    size: [u32; 2],
    /// The pixels across a tile, or across the picture. Prediction starts afresh after so many.
    run: usize,
    channels: usize,
    bits: usize,
    number: Number,
    color: Color,
    predictor: Predictor,
    is_big_endian: bool,
}

#[derive(Clone, Copy)]
enum Number {
    Unsigned,
    Signed,
    Float,
}

enum Color {
    Grey,
    InvertedGrey,
    Rgb,
    /// All the reds, then the greens, then the blues.
    Palette(Vec<u64>),
}

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    /// Each sample is stored less the one to its left.
    Samples,
    /// A run holds every sample's highest byte, then the next and so on, each less the one to its left.
    Bytes,
}

impl Layout {
    /// None for a layout that cannot be read this way either.
    pub fn of(page: &Directory<'_>, size: [u32; 2]) -> Option<Self> {
        let small = |tag, default| u16::try_from(page.value(tag).unwrap_or(default)).ok().map(usize::from);
        let bits = small(Tag::BitsPerSample, 1)?;
        let channels = small(Tag::SamplesPerPixel, 1)?;
        let run = small(Tag::TileWidth, size[0].into()).filter(|&run| run > 0)?;
        let number = match (small(Tag::SampleFormat, 1)?, bits) {
            (1, 1..=16 | 24 | 32) => Number::Unsigned,
            (2, 8 | 16 | 32) => Number::Signed,
            (3, 16 | 32 | 64) => Number::Float,
            _ => return None,
        };
        let color = match (page.value(Tag::Photometric)?, channels) {
            (0, 1 | 2) => Color::InvertedGrey,
            (1, 1 | 2) => Color::Grey,
            (2, 3 | 4) => Color::Rgb,
            (3, 1 | 2) if bits <= 16 => Color::Palette(page.values(Tag::Palette).take(3 << bits).collect()),
            _ => return None,
        };
        let predictor = match (small(Tag::Predictor, 1)?, bits % 8) {
            (1, _) => Predictor::None,
            (2, 0) => Predictor::Samples,
            (3, 0) => Predictor::Bytes,
            _ => return None,
        };
        let lacks_colors = matches!(&color, Color::Palette(palette) if palette.len() < 3 << bits);
        let is_planar = channels > 1 && page.value(Tag::Planar) == Some(2);
        // None, LZW, Deflate under both its numbers, and PackBits.
        let packs_bytes = matches!(small(Tag::Compression, 1)?, 1 | 5 | 8 | 32946 | 32773);
        let is_readable = packs_bytes && !is_planar && !lacks_colors;
        let is_big_endian = page.is_big_endian();
        is_readable.then_some(Self { size, run, channels, bits, number, color, predictor, is_big_endian })
    }

    pub fn decode(&self, file: &[u8], page: &Directory<'_>) -> Result<DynamicImage, String> {
        let explain = |error| image_file::explain(ImageFormat::Tiff, &error);
        let [width, height] = self.size;
        let run_length = (self.run * self.channels * self.bits).div_ceil(8);
        let row_length = (width as usize).div_ceil(self.run) * run_length;
        let texel_bytes = if self.bits > 8 { 16 } else { 4 };
        let unpacked_length = row_length as u64 * u64::from(height);
        ensure_memory(file.len() as u64 + 2 * unpacked_length + u64::from(width) * u64::from(height) * texel_bytes)?;

        let disguised = as_grey_bytes(file, page, row_length as u32, run_length as u32);
        let mut cursor = Cursor::new(disguised.as_slice());
        let mut decoder = image_file::open(&mut cursor, ImageFormat::Tiff).map_err(explain)?;
        if decoder.total_bytes() != unpacked_length {
            return Err("this TIFF image is damaged: its tags contradict each other".into());
        }
        let orientation = decoder.orientation().map_err(explain)?;
        let mut unpacked = DynamicImage::from_decoder(decoder).map_err(explain)?.into_bytes();

        let pixels = unpacked.chunks_mut(row_length).flat_map(|row| {
            let samples: Vec<u64> = row.chunks_mut(run_length).flat_map(|run| self.samples(run)).collect();
            (0..width as usize).map(move |x| self.rgba(&samples[x * self.channels..][..self.channels]))
        });
        let mut image: DynamicImage = if self.bits > 8 {
            let mut image = Rgba32FImage::new(width, height);
            image.pixels_mut().zip(pixels).for_each(|(pixel, rgba)| pixel.0 = rgba);
            image.into()
        } else {
            let mut image = RgbaImage::new(width, height);
            let to_byte = |value: f32| (value * 255.0).round() as u8;
            image.pixels_mut().zip(pixels).for_each(|(pixel, rgba)| pixel.0 = rgba.map(to_byte));
            image.into()
        };
        image.apply_orientation(orientation);
        Ok(image)
    }

    /// The bits of each sample of one run.
    fn samples(&self, run: &mut [u8]) -> Vec<u64> {
        let count = self.run * self.channels;
        if self.predictor == Predictor::Bytes {
            for index in self.channels..run.len() {
                run[index] = run[index].wrapping_add(run[index - self.channels]);
            }
            let gather = |index| run[index..].iter().step_by(count).fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            return (0..count).map(gather).collect();
        }
        if !self.bits.is_multiple_of(8) {
            let append = |sum, bit: usize| sum << 1 | u64::from(run[bit / 8] >> (7 - bit % 8) & 1);
            return (0..count).map(|index| (index * self.bits..(index + 1) * self.bits).fold(0, append)).collect();
        }
        let mut samples: Vec<u64> =
            run.chunks(self.bits / 8).map(|bytes| unsigned(bytes, self.is_big_endian)).collect();
        if self.predictor == Predictor::Samples {
            for index in self.channels..count {
                samples[index] = samples[index].wrapping_add(samples[index - self.channels]) & self.largest();
            }
        }
        samples
    }

    fn largest(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    fn value(&self, sample: u64) -> f32 {
        match (self.number, self.bits) {
            (Number::Unsigned, _) => sample as f32 / self.largest() as f32,
            // The lowest value is black, as it is in a viewer.
            (Number::Signed, _) => (sample ^ 1 << (self.bits - 1)) as f32 / self.largest() as f32,
            (Number::Float, 16) => f16::from_bits(sample as u16).to_f32(),
            (Number::Float, 32) => f32::from_bits(sample as u32),
            (Number::Float, _) => f64::from_bits(sample) as f32,
        }
    }

    fn rgba(&self, pixel: &[u64]) -> [f32; 4] {
        let [red, green, blue] = [0, 1, 2].map(|channel| match &self.color {
            Color::Grey => self.value(pixel[0]),
            Color::InvertedGrey => 1.0 - self.value(pixel[0]),
            Color::Rgb => self.value(pixel[channel]),
            Color::Palette(palette) => palette[(channel << self.bits) + pixel[0] as usize] as f32 / 65535.0,
        });
        let alpha = match *pixel {
            [_, alpha] | [_, _, _, alpha] => self.value(alpha),
            _ => 1.0,
        };
        [red, green, blue, alpha]
    }
}

fn as_grey_bytes(file: &[u8], page: &Directory<'_>, row_length: u32, run_length: u32) -> Vec<u8> {
    let mut copy = file.to_vec();
    for (tag, value) in
        [(Tag::Width, row_length), (Tag::TileWidth, run_length), (Tag::BitsPerSample, 8), (Tag::Photometric, 1)]
    {
        page.overwrite(&mut copy, tag, value);
    }
    for tag in [Tag::SamplesPerPixel, Tag::ExtraSamples, Tag::SampleFormat, Tag::Predictor, Tag::Palette] {
        page.remove(&mut copy, tag);
    }
    copy
}
