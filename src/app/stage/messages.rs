//! All that passes between the window and the render thread.

use super::courtesy::Claim;
use super::scale::RenderScale;
use crate::base::digest::Digest;
use crate::diagnostic::Report;
use crate::export::Request;
use crate::gpu::Loan;
use crate::render::tracing::{Answer, Painted, Question, Selection};
use crate::render::{Channel, Excerpt, Pointer, Subject, Watch};
use crate::scene::{Camera, Loaded, Plan, Values};
use glam::Vec2;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

/// Counts the scenes that have been opened, so that late news of one is not taken for news of the next.
pub type SceneId = u64;

pub enum Order {
    Open(SceneId, PathBuf),
    Load(PathBuf, Loaded),
    Wish(Box<Wishes>),
    /// By its code, and whether it is now down.
    Key(u8, bool),
    ReleaseKeys,
    /// The button whose parameter has this key.
    Press(Digest),
    Step,
    Restart,
    /// To this many seconds.
    Scrub(f64),
    /// The window has taken the last shot. A scene plays no faster than it is seen.
    Seen,
    Claim(Claim),
    /// Finds the object at a place, from 0 to 1 across the picture.
    Pick(Vec2),
    /// Finds the least and greatest value of what is inspected.
    Fit(Channel),
    /// Whether the gallery is open.
    Gallery(bool),
    /// With the scene's own files, which must not be overwritten.
    Export(Box<Request>, Vec<PathBuf>),
    CancelExport,
    Stop,
    #[cfg(test)]
    Panic,
    #[cfg(test)]
    LoseContext,
    /// Dropped once the scene has nothing left to do for now.
    #[cfg(test)]
    Settle(std::sync::mpsc::Sender<()>),
}

/// How the user wants the scene drawn. The newest replaces any before it.
#[derive(Clone, PartialEq)]
pub struct Wishes {
    pub values: Values,
    pub camera: Camera,
    pub pointer: Pointer,
    pub is_playing: bool,
    pub speed: f64,
    pub is_muted: bool,
    /// In pixels. Nothing is drawn until the window has made room for the picture.
    pub size: Option<[u32; 2]>,
    pub scale: RenderScale,
    pub samples: u32,
    pub watch: Watch,
    /// Of what is inspected.
    pub texel: Option<Texel>,
    pub question: Option<Question>,
    pub expression: Option<Selection>,
}

impl Wishes {
    pub fn looks_inside(&self) -> bool {
        self.question.is_some() || self.expression.is_some()
    }

    /// Those whose inputs must be kept for that.
    pub fn sampled_passes(&self, plan: &Plan, frame: u64) -> Vec<usize> {
        let traced = self.question.iter().flat_map(|question| question.passes(plan, frame)).flatten();
        traced.chain(self.expression.iter().flat_map(|selection| selection.pass(plan, frame))).collect()
    }
}

impl Default for Wishes {
    fn default() -> Self {
        Self {
            values: Values::default(),
            camera: Camera::default(),
            pointer: Pointer::default(),
            is_playing: true,
            speed: 1.0,
            is_muted: false,
            size: None,
            scale: RenderScale::default(),
            samples: 1,
            watch: Watch::default(),
            texel: None,
            question: None,
            expression: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Texel {
    pub at: [u32; 2],
    pub layer: u32,
}

pub enum News {
    Scene(SceneId, SceneNews),
    /// By the scene's place in the gallery.
    Thumbnail(usize, Loan),
    Export(ExportNews),
    /// Something went wrong that the window can carry on from.
    Trouble(String),
    /// Nothing can be drawn any more.
    Fatal(String),
}

pub enum SceneNews {
    /// A load has been dealt with, and has a plan if it was good.
    Loaded(Option<Arc<Plan>>, Report),
    /// What is wrong now, drawing included.
    Problems(Report),
    Shot(Box<Shot>),
    Activity(Activity),
    Picked(Option<usize>),
    Fitted([f32; 2]),
    Traced(Question, Result<Arc<Answer>, String>),
}

/// Why the picture is not yet what the user has asked for.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Activity {
    #[default]
    None,
    Compiling,
    Drawing,
}

pub enum ExportNews {
    /// With what the user should know of it.
    Started(Vec<String>),
    Refused(String),
    /// From 0 to 1.
    Progress(f32),
    Ended(Result<(), String>),
    Cancelled,
}

/// A finished frame, with all that the panels show of it.
#[derive(Clone)]
pub struct Shot {
    pub plan: Arc<Plan>,
    pub screen: Loan,
    /// The render scale that it was drawn at.
    pub scale: f32,
    pub moment: Moment,
    /// As the shaders know it.
    pub size: [u32; 2],
    /// Of each texture.
    pub sizes: Vec<[u32; 3]>,
    pub pass_seconds: Vec<Option<f64>>,
    pub thumbnails: HashMap<Subject, Loan>,
    pub inspected: Option<Inspected>,
    /// What is inspected is this expression, or there is this reason why it cannot be.
    pub painted: Option<Result<Painted, String>>,
    pub excerpt: Option<Arc<Excerpt>>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Moment {
    pub frame: u64,
    pub seconds: f64,
    /// Frames shown each second, smoothed.
    pub rate: f64,
    pub frames_drawn: u64,
}

#[derive(Clone)]
pub struct Inspected {
    pub subject: Subject,
    /// None for a result that was drawn over before anyone was looking.
    pub texture: Option<Loan>,
    pub reading: Option<Reading>,
}

#[derive(Clone)]
pub struct Reading {
    pub texel: Texel,
    pub value: Result<[f32; 4], String>,
}
