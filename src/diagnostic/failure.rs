//! Why a command did not finish, which decides its exit status.

use super::{Diagnostic, Report};

pub const NO_FFMPEG: &str = "ffmpeg is needed for video and sound files, and was not found on PATH; install it (`sudo apt install ffmpeg`, `brew install ffmpeg`)";

#[derive(Debug)]
pub enum Failure {
    /// The scene is wrong.
    Scene(Report),
    /// The call or the machine is.
    Other(String),
    Interrupted,
    /// Whoever was reading our output has all that they want.
    ClosedPipe,
}

impl Failure {
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Scene(report) if !report.all().iter().any(is_beyond_the_scene) => 1,
            Self::Scene(_) | Self::Other(_) => 2,
            Self::Interrupted => 130,
        }
    }

    /// In one line, with no places.
    pub fn into_summary(self) -> String {
        self.into_report().shown().map(|diagnostic| diagnostic.message.clone()).collect::<Vec<_>>().join("; ")
    }

    pub fn into_report(self) -> Report {
        match self {
            Self::Scene(report) => report,
            Self::Other(message) => Diagnostic::unplaced(message).into(),
            Self::Interrupted | Self::ClosedPipe => Report::default(),
        }
    }
}

/// A scene that cannot be opened has no line to point at, and one that needs ffmpeg is not to blame for its absence.
fn is_beyond_the_scene(diagnostic: &Diagnostic) -> bool {
    diagnostic.is_error() && diagnostic.span.is_none() || diagnostic.message.ends_with(NO_FFMPEG)
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::Scene(report)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Scene(diagnostic.into())
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Other(message)
    }
}
