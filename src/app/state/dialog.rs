//! The one dialog that can be open, and what has been entered in it.

use crate::export::{Destination, Request};
use crate::source::{self, bundled};
use std::path::{Path, PathBuf};

pub enum Dialog {
    Open(PathPrompt),
    Export(PathPrompt, ExportForm),
    /// Where to copy a bundled scene, and what to do afterwards.
    Copy(PathPrompt, Option<Leaving>),
    Media(PathPrompt),
    /// A file for the input of this name.
    Feed(PathPrompt, String),
    /// Among the scenes of one file, with the words that narrow the list.
    Choose(String),
    Unsaved(Leaving),
    /// The user has asked to quit during an export.
    Exporting,
    Help,
}

/// What would lose unsaved text.
#[derive(Clone)]
pub enum Leaving {
    Quit,
    Open(PathBuf),
    /// For another scene of the same file.
    Choose(usize),
}

impl Dialog {
    pub fn copy(scene: &Path, then: Option<Leaving>) -> Self {
        let name = format!("my-{}", scene.file_stem().unwrap_or_default().to_string_lossy());
        Self::Copy(PathPrompt::unused(&std::env::current_dir().unwrap_or_default(), &name, ""), then)
    }

    pub fn export(scene: &Path, size: [u32; 2], is_clip: bool) -> Self {
        let folder =
            if bundled::holds(scene) { std::env::current_dir() } else { std::path::absolute(source::folder(scene)) };
        let stem = scene.file_stem().unwrap_or_default().to_string_lossy();
        let prompt = PathPrompt::unused(&folder.unwrap_or_default(), &stem, if is_clip { ".mp4" } else { ".png" });
        let size = if is_clip { size.map(|side| side.next_multiple_of(2)) } else { size };
        Self::Export(prompt, ExportForm { is_clip, size, supersample: 1, alpha: false, seconds: 5.0, fps: 60.0 })
    }

    pub fn prompt_mut(&mut self) -> Option<&mut PathPrompt> {
        match self {
            Self::Open(prompt) | Self::Export(prompt, _) | Self::Copy(prompt, _) => Some(prompt),
            Self::Media(prompt) | Self::Feed(prompt, _) => Some(prompt),
            Self::Choose(_) | Self::Unsaved(_) | Self::Exporting | Self::Help => None,
        }
    }
}

/// A path that can be typed, or chosen in the system's dialog.
#[derive(Clone, Default, PartialEq)]
pub struct PathPrompt {
    pub text: String,
    /// Why the last try failed.
    pub problem: Option<String>,
    pub browsing: Browsing,
    pub has_had_focus: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Browsing {
    #[default]
    No,
    Waiting,
    /// Nothing was chosen, or there is no system dialog.
    Declined,
}

impl PathPrompt {
    /// `folder/stem.ending`, with a number added if that is taken.
    fn unused(folder: &Path, stem: &str, ending: &str) -> Self {
        let name = |number: u32| {
            folder.join(if number == 1 { format!("{stem}{ending}") } else { format!("{stem}-{number}{ending}") })
        };
        let free = (1..).map(name).find(|path| !path.exists()).unwrap_or_default();
        Self { text: free.display().to_string(), ..Self::default() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct ExportForm {
    pub is_clip: bool,
    pub size: [u32; 2],
    pub supersample: u32,
    pub alpha: bool,
    pub seconds: f64,
    pub fps: f64,
}

impl ExportForm {
    pub fn request(&self, path: &Path) -> Result<Request, String> {
        let frames = if self.is_clip { (self.seconds * self.fps).round().max(1.0) as u64 } else { 1 };
        let destination = Destination::parse(path)?;
        if matches!(destination, Destination::StandardOutput) {
            return Err("name a file to write".into());
        }
        let plain = Request::new(destination, self.size, 0..frames, self.fps);
        Ok(Request { supersample: self.supersample, alpha: self.alpha, ..plain })
    }
}
