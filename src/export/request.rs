//! What an export is to make.

use super::{Destination, Sweep};
use std::ops::Range;

/// How hard a video's encoder works.
#[derive(Debug, Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Quality {
    /// The quickest, for previews
    Draft,
    #[default]
    Good,
    /// Slower, and closer to the rendered frames
    Best,
}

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
    /// None if the user did not say.
    pub quality: Option<Quality>,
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
            quality: None,
            unit: None,
            takes_whole_sound: false,
            sweeps: Vec::new(),
            skip_existing: false,
            tile: None,
        }
    }
}
