//! Everything that a menu, button or key can ask for.

use super::ui::{Dialog, Inspection};
use super::{App, write_back};
use crate::render::Subject;
use crate::scene::{Camera, SCREEN};
use crate::source::Span;
use egui::{Key, KeyboardShortcut, Modifiers};
use std::path::PathBuf;

#[derive(Clone)]
pub enum Action {
    Browse,
    Open(PathBuf),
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
    GoTo(Span),
}

pub struct Binding {
    pub action: Action,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn key(action: Action, label: &'static str, modifiers: Modifiers, key: Key) -> Binding {
    Binding { action, label, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

/// The menus, which the help overlay lists too.
pub const MENUS: [(&str, &[Binding]); 4] = [
    (
        "File",
        &[
            key(Action::Browse, "Open…", COMMAND, Key::O),
            key(Action::Save, "Save", COMMAND, Key::S),
            key(Action::SavePicture, "Save picture…", COMMAND, Key::P),
            key(Action::RecordClip, "Record clip…", COMMAND, Key::R),
            key(Action::Quit, "Quit", COMMAND, Key::Q),
        ],
    ),
    (
        "Scene",
        &[
            key(Action::PlayOrPause, "Play or pause", PLAIN, Key::Space),
            key(Action::Step, "Step one frame", PLAIN, Key::Period),
            key(Action::Restart, "Reset time and textures", PLAIN, Key::R),
            key(Action::ResetCamera, "Reset camera", PLAIN, Key::C),
            Binding { action: Action::ResetValues, label: "Reset values", shortcut: None },
            key(Action::WriteValues, "Write values to script", COMMAND, Key::U),
            Binding { action: Action::CopyFlags, label: "Copy values as --set flags", shortcut: None },
        ],
    ),
    (
        "View",
        &[
            key(Action::Editor, "Editor pane", PLAIN, Key::E),
            key(Action::Passes, "Pass strip", PLAIN, Key::P),
            key(Action::Controls, "Controls panel", PLAIN, Key::U),
            key(Action::Inspect, "Pixel inspector", PLAIN, Key::I),
            key(Action::Axes, "Axes", PLAIN, Key::A),
            key(Action::Values, "Values on the picture", PLAIN, Key::V),
            key(Action::FrameRate, "Frame rate", PLAIN, Key::F),
            key(Action::HidePanels, "Hide panels", PLAIN, Key::H),
            key(Action::FullScreen, "Full screen", PLAIN, Key::F11),
        ],
    ),
    ("Help", &[key(Action::Help, "Keys and mouse", PLAIN, Key::F1)]),
];

/// The actions that this frame's keys and dropped files ask for.
pub fn from_input(context: &egui::Context, has_dialog: bool) -> Vec<Action> {
    let is_typing = context.text_edit_focused();
    context.input_mut(|input| {
        let mut actions: Vec<Action> =
            input.raw.dropped_files.first().map(|file| Action::Open(file.path().into())).into_iter().collect();
        let question_mark = key(Action::Help, "", PLAIN, Key::Questionmark);
        for Binding { action, shortcut, .. } in MENUS.iter().flat_map(|(_, bindings)| *bindings).chain([&question_mark])
        {
            let Some(shortcut) = shortcut.filter(|_| !has_dialog || matches!(action, Action::Quit | Action::Help))
            else {
                continue;
            };
            if !is_typing || shortcut.modifiers.any() || matches!(shortcut.logical_key, Key::F1 | Key::F11) {
                // A slow scene may have let several presses pile up.
                actions.extend(std::iter::repeat_n(
                    action.clone(),
                    input.count_and_consume_key(shortcut.modifiers, shortcut.logical_key),
                ));
            }
        }
        actions
    })
}

impl App {
    pub(super) fn perform_actions(&mut self, context: &egui::Context) {
        for action in std::mem::take(&mut self.actions) {
            self.perform(action, context);
        }
    }

    /// Whether a switch is on, or None for an action that is no switch.
    pub(super) fn is_on(&self, action: &Action) -> Option<bool> {
        Some(match action {
            Action::Controls => self.settings.controls,
            Action::Editor => self.settings.editor,
            Action::Passes => self.settings.passes,
            Action::Inspect => self.view.inspection.is_some(),
            Action::Axes => self.settings.axes,
            Action::Values => self.settings.values,
            Action::FrameRate => self.settings.frame_rate,
            _ => return None,
        })
    }

    fn perform(&mut self, action: Action, context: &egui::Context) {
        let (plan, player) = (self.player.plan(), &mut self.player);
        if matches!(action, Action::Controls | Action::Editor | Action::Passes | Action::GoTo(_)) {
            self.view.hides_panels = false;
        }
        match action {
            Action::Quit | Action::Open(_) if self.documents.has_unsaved() => {
                self.view.dialog = Some(Dialog::Unsaved(action))
            }
            Action::Quit if self.export.is_some() => self.view.dialog = Some(Dialog::Exporting),
            Action::Quit => self.should_quit = true,
            Action::Open(path) => self.open(path),
            Action::Browse => self.view.dialog = Some(Dialog::open()),
            Action::Save => drop(self.save()),
            Action::SavePicture | Action::RecordClip => self.ask_about_export(matches!(action, Action::RecordClip)),
            Action::WriteValues => {
                let outcome = plan.map(|plan| write_back::write(&plan, &player.inputs.values, &mut self.documents));
                outcome.into_iter().for_each(|outcome| self.report(outcome));
                if self.is_bundled() && self.documents.has_unsaved() {
                    self.save();
                }
            }
            Action::CopyFlags => {
                context
                    .copy_text(plan.map(|plan| write_back::as_flags(&plan, &player.inputs.values)).unwrap_or_default());
                self.report(Ok("Copied the values as --set flags".into()));
            }
            Action::ResetValues => player.inputs.values = Default::default(),
            Action::PlayOrPause => player.clock.is_playing ^= true,
            Action::Step => (player.clock.is_playing, player.clock.steps) = (false, player.clock.steps + 1),
            Action::Restart => player.restart(),
            Action::ResetCamera => {
                player.inputs.camera = Camera { followers: player.inputs.camera.followers.clone(), ..Camera::default() }
            }
            Action::Controls => self.settings.controls ^= true,
            Action::Editor => self.settings.editor ^= true,
            Action::Passes => self.settings.passes ^= true,
            Action::Inspect => {
                self.view.inspection = self.view.inspection.is_none().then(|| Inspection::new(Subject::Texture(SCREEN)))
            }
            Action::Axes => self.settings.axes ^= true,
            Action::Values => self.settings.values ^= true,
            Action::FrameRate => self.settings.frame_rate ^= true,
            Action::HidePanels => {
                self.view.hides_panels ^= true;
                self.notice = None;
                self.view.hides_panels.then(|| self.report(Ok("Press H to bring the panels back".into())));
            }
            Action::FullScreen => {
                let is_full = context.input(|input| input.viewport().fullscreen) == Some(true);
                context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_full));
            }
            Action::Help if matches!(self.view.dialog, Some(Dialog::Help)) => self.view.dialog = None,
            Action::Help => drop(self.view.dialog.get_or_insert(Dialog::Help)),
            Action::GoTo(span) => {
                self.settings.editor = true;
                self.view.editor.go_to(span);
            }
        }
    }

    /// Says whether all is now saved. A bundled scene has no files, so the user is offered a copy instead.
    pub(super) fn save(&mut self) -> bool {
        if self.is_bundled() {
            self.view.dialog = Some(Dialog::copy(&self.player.path));
            return false;
        }
        let outcome = self.documents.save_all();
        // The question about a changed file is asked in the editor.
        self.settings.editor |= outcome.is_err();
        self.report(outcome.map(|names| {
            if names.is_empty() { "Nothing to save".into() } else { format!("Saved {}", names.join(", ")) }
        }));
        !self.documents.has_unsaved()
    }
}
