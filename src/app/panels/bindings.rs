//! The menus' commands, and the keys for them.

use super::widgets::item;
use crate::app::action::{CodeCommand, Command};
use egui::{Key, KeyboardShortcut, Modifiers};

pub struct Binding {
    pub command: Command,
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn key(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Binding {
    Binding { command, label, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const fn code(command: CodeCommand, label: &'static str, modifiers: Modifiers, logical_key: Key) -> Binding {
    key(Command::Code(command), label, modifiers, logical_key)
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

/// The menus, which the help overlay lists too.
pub const MENUS: [(&str, &[Binding]); 5] = [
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
            key(Command::Trace, "Trace a pixel", PLAIN, Key::T),
            key(Command::Axes, "Axes", PLAIN, Key::A),
            key(Command::Values, "Values on the picture", PLAIN, Key::V),
            key(Command::FrameRate, "Frame rate", PLAIN, Key::F),
            key(Command::HidePanels, "Hide panels", PLAIN, Key::H),
            key(Command::FullScreen, "Full screen", PLAIN, Key::F11),
        ],
    ),
    (
        "Code",
        &[
            code(CodeCommand::Find, "Find…", COMMAND, Key::F),
            code(CodeCommand::FindPrevious, "Find previous", Modifiers::SHIFT, Key::F3),
            code(CodeCommand::FindNext, "Find next", PLAIN, Key::F3),
            code(CodeCommand::Replace, "Replace…", COMMAND, Key::H),
            code(CodeCommand::GoToLine, "Go to line…", COMMAND, Key::G),
            code(CodeCommand::GoToDefinition, "Go to definition", PLAIN, Key::F12),
            code(CodeCommand::Complete, "Complete", Modifiers::CTRL, Key::Space),
            code(CodeCommand::ToggleComment, "Comment or uncomment", COMMAND, Key::Slash),
            code(CodeCommand::MakeUniform, "Make a slider of the number", COMMAND, Key::L),
            code(CodeCommand::ShowExpression, "Show the selection as a picture", COMMAND, Key::E),
            code(CodeCommand::LargerText, "Larger text", COMMAND, Key::Plus),
            code(CodeCommand::SmallerText, "Smaller text", COMMAND, Key::Minus),
        ],
    ),
    ("Help", &[key(Command::Help, "Keys and mouse", PLAIN, Key::F1)]),
];

/// Other keys for the same commands, which the menus do not list.
pub const ALIASES: [Binding; 3] = [
    key(Command::Help, "", PLAIN, Key::Questionmark),
    key(Command::Trace, "", COMMAND, Key::T),
    code(CodeCommand::LargerText, "", COMMAND, Key::Equals),
];

pub fn listed() -> impl Iterator<Item = &'static Binding> {
    MENUS.iter().flat_map(|(_, bindings)| *bindings)
}

pub fn keys_of(context: &egui::Context, command: Command) -> String {
    let shortcut = listed().find(|binding| binding.command == command).and_then(|binding| binding.shortcut);
    shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default()
}

/// Says whether it has been clicked.
pub fn menu_item(ui: &mut egui::Ui, command: Command, is_on: bool) -> bool {
    let label = listed().find(|binding| binding.command == command).map_or("", |binding| binding.label);
    ui.add(item(label, is_on).shortcut_text(keys_of(ui.ctx(), command))).accessible_name(label).clicked()
}
