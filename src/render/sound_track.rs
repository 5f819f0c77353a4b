//! Draws a scene's sound track a block at a time, on a renderer of its own, so that it takes turns with the picture.

use super::{Inputs, Mode, Output, Progress, Renderer};
use crate::diagnostic::Failure;
use crate::picture::Texels;
use crate::scene::{SoundTrack, Values};
use crate::sound::{self, Mix, Sample};
use std::ops::Range;
use std::sync::Arc;

pub struct Musician {
    pub mix: Mix,
    /// None if the scene has only files to play.
    instrument: Option<(Renderer, SoundTrack)>,
    /// The number of the block that the renderer has begun.
    drawing: Option<u64>,
}

impl Musician {
    /// For the scene that `picture` draws.
    pub fn new(picture: &Renderer) -> Result<Self, Failure> {
        let plan = &picture.plan;
        let mut instrument = None;
        if let Some(track) = plan.sound_track {
            let mut renderer =
                Renderer::with_programs(&picture.gpu, plan.clone(), Output::plain([1, 1]), picture.programs())?;
            renderer.pace = picture.pace;
            instrument = Some((renderer, track));
        }
        Ok(Self { mix: Mix { tracks: plan.tracks(), ..Mix::default() }, instrument, drawing: None })
    }

    /// Takes a turn towards having these samples in the mix, and drops the blocks that are not among them.
    pub fn work(&mut self, wanted: Range<u64>, values: &Values) -> Result<Progress, Failure> {
        let Some((renderer, track)) = &mut self.instrument else { return Ok(Progress::Done) };
        let length = sound::position_at(track.seconds);
        let blocks = wanted.start / SoundTrack::BLOCK..wanted.end.min(length).div_ceil(SoundTrack::BLOCK);
        self.mix.stretches.retain(|start, _| blocks.contains(&(start / SoundTrack::BLOCK)));
        let missing = blocks.into_iter().find(|block| !self.mix.stretches.contains_key(&(block * SoundTrack::BLOCK)));
        let Some(block) = self.drawing.or(missing) else { return Ok(Progress::Done) };
        if self.drawing.replace(block).is_none() {
            renderer.begin(&Inputs { frame: block, values: values.clone(), ..Inputs::default() }, Mode::Sound);
        }
        if renderer.work()? == Progress::Done {
            self.drawing = None;
            renderer.check()?;
            let start = block * SoundTrack::BLOCK;
            let mut samples = drawn_samples(renderer, *track);
            samples.truncate((length - start) as usize);
            self.mix.stretches.insert(start, Arc::new(samples));
        }
        Ok(Progress::Unfinished)
    }

    /// Has every block drawn again, as after a slider has moved.
    pub fn start_over(&mut self) {
        self.mix.stretches.clear();
        self.drawing = None;
        if let Some((renderer, _)) = &mut self.instrument {
            renderer.give_up();
        }
    }
}

fn drawn_samples(renderer: &Renderer, track: SoundTrack) -> Vec<Sample> {
    let target = renderer.plan.passes[track.pass].writes[0];
    let Texels::Floats(levels) = renderer.texture(target).read(true).texels else { return Vec::new() };
    levels.as_chunks::<4>().0.iter().map(|&[left, right, ..]| [left, right].map(sound::quantise)).collect()
}
