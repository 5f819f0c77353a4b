//! Thumbnails of the bundled scenes, drawn a turn at a time while the gallery is open.

use super::compilers::{Build, Compilers, Delivery};
use crate::files::Files;
use crate::gpu::{Gpu, Texture};
use crate::render::{Inputs, Mode, Output, Pace, Progress, Renderer};
use crate::scene;
use crate::source::bundled;
use std::collections::VecDeque;

pub const THUMBNAIL_SIZE: [u32; 2] = [256, 192];
/// Enough for a simulation to show what it does.
const LAST_FRAME: u64 = 70;
const FRAMES_BETWEEN_PICTURES: u64 = 10;

struct Thumbnail {
    /// Its place in the gallery.
    index: usize,
    renderer: Renderer,
    inputs: Inputs,
}

pub enum Work<'a> {
    /// All is drawn, or waiting for a compiler.
    None,
    Some,
    Picture(usize, &'a Texture),
}

#[derive(Default)]
pub struct Gallery {
    pub is_open: bool,
    loaded: usize,
    building: Option<Build>,
    /// The first is the one being drawn. A scene that this driver cannot draw is left out.
    queue: VecDeque<Thumbnail>,
    /// The one whose picture is being taken.
    posing: Option<Thumbnail>,
}

impl Gallery {
    pub fn offer(&mut self, delivery: &Delivery) {
        if let Some(build) = &mut self.building {
            build.offer(delivery);
        }
    }

    pub fn take_turn(&mut self, gpu: &Gpu, compilers: &mut Compilers, pace: Pace) -> Work<'_> {
        if let Some(thumbnail) = self.posing.take() {
            self.resume(thumbnail);
        }
        if !self.is_open {
            return Work::None;
        }
        let has_built = self.build(gpu, compilers, pace);
        let Some(mut thumbnail) = self.queue.pop_front() else {
            return if has_built { Work::Some } else { Work::None };
        };
        match thumbnail.renderer.work() {
            Ok(Progress::Unfinished) => self.queue.push_front(thumbnail),
            Ok(Progress::Done) if thumbnail.inputs.frame.is_multiple_of(FRAMES_BETWEEN_PICTURES) => {
                let posing = self.posing.insert(thumbnail);
                return Work::Picture(posing.index, posing.renderer.screen());
            }
            Ok(Progress::Done) => self.resume(thumbnail),
            Err(_) => {}
        }
        Work::Some
    }

    fn resume(&mut self, mut thumbnail: Thumbnail) {
        if thumbnail.renderer.plan().has_history && thumbnail.inputs.frame < LAST_FRAME {
            thumbnail.inputs.go_to(thumbnail.inputs.frame + 1);
            let is_shown = thumbnail.inputs.frame.is_multiple_of(FRAMES_BETWEEN_PICTURES);
            thumbnail.renderer.begin(&thumbnail.inputs, if is_shown { Mode::Advance } else { Mode::StepThrough });
            self.queue.push_back(thumbnail);
        }
    }

    /// Brings the next scene nearer to its first picture, and says whether it got anywhere.
    fn build(&mut self, gpu: &Gpu, compilers: &mut Compilers, pace: Pace) -> bool {
        let output = Output::plain(THUMBNAIL_SIZE);
        let Some(mut build) = self.building.take() else {
            let Some(path) = bundled::scenes().get(self.loaded).and_then(|scene| bundled::path(scene.name)) else {
                return false;
            };
            self.loaded += 1;
            let plan = scene::load(&path, &Default::default(), &mut Files::default()).plan;
            self.building = plan.map(|plan| Build::new(plan, &[], output, Inputs::default()));
            return true;
        };
        if !build.is_complete() {
            let has_linked = compilers.advance(gpu, &mut build);
            self.building = Some(build);
            return has_linked;
        }
        if !build.errors().has_errors()
            && let Ok(mut renderer) = Renderer::with_programs(gpu, build.plan, output, &build.linked)
        {
            let inputs = Inputs::default();
            renderer.pace = pace;
            renderer.begin(&inputs, Mode::Advance);
            // Every scene gets a first picture before any gets a better one.
            self.queue.push_front(Thumbnail { index: self.loaded - 1, renderer, inputs });
        }
        true
    }
}
