//! Sound: files in, the spectrum and wave that shaders read, WAV out, and the speaker.

mod analyser;
mod file;
mod mix;
mod speaker;
#[cfg(test)]
mod tests;
pub mod wav;

pub use analyser::{Analyser, BINS, Side};
pub use file::is_sound_file;
pub use mix::Mix;
pub use speaker::Speaker;

/// Samples a second.
pub const RATE: u32 = 44_100;

/// Left, right.
pub type Sample = [i16; 2];

/// A sound that plays round and round. It is never empty.
pub struct Track {
    samples: Vec<Sample>,
}

impl Track {
    /// None if there are no samples.
    pub fn new(samples: Vec<Sample>) -> Option<Self> {
        (!samples.is_empty()).then_some(Self { samples })
    }

    /// Cut short, or with silence after it, so that it loops when its clip does.
    pub fn with_length(mut self, samples: u64) -> Self {
        self.samples.resize(samples.max(1) as usize, [0; 2]);
        self
    }

    pub fn length(&self) -> u64 {
        self.samples.len() as u64
    }

    pub fn seconds(&self) -> f64 {
        self.length() as f64 / f64::from(RATE)
    }

    fn at(&self, position: u64) -> Sample {
        self.samples[(position % self.length()) as usize]
    }
}

impl std::fmt::Debug for Track {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} s of sound", self.seconds())
    }
}

/// The number of the sample that is heard at a time.
pub fn position_at(seconds: f64) -> u64 {
    (seconds * f64::from(RATE)).round() as u64
}

/// From -1 to 1. What is not a number is silent.
pub fn quantise(level: f32) -> i16 {
    (level.clamp(-1.0, 1.0) * f32::from(i16::MAX)).round() as i16
}
