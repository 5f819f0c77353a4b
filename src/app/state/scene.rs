//! The open scene as the window knows it: its last good plan, its problems, and its latest picture.

use crate::app::stage::{Activity, SceneId, Shot};
use crate::diagnostic::{Diagnostic, Report, tell};
use crate::import::Choices;
use crate::render::Pointer;
use crate::scene::{Assignment, Camera, Options, Plan, Values};
use crate::source::bundled;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A wait that is shorter is not worth a sign.
const SIGN_DELAY: Duration = Duration::from_millis(250);

pub struct OpenScene {
    pub id: SceneId,
    pub path: PathBuf,
    pub options: Options,
    /// To go back to, until a file that the user has given it is known to load.
    pub options_before_input: Option<Options>,
    pub choices: Choices,
    pub plan: Option<Arc<Plan>>,
    /// It may still be of an earlier plan.
    pub shot: Option<Shot>,
    /// Of the latest load, good or not, and of drawing since.
    pub report: Report,
    /// Every file that the latest load asked for. None until there has been one.
    pub files: Option<Vec<PathBuf>>,
    /// How many have been dealt with, good or not.
    pub loads: u64,
    /// From `--set`, waiting for the first good load.
    pub assignments: Vec<Assignment>,
    pub values: Values,
    pub camera: Camera,
    pub pointer: Pointer,
    pub is_playing: bool,
    pub speed: f64,
    /// The room for the picture, in pixels.
    pub size: Option<[u32; 2]>,
    activity: Activity,
    /// When the activity will have lasted long enough to be shown. None once it has.
    pub sign_due: Option<Instant>,
}

impl Default for OpenScene {
    fn default() -> Self {
        Self {
            id: 0,
            path: PathBuf::new(),
            options: Options::default(),
            options_before_input: None,
            choices: Choices::default(),
            plan: None,
            shot: None,
            report: Report::default(),
            files: None,
            loads: 0,
            assignments: Vec::new(),
            values: Values::default(),
            camera: Camera::default(),
            pointer: Pointer::default(),
            is_playing: true,
            speed: 1.0,
            size: None,
            activity: Activity::None,
            sign_due: None,
        }
    }
}

impl OpenScene {
    pub fn next(&self, path: PathBuf, options: Options) -> Self {
        Self { id: self.id + 1, path, options, ..Self::default() }
    }

    pub fn is_bundled(&self) -> bool {
        bundled::holds(&self.path)
    }

    /// Fails only over `--set`.
    pub fn take_plan(&mut self, plan: Arc<Plan>) -> Result<(), String> {
        let plan = self.plan.insert(plan);
        self.values.carry_over(plan);
        let outcomes: Vec<_> =
            self.assignments.drain(..).map(|assignment| assignment.apply(plan, &mut self.values)).collect();
        outcomes.into_iter().collect()
    }

    /// The terminal hears of each problem once, not at every save.
    pub fn take_report(&mut self, mut report: Report) {
        if let Some(plan) = self.plan.as_ref().filter(|_| !report.has_errors()) {
            report.merge(&plan.unset_uniforms(&self.values));
        }
        let known: Vec<_> = self.report.shown().map(Diagnostic::identity).collect();
        report.shown().filter(|diagnostic| !known.contains(&diagnostic.identity())).for_each(Diagnostic::print);
        if self.report.has_errors() && !report.has_errors() {
            tell(&format!("{} runs again", self.path.display()));
        }
        self.report = report;
    }

    pub fn take_activity(&mut self, activity: Activity) {
        match (self.activity, activity) {
            (_, Activity::None) => self.sign_due = None,
            (Activity::None, _) => self.sign_due = Some(Instant::now() + SIGN_DELAY),
            _ => {}
        }
        self.activity = activity;
    }

    /// What the user has been kept waiting for.
    pub fn sign(&self) -> Activity {
        if self.sign_due.is_some() { Activity::None } else { self.activity }
    }
}
