//! Thumbnails of the bundled scenes, drawn a little at a time while the gallery is open.

use crate::failure::Failure;
use crate::gpu::{Gpu, Texture};
use crate::render::{self, Inputs, Mode, Output, Renderer};
use crate::scene;
use crate::source::{Files, bundled};
use std::time::{Duration, Instant};

pub const THUMBNAIL_SIZE: [u32; 2] = [256, 192];
/// Enough for a simulation to show what it does.
const WARM_UP_FRAMES: u64 = 70;

#[derive(Default)]
pub struct Gallery {
    /// None for a scene that this driver cannot draw.
    thumbnails: Vec<Option<Texture>>,
    /// The simulations that are still warming up, by their place in the gallery.
    running: Vec<(usize, Renderer, Inputs)>,
}

impl Gallery {
    pub fn thumbnail(&self, index: usize) -> Option<&Texture> {
        self.thumbnails.get(index)?.as_ref()
    }

    /// Does a slice of the work, and says whether any is left. Every scene gets a first picture before any gets a better one.
    pub fn work(&mut self, gpu: &Gpu) -> bool {
        if let Some(scene) = bundled::scenes().get(self.thumbnails.len()) {
            let thumbnail = self.start(gpu, scene.name).ok();
            self.thumbnails.push(thumbnail);
            return true;
        }
        let Some((index, mut renderer, mut inputs)) = self.running.pop() else { return false };
        let start = Instant::now();
        let mut step = || -> Result<bool, Failure> {
            inputs.go_to(inputs.frame + 1);
            renderer.render(&inputs, Mode::Advance)?;
            self.thumbnails[index]
                .as_ref()
                .map(|thumbnail| thumbnail.copy_from(renderer.screen(), true))
                .transpose()?;
            gpu.finish();
            Ok(inputs.frame < WARM_UP_FRAMES)
        };
        while step().unwrap_or(false) {
            if start.elapsed() > Duration::from_millis(40) {
                self.running.insert(0, (index, renderer, inputs));
                break;
            }
        }
        true
    }

    fn start(&mut self, gpu: &Gpu, name: &str) -> Result<Texture, Failure> {
        let (plan, _) =
            render::accept(gpu, scene::load(&bundled::path(name).unwrap_or_default(), &mut Files::default()))?;
        let (mut renderer, inputs) =
            (Renderer::new(gpu, plan.clone(), Output::plain(THUMBNAIL_SIZE))?, Inputs::default());
        renderer.render(&inputs, Mode::Advance)?;
        let thumbnail = renderer.screen().twin()?;
        thumbnail.copy_from(renderer.screen(), true)?;
        self.running.extend(plan.has_history.then_some((self.thumbnails.len(), renderer, inputs)));
        Ok(thumbnail)
    }
}
