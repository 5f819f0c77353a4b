//! Everything that the user can ask for. Panels and keys give these, and `controller` carries them out.

use super::stage::RenderScale;
use super::state::{ExportForm, Inspection, Mover, PathPrompt};
use super::text::{Edit, Literal, Search};
use crate::base::digest::Digest;
use crate::render::tracing::Question;
use crate::render::{Pointer, Rows};
use crate::scene::Adjustment;
use crate::source::Span;
use crate::trace::{RunId, Step};
use glam::Vec2;
use std::path::PathBuf;

/// What a menu item or a key can ask for.
#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Browse,
    ChooseMedia,
    Save,
    SavePicture,
    RecordClip,
    WriteValues,
    CopyFlags,
    ResetValues,
    Quit,
    PlayOrPause,
    Step,
    Restart,
    ResetCamera,
    ChooseScene,
    GiveKeys,
    Mute,
    Controls,
    Editor,
    Passes,
    Inspect,
    Axes,
    Values,
    FrameRate,
    HidePanels,
    FullScreen,
    Help,
    Trace,
    Code(CodeCommand),
}

/// What concerns the text in the editor.
#[derive(Clone, Copy, PartialEq)]
pub enum CodeCommand {
    Find,
    FindNext,
    FindPrevious,
    Replace,
    GoToLine,
    GoToDefinition,
    Complete,
    ToggleComment,
    MakeUniform,
    ShowExpression,
    LargerText,
    SmallerText,
}

pub enum Action {
    Command(Command),
    Open(PathBuf),
    /// The scene at this place in a file of many.
    Choose(usize),
    /// A scene to open, or a file for an input.
    Drop(PathBuf),
    Scene(SceneAction),
    Layout(LayoutAction),
    Editor(EditorAction),
    Trace(TraceAction),
    Dialog(DialogAction),
    CancelExport,
}

pub enum SceneAction {
    /// Of the parameter with this key.
    SetValue(Digest, Vec<f64>),
    ResetValue(Digest),
    Press(Digest),
    /// Of whatever dragging moves.
    Adjust(Adjustment),
    /// Whether the camera moves the pass of this name.
    Attach(String, bool),
    Point(Pointer),
    /// By its code, and whether it is now down.
    Key(u8, bool),
    ReleaseKeys,
    TakeKeysBack,
    /// Asks for a file for the input of this name.
    BrowseInput(String),
    ClearInput(String),
    /// From 0 to 1 across the picture.
    Pick(Vec2),
    SetSpeed(f64),
    Scrub(f64),
    /// In pixels.
    Resize([u32; 2]),
    SetScale(RenderScale),
    SetSamples(u32),
}

pub enum LayoutAction {
    SetControlsWidth(f32),
    SetEditorWidth(f32),
    SetMover(Mover),
    Inspect(Option<Inspection>),
    ShowRows(Option<Rows>),
    FitRange,
    ToggleWarnings,
    DismissMessage(String),
}

pub enum EditorAction {
    Select(PathBuf),
    GoTo(Span),
    /// The cursor and the focus are where they were asked to be.
    Arrived,
    Edit(Edit),
    Copy {
        cuts: bool,
    },
    /// Closes the innermost of the popups and bars.
    Escape,
    /// The completion at this place.
    Accept(usize),
    SetSearch(Search),
    Replace {
        all: bool,
    },
    /// What has been typed in its bar.
    SetLine(String),
    CloseBar,
    /// One number, or the parts of a colour.
    BeginTweak(Vec<Literal>),
    Tweak(Vec<f64>),
    EndTweak,
    ResolveConflict {
        path: PathBuf,
        keeps_mine: bool,
    },
    SettleLeftOver {
        path: PathBuf,
        restores: bool,
    },
}

pub enum TraceAction {
    Ask(Question),
    Stop,
    /// Shows this call or turn.
    Choose(RunId),
    Plot(Step),
    /// Shows its call and turn, and goes to this place.
    Reveal(Step, Span),
    /// Which of the times that the inspected expression is worked out.
    SetTime(u32),
}

pub enum DialogAction {
    EditPrompt(PathPrompt),
    EditExport(ExportForm),
    EditFilter(String),
    /// In the system's dialog.
    Browse,
    /// Its main button.
    Confirm,
    /// Leave, and lose the unsaved text or the unfinished export.
    Discard,
    Close,
}

macro_rules! kinds_of_action {
    ($($variant:ident($kind:ty)),*) => {$(
        impl From<$kind> for Action {
            fn from(action: $kind) -> Self {
                Self::$variant(action)
            }
        }
    )*};
}

kinds_of_action!(
    Command(Command),
    Scene(SceneAction),
    Layout(LayoutAction),
    Editor(EditorAction),
    Trace(TraceAction),
    Dialog(DialogAction)
);
