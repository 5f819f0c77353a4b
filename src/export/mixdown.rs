//! Writes a scene's sound to a WAV file, a little at a time.

use super::destination::{Container, cannot_write};
use super::{Destination, Request};
use crate::failure::Failure;
use crate::render::{Musician, Progress, Renderer};
use crate::scene::{Plan, SoundTrack, Values};
use crate::sound::{self, wav};
use crate::source::atomic::Draft;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Mixdown {
    musician: Musician,
    values: Values,
    /// Of the samples that are still to be written.
    positions: Range<u64>,
    /// For a video it is never committed, and so goes when the job does.
    draft: Draft,
    destination: PathBuf,
}

impl Mixdown {
    /// None if the destination holds no sound, or the scene makes none. `origin` is the time of the request's frame 0.
    pub fn new(request: &Request, renderer: &Renderer, values: &Values, origin: f64) -> Result<Option<Self>, Failure> {
        let plan = renderer.plan();
        let destination = match &request.destination {
            Destination::Sound { .. } if !plan.has_sound() => {
                return Err("this scene makes no sound: it has no sound pass, and is fed no sound file"
                    .to_owned()
                    .into());
            }
            Destination::Sound { path } => path,
            Destination::Video { path, container: Container::Mp4 | Container::WebM } if plan.has_sound() => path,
            _ => return Ok(None),
        };
        let position = |frame: u64| sound::position_at(origin + frame as f64 / request.fps);
        let positions = match request.takes_whole_sound {
            true => 0..whole_length(plan),
            false => position(request.frames.start)..position(request.frames.end),
        };
        let header = wav::header(positions.end - positions.start);
        let header =
            header.ok_or_else(|| "that is more sound than a WAV file can hold, which is six hours".to_owned())?;
        let draft = Draft::new(destination).and_then(|draft| draft.file.as_file().write_all(&header).map(|()| draft));
        let draft = draft.map_err(|error| cannot_write(destination, &error))?;
        let musician = Musician::new(renderer)?;
        Ok(Some(Self { musician, values: values.clone(), positions, draft, destination: destination.clone() }))
    }

    pub fn path(&self) -> &Path {
        self.draft.file.path()
    }

    pub fn blocks_left(&self) -> u64 {
        (self.positions.end - self.positions.start).div_ceil(SoundTrack::BLOCK)
    }

    pub fn step(&mut self) -> Result<(), Failure> {
        let next_block = (self.positions.start + 1).next_multiple_of(SoundTrack::BLOCK);
        let stretch = self.positions.start..next_block.min(self.positions.end);
        if self.musician.work(stretch.clone(), &self.values)? == Progress::Done {
            self.positions.start = stretch.end;
            let bytes = wav::bytes(&self.musician.mix.samples(stretch));
            self.draft.file.as_file().write_all(&bytes).map_err(|error| cannot_write(&self.destination, &error))?;
        }
        Ok(())
    }

    pub fn commit(self) -> Result<(), String> {
        self.draft.commit().map_err(|error| cannot_write(&self.destination, &error))
    }
}

fn whole_length(plan: &Plan) -> u64 {
    let made = plan.sound_track.map(|track| sound::position_at(track.seconds));
    plan.tracks().iter().map(|track| track.length()).chain(made).max().unwrap_or(0)
}
