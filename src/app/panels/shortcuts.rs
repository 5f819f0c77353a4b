//! Shares out a frame's keys among the editor, the scene and the menus' commands.

use super::bindings::{ALIASES, Binding, listed};
use super::editor;
use crate::app::action::{Action, CodeCommand, Command};
use crate::app::state::State;
use egui::{Key, KeyboardShortcut};

/// The actions that this frame's keys and dropped files ask for.
pub fn keys(context: &egui::Context, state: &State) -> Vec<Action> {
    let has_dialog = state.workspace.dialog.is_some();
    let is_editing = editor::has_focus(context) && !has_dialog;
    let is_typing = is_editing || context.text_edit_focused();
    let mut actions = if is_editing { editor::take_keys(context) } else { Vec::new() };
    let is_heard = |command: Command, shortcut: KeyboardShortcut| {
        let is_function_key = matches!(shortcut.logical_key, Key::F1 | Key::F3 | Key::F11 | Key::F12);
        match command {
            _ if is_typing && !shortcut.modifiers.any() && !is_function_key => false,
            Command::Quit | Command::Help => true,
            // Elsewhere these keys zoom the whole window.
            Command::Code(CodeCommand::LargerText | CodeCommand::SmallerText) => is_editing,
            Command::Code(_) => !has_dialog && state.shows_editor(),
            _ => !has_dialog,
        }
    };
    context.input_mut(|input| {
        actions.extend(input.raw.dropped_files.first().map(|file| Action::Drop(file.path().into())));
        if state.scene_has_keys() {
            actions.extend(super::keyboard::take_keys(input));
        }
        for &Binding { command, shortcut, .. } in listed().chain(&ALIASES) {
            if let Some(shortcut) = shortcut.filter(|&shortcut| is_heard(command, shortcut)) {
                let presses = input.count_and_consume_key(shortcut.modifiers, shortcut.logical_key);
                actions.extend(std::iter::repeat_n(command, presses).map(Action::from));
            }
        }
    });
    actions
}
