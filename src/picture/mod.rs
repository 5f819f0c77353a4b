//! Texel data: image files, raw files, cube maps, noise and clips.

pub mod card;
pub mod clip;
mod contents;
pub mod cube;
mod dds_file;
mod decoding;
mod exr_file;
pub mod ffmpeg;
mod format;
mod image_file;
pub mod noise;
mod omission;
mod pfm;
pub mod raw;
mod signature;
#[cfg(test)]
mod tests;
mod tiff;
mod volume_file;

pub use contents::Contents;
pub use format::{Filter, Format, Kind, Sampling, Wrap};
pub use omission::Omission;

use crate::base::limits;
use std::sync::Arc;

/// RGBA texels, bottom row first.
#[derive(Debug, Clone, PartialEq)]
pub struct Picture {
    pub size: [u32; 3],
    pub texels: Texels,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Texels {
    Bytes(Vec<u8>),
    Floats(Vec<f32>),
}

impl Picture {
    /// The first picture of a file, as [`Contents::decode`] reads it.
    pub fn decode(bytes: &[u8], kind: Kind, budget: u64) -> Result<Self, String> {
        let mut contents = Contents::decode(bytes, kind, budget)?;
        Ok(Arc::unwrap_or_clone(contents.faces.swap_remove(0)))
    }

    pub fn bytes(&self) -> &[u8] {
        match &self.texels {
            Texels::Bytes(bytes) => bytes,
            Texels::Floats(floats) => bytemuck::cast_slice(floats),
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self.texels, Texels::Floats(_))
    }

    pub fn flipped_if(self, flip: bool) -> Self {
        if flip { self.flipped() } else { self }
    }

    /// Turns each layer upside down.
    pub fn flipped(mut self) -> Self {
        let bytes: &mut [u8] = match &mut self.texels {
            Texels::Bytes(bytes) => bytes,
            Texels::Floats(floats) => bytemuck::cast_slice_mut(floats),
        };
        let layer_length = bytes.len() / self.size[2] as usize;
        for layer in bytes.chunks_mut(layer_length) {
            let mut rows = layer.chunks_mut(layer_length / self.size[1] as usize);
            while let (Some(low), Some(high)) = (rows.next(), rows.next_back()) {
                low.swap_with_slice(high);
            }
        }
        self
    }
}

/// Checks a size that a file claims against the limits.
fn admit(size: [u32; 3], kind: Kind, texel_bytes: u64, budget: u64) -> Result<(), String> {
    let shown = kind.describe_size(size);
    if size.iter().any(|&side| side == 0 || side > kind.longest_side()) {
        return Err(format!("its header says {shown}, and the limit for a side is 1 to {}", kind.longest_side()));
    }
    let needed = size.iter().map(|&side| u64::from(side)).product::<u64>() * texel_bytes;
    if needed > budget {
        let (needed, limit) = (limits::mebibytes(needed), limits::mebibytes(limits::TEXTURE_MEMORY));
        return Err(format!(
            "at {shown} it needs {needed}, which takes the scene's textures past the limit of {limit}"
        ));
    }
    Ok(())
}

/// Asks for the memory that a decoder is about to take, since its own failure to get it would end the process.
fn ensure_memory(bytes: u64) -> Result<(), String> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(usize::try_from(bytes).unwrap_or(usize::MAX));
    std::hint::black_box(&trial);
    outcome.map_err(|_| format!("out of memory: decoding it takes {}", limits::mebibytes(bytes)))
}

/// The error for a file that is too short for the size that it claims.
fn cut_short(format_name: &str, [width, height]: [u32; 2], length: usize) -> String {
    format!("this {format_name} image is cut short: its header says {width}x{height}, and it has {length} bytes")
}
