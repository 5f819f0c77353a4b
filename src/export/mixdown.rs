//! Writes a scene's sound to a WAV file, a little at a time.

use super::destination::{Container, cannot_write};
use super::{Destination, Request};
use crate::diagnostic::Failure;
use crate::render::{Musician, Progress, Renderer};
use crate::scene::{FilteredClip, Plan, SoundTrack, Values};
use crate::sound::{self, Mix, Track, wav};
use crate::source::atomic::Draft;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
        let holds_sound = matches!(
            request.destination,
            Destination::Sound { .. } | Destination::Video { container: Container::Mp4 | Container::WebM, .. }
        );
        let clip_sound = if holds_sound { sound_of_filtered_clip(plan, request.fps)? } else { None };
        let has_sound = plan.has_sound() || clip_sound.is_some();
        let destination = match &request.destination {
            Destination::Sound { .. } if !has_sound => {
                return Err("this scene makes no sound: it has no sound pass, and is fed no sound file"
                    .to_owned()
                    .into());
            }
            Destination::Sound { path } => path,
            Destination::Video { path, .. } if holds_sound && has_sound => path,
            _ => return Ok(None),
        };
        let mut musician = Musician::new(renderer)?;
        musician.mix.tracks.extend(clip_sound.map(Arc::new));
        let position = |frame: u64| sound::position_at(origin + frame as f64 / request.fps);
        let positions = match request.takes_whole_sound {
            true => 0..whole_length(plan, &musician.mix),
            false => position(request.frames.start)..position(request.frames.end),
        };
        let header = wav::header(positions.end - positions.start);
        let header =
            header.ok_or_else(|| "that is more sound than a WAV file can hold, which is six hours".to_owned())?;
        let draft = Draft::new(destination).and_then(|draft| draft.file.as_file().write_all(&header).map(|()| draft));
        let draft = draft.map_err(|error| cannot_write(destination, &error))?;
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

fn sound_of_filtered_clip(plan: &Plan, fps: f64) -> Result<Option<Track>, String> {
    let Some(FilteredClip { path, clip, keeps_own_rate: true }) = plan.filtered_clip() else {
        return Ok(None);
    };
    let track = if path.is_file() { Track::read(path) } else { Ok(None) };
    let track = track.map_err(|cause| format!("cannot read the sound of `{}`: {cause}", path.display()))?;
    let seconds = clip.seconds(None, fps).min(crate::base::limits::SOUND_SECONDS);
    Ok(track.map(|track| track.with_length(sound::position_at(seconds))))
}

fn whole_length(plan: &Plan, mix: &Mix) -> u64 {
    let made = plan.sound_track.map(|track| sound::position_at(track.seconds));
    mix.tracks.iter().map(|track| track.length()).chain(made).max().unwrap_or(0)
}
