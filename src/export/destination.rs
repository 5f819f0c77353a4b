//! Where frames go, and in what format.

use crate::source::{self, Numbered, explain};
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Still {
    Png,
    Jpeg,
    Bmp,
    Exr,
    Tex,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Container {
    Mp4,
    WebM,
    Gif,
}

#[derive(Debug, Clone)]
pub enum Destination {
    /// One file, or with a pattern one for each frame.
    Files {
        path: PathBuf,
        pattern: Option<Numbered>,
        format: Still,
    },
    Video {
        path: PathBuf,
        container: Container,
    },
    Sound {
        path: PathBuf,
    },
    StandardOutput,
}

impl Destination {
    pub fn parse(path: &Path) -> Result<Self, String> {
        let files =
            |format| Self::Files { path: path.into(), pattern: Numbered::parse(&source::file_name(path)), format };
        let video = |container| Self::Video { path: path.into(), container };
        Ok(match source::extension(path).as_str() {
            _ if path == Path::new("-") => Self::StandardOutput,
            "mp4" | "webm" | "gif" if source::file_name(path).contains("%0") => {
                return Err(format!("a video is one file, so `{}` cannot be numbered", path.display()));
            }
            "png" => files(Still::Png),
            "jpg" | "jpeg" => files(Still::Jpeg),
            "bmp" => files(Still::Bmp),
            "exr" => files(Still::Exr),
            "tex" => files(Still::Tex),
            "mp4" => video(Container::Mp4),
            "webm" => video(Container::WebM),
            "gif" => video(Container::Gif),
            "wav" => Self::Sound { path: path.into() },
            _ => {
                return Err(format!(
                    "cannot tell the format of `{}`; end it in .png, .jpg, .bmp, .exr, .tex, .mp4, .webm, .gif or .wav",
                    path.display()
                ));
            }
        })
    }

    /// The file that `frame` ends up in.
    pub fn path(&self, frame: u64) -> Option<PathBuf> {
        match self {
            Self::Files { path, pattern: Some(pattern), .. } => Some(path.with_file_name(pattern.name(frame))),
            Self::Files { path, .. } | Self::Video { path, .. } | Self::Sound { path } => Some(path.clone()),
            Self::StandardOutput => None,
        }
    }

    pub fn still(&self) -> Option<Still> {
        if let Self::Files { format, .. } = self { Some(*format) } else { None }
    }

    /// Refuses what could not be written or should not be, before any time goes into drawing.
    pub(super) fn prepare(&self, frames: &Range<u64>, alpha: bool, inputs: &[PathBuf]) -> Result<(), String> {
        const MOST_CHECKED: usize = 100_000;
        let Some(first) = self.path(frames.start) else { return Ok(()) };
        let (is_sequence, folder) = (matches!(self, Self::Files { pattern: Some(_), .. }), source::folder(&first));
        if frames.end - frames.start > 1 && self.still().is_some() && !is_sequence {
            return Err(format!(
                "`{}` can hold one frame; number the files, as in `f_%04d.png`, or name a video",
                first.display()
            ));
        } else if alpha
            && matches!(self, Self::Files { format: Still::Jpeg, .. } | Self::Video { container: Container::Mp4, .. })
        {
            return Err(format!("`{}` cannot hold alpha; use PNG, EXR, WebM or GIF", first.display()));
        }
        let inputs: HashSet<PathBuf> = inputs.iter().filter_map(|input| resolved(input)).collect();
        let mut outputs =
            frames.clone().take(if is_sequence { MOST_CHECKED } else { 1 }).filter_map(|frame| self.path(frame));
        if let Some(output) = outputs.find(|output| resolved(output).is_some_and(|output| inputs.contains(&output))) {
            return Err(format!(
                "`{}` is one of the scene's own inputs, and will not be overwritten",
                output.display()
            ));
        }
        match is_sequence {
            true => std::fs::create_dir_all(folder).map_err(|error| cannot_write(folder, &error)),
            false if folder.is_dir() => Ok(()),
            false => Err(format!("cannot write `{}`: there is no folder `{}`", first.display(), folder.display())),
        }
    }
}

/// A file that is not there yet counts too, such as the next picture of a sequence that the scene plays.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| Some(source::folder(path).canonicalize().ok()?.join(path.file_name()?)))
}

pub fn cannot_write(path: &Path, error: &std::io::Error) -> String {
    format!("cannot write `{}`: {}", path.display(), explain(error))
}
