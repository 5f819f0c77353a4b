//! The menus' commands, and the keys for them.

use crate::app::action::{Action, Command};
use crate::app::state::State;
use egui::{Key, KeyboardShortcut, Modifiers};

pub struct Binding {
    pub command: Command,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn key(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Binding {
    Binding { command, label, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

/// The menus, which the help overlay lists too.
pub const MENUS: [(&str, &[Binding]); 4] = [
    (
        "File",
        &[
            key(Command::Browse, "Open…", COMMAND, Key::O),
            key(Command::Save, "Save", COMMAND, Key::S),
            key(Command::SavePicture, "Save picture…", COMMAND, Key::P),
            key(Command::RecordClip, "Record clip…", COMMAND, Key::R),
            Binding { command: Command::ChooseMedia, label: "Media folder…", shortcut: None },
            key(Command::Quit, "Quit", COMMAND, Key::Q),
        ],
    ),
    (
        "Scene",
        &[
            key(Command::PlayOrPause, "Play or pause", PLAIN, Key::Space),
            key(Command::Step, "Step one frame", PLAIN, Key::Period),
            key(Command::Restart, "Reset time and textures", PLAIN, Key::R),
            key(Command::ResetCamera, "Reset camera", PLAIN, Key::C),
            key(Command::GiveKeys, "Give keys to the scene", PLAIN, Key::K),
            key(Command::Mute, "Mute", PLAIN, Key::M),
            Binding { command: Command::ResetValues, label: "Reset values", shortcut: None },
            key(Command::WriteValues, "Write values to script", COMMAND, Key::U),
            Binding { command: Command::CopyFlags, label: "Copy values as --set flags", shortcut: None },
        ],
    ),
    (
        "View",
        &[
            key(Command::Editor, "Editor pane", PLAIN, Key::E),
            key(Command::Passes, "Pass strip", PLAIN, Key::P),
            key(Command::Controls, "Controls panel", PLAIN, Key::U),
            key(Command::Inspect, "Pixel inspector", PLAIN, Key::I),
            key(Command::Axes, "Axes", PLAIN, Key::A),
            key(Command::Values, "Values on the picture", PLAIN, Key::V),
            key(Command::FrameRate, "Frame rate", PLAIN, Key::F),
            key(Command::HidePanels, "Hide panels", PLAIN, Key::H),
            key(Command::FullScreen, "Full screen", PLAIN, Key::F11),
        ],
    ),
    ("Help", &[key(Command::Help, "Keys and mouse", PLAIN, Key::F1)]),
];

/// The actions that this frame's keys and dropped files ask for.
pub fn keys(context: &egui::Context, state: &State) -> Vec<Action> {
    let has_dialog = state.workspace.dialog.is_some();
    let is_typing = context.text_edit_focused();
    let question_mark = key(Command::Help, "", PLAIN, Key::Questionmark);
    let bindings = MENUS.iter().flat_map(|(_, bindings)| *bindings).chain([&question_mark]);
    context.input_mut(|input| {
        let mut actions = Vec::from_iter(input.raw.dropped_files.first().map(|file| Action::Drop(file.path().into())));
        if state.scene_has_keys() {
            actions.extend(super::keyboard::take_keys(input));
        }
        for &Binding { command, shortcut, .. } in bindings {
            let Some(KeyboardShortcut { modifiers, logical_key }) = shortcut else { continue };
            let is_text = is_typing && !modifiers.any() && !matches!(logical_key, Key::F1 | Key::F11);
            if !is_text && (!has_dialog || matches!(command, Command::Quit | Command::Help)) {
                let presses = input.count_and_consume_key(modifiers, logical_key);
                actions.extend(std::iter::repeat_n(command, presses).map(Action::from));
            }
        }
        actions
    })
}
