//! Texel data: image files, raw files, noise and clips.

pub mod clip;
pub mod ffmpeg;
mod format;
mod image_file;
pub mod noise;
pub mod raw;
#[cfg(test)]
mod tests;

pub use format::{Filter, Format, Kind, Sampling, Wrap};

use crate::limits;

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
    /// Decodes by content, whatever the file's name claims. Refuses before allocating more than `budget` bytes.
    pub fn decode(bytes: &[u8], kind: Kind, budget: u64) -> Result<Self, String> {
        if bytes.is_empty() {
            return Err("it is empty".into());
        }
        match image_file::recognise(bytes) {
            Some(format) if kind != Kind::Volume && !raw::is_exact(bytes, kind) => {
                image_file::decode(bytes, format, budget)
            }
            _ => raw::decode(bytes, kind, budget),
        }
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
