//! Frames to files: drawn in tiles, read back through pixel buffers, and encoded on other threads.

mod bands;
mod destination;
mod encoders;
mod job;
mod layout;
mod mixdown;
mod pipe;
mod png;
mod readback;
mod request;
mod still;
mod sweep;
mod tiles;
mod video;

pub use destination::Destination;
pub use job::Job;
pub use request::{Quality, Request};
pub use sweep::{Sweep, parse_frames};

use layout::Layout;
