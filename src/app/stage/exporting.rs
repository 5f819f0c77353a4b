//! An export that takes turns with the scene.

use super::messages::{ExportNews, SceneId};
use super::player::Player;
use crate::diagnostic::Failure;
use crate::export::{Job, Request};
use crate::gpu::Gpu;
use crate::render::Inputs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const TURN: Duration = Duration::from_millis(6);
/// How often to ask after encoders that are behind.
pub const ENCODER_POLL: Duration = Duration::from_millis(5);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub struct Export {
    job: Job,
    /// The scene whose sliders and mouse it follows, if it is a clip.
    pub follows: Option<SceneId>,
    is_drawn: bool,
    reported_at: Instant,
}

pub enum Outcome {
    Working,
    Waiting,
    /// [`Export::finish`] will not have to wait.
    Encoded,
    Failed(String),
}

impl Export {
    /// Starts from the player's last finished frame.
    pub fn start(
        gpu: &Gpu,
        scene: SceneId,
        player: &Player,
        request: Request,
        files: &[PathBuf],
    ) -> Result<(Self, ExportNews), String> {
        let follows = (request.frames.end > 1).then_some(scene);
        let job =
            Job::continuing(gpu, &player.renderer, request, player.inputs(), files).map_err(Failure::into_summary)?;
        let news = ExportNews::Started(job.caveats().into_iter().chain(coarse_history(player)).collect());
        Ok((Self { job, follows, is_drawn: false, reported_at: Instant::now() }, news))
    }

    pub fn take_turn(&mut self, live: Option<&Inputs>) -> Outcome {
        let start = Instant::now();
        while !self.is_drawn {
            if self.job.is_waiting() {
                return Outcome::Waiting;
            } else if start.elapsed() > TURN {
                return Outcome::Working;
            }
            if let Some(live) = live {
                self.job.follow(live);
            }
            match self.job.step() {
                Ok(has_more) => self.is_drawn = !has_more,
                Err(failure) => return Outcome::Failed(failure.into_summary()),
            }
        }
        if self.job.is_encoded() { Outcome::Encoded } else { Outcome::Waiting }
    }

    /// None if the last report is recent.
    pub fn progress(&mut self) -> Option<ExportNews> {
        (self.reported_at.elapsed() > PROGRESS_INTERVAL).then(|| {
            self.reported_at = Instant::now();
            let (done, total) = self.job.progress();
            ExportNews::Progress(done as f32 / total as f32)
        })
    }

    pub fn finish(self) -> Result<(), String> {
        self.job.finish().map_err(Failure::into_summary)
    }
}

/// An export carries on from the window's history, which cannot be had at a finer scale than it was made at.
fn coarse_history(player: &Player) -> Option<String> {
    let has_any = player.renderer.plan().textures.iter().any(|it| it.holds_history && it.follows_window());
    let advice = "for full detail, set the scale to 1 and let it build up again";
    (has_any && player.has_fixed_low_scale())
        .then(|| format!("what this scene has built up so far is at a low render scale; {advice}"))
}
