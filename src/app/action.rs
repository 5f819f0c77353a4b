//! Everything that the user can ask for. Panels and keys give these, and `controller` carries them out.

use super::stage::RenderScale;
use super::state::{ExportForm, Inspection, Mover, PathPrompt};
use crate::digest::Digest;
use crate::render::{Pointer, Rows};
use crate::scene::Adjustment;
use crate::source::Span;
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
    Edit(PathBuf, String),
    ResolveConflict {
        path: PathBuf,
        keeps_mine: bool,
    },
    SettleLeftOver {
        path: PathBuf,
        restores: bool,
    },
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
    Dialog(DialogAction)
);
