//! Moving pictures: numbered image files and video, decoded on a thread of their own.

mod decoder;
mod packets;
mod recognise;
#[cfg(test)]
mod tests;
mod timeline;
mod video;

pub use recognise::{Motion, recognise};

use super::{Kind, Omission, Picture, card};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use video::{Playback, Video};

#[derive(Debug)]
pub struct Clip {
    pub size: [u32; 2],
    pub is_float: bool,
    pub frames: Frames,
    pub omissions: Vec<Omission>,
}

#[derive(Debug)]
pub enum Frames {
    Files(Vec<PathBuf>),
    Video(Video),
    /// The test card, with this many pictures to a loop.
    Card(usize),
}

pub type Decoded = Result<Arc<Picture>, String>;

impl Clip {
    pub fn open_video(path: &Path, budget: u64) -> Result<Self, String> {
        let video = Video::open(path, budget)?;
        Ok(Self { size: video.size, is_float: false, omissions: video.omissions.clone(), frames: Frames::Video(video) })
    }

    pub fn test_card(rate: f64) -> Self {
        const LOOP_SECONDS: f64 = 4.0;
        let length = (LOOP_SECONDS * rate).clamp(1.0, 1e6) as usize;
        Self { size: card::SIZE, is_float: false, frames: Frames::Card(length), omissions: Vec::new() }
    }

    pub fn length(&self) -> usize {
        match &self.frames {
            Frames::Files(paths) => paths.len(),
            Frames::Video(video) => video.timeline.length(),
            Frames::Card(length) => *length,
        }
    }

    /// The picture that shows at `time`, looping. Without a rate of its own, a sequence follows the scene's.
    pub fn index_at(&self, time: f64, rate: Option<f64>, scene_rate: f64) -> usize {
        match (&self.frames, rate) {
            (Frames::Video(video), None) => video.timeline.index_at(time),
            _ => (time * rate.unwrap_or(scene_rate) + 1e-6) as usize % self.length(),
        }
    }

    /// The time that one loop takes.
    pub fn seconds(&self, rate: Option<f64>, scene_rate: f64) -> f64 {
        match (&self.frames, rate) {
            (Frames::Video(video), None) => video.timeline.seconds(),
            _ => self.length() as f64 / rate.unwrap_or(scene_rate),
        }
    }

    /// Decodes from picture `first` on, round and round, a little ahead of the reader.
    pub fn decode_from(self: Arc<Self>, first: usize, flip: bool) -> Receiver<Decoded> {
        let (sender, receiver) = sync_channel(2);
        std::thread::spawn(move || {
            let mut playback = None;
            for index in (first..self.length()).chain((0..self.length()).cycle()) {
                let picture = self.decode(index, flip, &mut playback);
                let failed = picture.is_err();
                if sender.send(picture).is_err() || failed {
                    break;
                }
            }
        });
        receiver
    }

    fn decode<'a>(&'a self, index: usize, flip: bool, playback: &mut Option<Playback<'a>>) -> Decoded {
        // Floats take 16 bytes a texel; the slack lets a wrong size be named below.
        let budget = u64::from(self.size[0]) * u64::from(self.size[1]) * 16 + (64 << 20);
        let (picture, name) = match &self.frames {
            Frames::Card(length) => return Ok(Arc::new(card::draw(index as f32 / *length as f32).flipped_if(flip))),
            Frames::Files(paths) => (read_file(&paths[index], flip, budget), format!("`{}`", paths[index].display())),
            Frames::Video(video) => {
                let playback = match playback {
                    Some(playback) if index > 0 => playback,
                    _ => playback.insert(video.play_from(index, flip)?),
                };
                (playback.picture(index, budget), format!("frame {index} of `{}`", video.path().display()))
            }
        };
        let picture = picture.map_err(|cause| format!("cannot read {name}: {cause}"))?;
        if picture.size[..2] != self.size {
            let [width, height] = self.size;
            let found = Kind::Flat.describe_size(picture.size);
            return Err(format!("{name} is {found}, and the first picture is {width}x{height}"));
        }
        Ok(picture)
    }
}

fn read_file(path: &Path, flip: bool, budget: u64) -> Decoded {
    let picture = Picture::decode(&crate::source::read_asset(path)?, Kind::Flat, budget)?;
    Ok(Arc::new(picture.flipped_if(flip)))
}
