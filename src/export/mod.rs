//! Frames to files: drawn in tiles, read back through a ring of buffers, and encoded on other threads.

mod destination;
mod encoders;
mod job;
mod mixdown;
mod readback;
mod still;
mod sweep;
mod tiles;
mod video;

pub use destination::Destination;
pub use job::Job;
pub use sweep::{Sweep, parse_frames};

use std::ops::Range;

#[derive(Debug, Clone)]
pub struct Request {
    pub destination: Destination,
    pub size: [u32; 2],
    /// Never empty.
    pub frames: Range<u64>,
    pub fps: f64,
    pub supersample: u32,
    /// In each pixel, for geometry that is drawn to the screen.
    pub samples: u32,
    pub alpha: bool,
    /// Saves the texture of this name or unit number instead of the screen.
    pub unit: Option<String>,
    /// A sound file gets all of the scene's sound, whatever the frames.
    pub takes_whole_sound: bool,
    pub sweeps: Vec<Sweep>,
    pub skip_existing: bool,
    /// The longest side of a tile, to use instead of our own choice.
    pub tile: Option<u32>,
}

impl Request {
    pub fn new(destination: Destination, size: [u32; 2], frames: Range<u64>, fps: f64) -> Self {
        Self {
            destination,
            size,
            frames,
            fps,
            supersample: 1,
            samples: 1,
            alpha: false,
            unit: None,
            takes_whole_sound: false,
            sweeps: Vec::new(),
            skip_existing: false,
            tile: None,
        }
    }
}

/// The pixels that encoders are given. Rows run from the top.
#[derive(Debug, Clone, Copy)]
struct Layout {
    /// The layers of a 3D texture are stacked, the last on top.
    size: [u32; 3],
    kind: crate::picture::Kind,
    is_float: bool,
    /// 3 or 4; floats always have 4.
    channels: usize,
    /// Alpha is replaced by 1.
    is_opaque: bool,
}

impl Layout {
    fn pixel_bytes(&self) -> usize {
        self.channels * if self.is_float { 4 } else { 1 }
    }

    fn row_bytes(&self) -> usize {
        self.size[0] as usize * self.pixel_bytes()
    }

    fn picture_bytes(&self) -> usize {
        self.row_bytes() * self.size[1] as usize * self.size[2] as usize
    }
}
