//! A video file: opening it, and matching its decoded frames to its timeline.

use super::Decoded;
use super::decoder::{Decoder, Recipe};
use super::packets::Packets;
use super::timeline::Timeline;
use crate::picture::{Omission, Picture};
use std::path::Path;
use std::sync::Arc;

const NO_FRAMES: &str = "it has no frames that ffmpeg can decode";

#[derive(Debug)]
pub struct Video {
    recipe: Recipe,
    pub timeline: Timeline,
    pub size: [u32; 2],
    pub omissions: Vec<Omission>,
}

impl Video {
    /// Lists the packets and decodes one frame.
    pub fn open(path: &Path, budget: u64) -> Result<Self, String> {
        let packets = Packets::read(path)?;
        let mut recipe = Recipe::new(path.to_owned(), &packets);
        let mut omissions = Vec::new();
        // Trying is quicker than asking each ffmpeg what it has, since nearly all have everything.
        let (origin, picture) = loop {
            match first_frame(&recipe, budget) {
                Err(cause) if cause.contains("option 'fps_mode'") && recipe.timing_option != "-vsync" => {
                    recipe.timing_option = "-vsync";
                }
                Err(cause) if cause.contains("Unknown decoder") && recipe.alpha_decoder.is_some() => {
                    recipe.alpha_decoder = None;
                    omissions.push(Omission::VideoAlpha);
                }
                outcome => break outcome?,
            }
        };
        let timeline = Timeline::new(&packets, origin);
        Ok(Self { recipe, timeline, size: [picture.size[0], picture.size[1]], omissions })
    }

    pub fn path(&self) -> &Path {
        &self.recipe.path
    }

    pub fn play_from(&self, index: usize, flip: bool) -> Result<Playback<'_>, String> {
        // That moment may have no frame of its own, and then needs an earlier one.
        const RUN_UP: usize = 4;
        let from = self.timeline.around(index.saturating_sub(RUN_UP)).start;
        Ok(Playback { timeline: &self.timeline, decoder: Decoder::start(&self.recipe, from, flip)?, latest: None })
    }
}

fn first_frame(recipe: &Recipe, budget: u64) -> Result<(f64, Picture), String> {
    let mut decoder = Decoder::start(recipe, f64::NEG_INFINITY, false)?;
    let time = decoder.next_time()?.ok_or(NO_FRAMES)?;
    Ok((time, decoder.next_picture(budget)?))
}

/// One pass through a video, forwards.
pub struct Playback<'a> {
    timeline: &'a Timeline,
    decoder: Decoder,
    latest: Option<Arc<Picture>>,
}

impl Playback<'_> {
    /// The frame of moment `index`, or failing that the last before it.
    pub fn picture(&mut self, index: usize, budget: u64) -> Decoded {
        let moment = self.timeline.around(index);
        while let Some(time) = self.decoder.next_time()? {
            if time >= moment.end && self.latest.is_some() {
                break;
            }
            self.latest = Some(Arc::new(self.decoder.next_picture(budget)?));
            if time >= moment.start {
                break;
            }
        }
        self.latest.clone().ok_or_else(|| NO_FRAMES.into())
    }
}
