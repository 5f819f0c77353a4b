//! How the pixels of an export are laid out in memory.

use crate::picture::Kind;

/// The pixels that encoders are given. Rows run from the top.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    /// The layers of a 3D texture are stacked, the last on top.
    pub size: [u32; 3],
    pub kind: Kind,
    pub is_float: bool,
    /// 3 or 4; floats always have 4.
    pub channels: usize,
    /// Alpha is replaced by 1.
    pub is_opaque: bool,
}

impl Layout {
    pub fn pixel_bytes(&self) -> usize {
        self.channels * if self.is_float { 4 } else { 1 }
    }

    pub fn row_bytes(&self) -> usize {
        self.size[0] as usize * self.pixel_bytes()
    }

    pub fn rows(&self) -> usize {
        self.size[1] as usize * self.size[2] as usize
    }

    pub fn picture_bytes(&self) -> usize {
        self.row_bytes() * self.rows()
    }

    /// Copies RGBA pixels to the start of `row`, and returns how many bytes they made.
    pub fn convert(&self, rgba: &[u8], row: &mut [u8]) -> usize {
        let row = &mut row[..rgba.len() / 4 * self.channels];
        match (self.channels, self.is_opaque, self.is_float) {
            (3, _, _) => drop_alpha(rgba, row),
            (_, true, true) => fill_float_alpha(rgba, row),
            (_, true, false) => fill_alpha(rgba, row),
            (_, false, _) => row.copy_from_slice(rgba),
        }
        row.len()
    }
}

fn fill_alpha(source: &[u8], target: &mut [u8]) {
    for (source, target) in source.as_chunks::<4>().0.iter().zip(target.as_chunks_mut::<4>().0) {
        *target = (u32::from_le_bytes(*source) | 0xff00_0000).to_le_bytes();
    }
}

fn fill_float_alpha(source: &[u8], target: &mut [u8]) {
    target.copy_from_slice(source);
    for pixel in target.as_chunks_mut::<16>().0 {
        pixel[12..].copy_from_slice(&1.0_f32.to_ne_bytes());
    }
}

/// Four pixels at a time, in overlapping words, is over twice as fast as one at a time.
fn drop_alpha(rgba: &[u8], rgb: &mut [u8]) {
    let ((sources, last_sources), (targets, last_targets)) = (rgba.as_chunks::<16>(), rgb.as_chunks_mut::<12>());
    for (source, target) in sources.iter().zip(targets) {
        target[..4].copy_from_slice(&source[..4]);
        target[3..7].copy_from_slice(&source[4..8]);
        target[6..10].copy_from_slice(&source[8..12]);
        target[9..].copy_from_slice(&source[12..15]);
    }
    last_sources
        .chunks(4)
        .zip(last_targets.chunks_mut(3))
        .for_each(|(source, target)| target.copy_from_slice(&source[..3]));
}
