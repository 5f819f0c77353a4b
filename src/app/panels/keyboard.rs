//! Hands the keyboard to a scene that reads it, and takes it back.

use super::theme;
use super::widgets::{floating, prose};
use crate::app::action::{Action, Command, SceneAction};
use egui::{Align2, Event, EventFilter, InputState, Key, Rect, Sense, Stroke, StrokeKind, Ui};

/// Takes this frame's keys out of `input`, but for the window's own Ctrl shortcuts and function keys.
pub fn take_keys(input: &mut InputState) -> Vec<Action> {
    let mut actions = Vec::new();
    input.events.retain(|event| {
        let action = match *event {
            Event::Key { key: Key::Escape, pressed: true, .. } => Some(SceneAction::TakeKeysBack),
            Event::Key { key: Key::F1 | Key::F11, .. } => return true,
            Event::Key { key, pressed: true, modifiers, .. } if modifiers.command && letter(key).is_some() => {
                return true;
            }
            // Letters follow the layout. Other keys go by their places, so that Shift does not change them.
            Event::Key { key, physical_key, pressed, .. } => {
                letter(key).or(code(physical_key.unwrap_or(key))).map(|code| SceneAction::Key(code, pressed))
            }
            // Keys that are let go in another window send nothing here.
            Event::WindowFocused(false) => Some(SceneAction::ReleaseKeys),
            _ => return true,
        };
        actions.extend(action.map(Action::from));
        !matches!(event, Event::Key { .. })
    });
    actions
}

fn letter(key: Key) -> Option<u8> {
    if let [letter @ b'A'..=b'Z'] = key.name().as_bytes() { Some(*letter) } else { None }
}

/// JavaScript's `keyCode`.
fn code(key: Key) -> Option<u8> {
    Some(match key {
        Key::Backspace => 8,
        Key::Tab => 9,
        Key::Enter => 13,
        Key::ShiftLeft | Key::ShiftRight => 16,
        Key::ControlLeft | Key::ControlRight => 17,
        Key::AltLeft | Key::AltRight => 18,
        Key::Pause => 19,
        Key::CapsLock => 20,
        Key::Space => 32,
        Key::PageUp => 33,
        Key::PageDown => 34,
        Key::End => 35,
        Key::Home => 36,
        Key::ArrowLeft => 37,
        Key::ArrowUp => 38,
        Key::ArrowRight => 39,
        Key::ArrowDown => 40,
        Key::Insert => 45,
        Key::Delete => 46,
        Key::Semicolon => 186,
        Key::Equals | Key::Plus => 187,
        Key::Comma => 188,
        Key::Minus => 189,
        Key::Period => 190,
        Key::Slash => 191,
        Key::Backtick => 192,
        Key::OpenBracket => 219,
        Key::Backslash => 220,
        Key::CloseBracket => 221,
        Key::Quote => 222,
        _ => match key.name().as_bytes() {
            [character] if character.is_ascii_alphanumeric() => *character,
            _ => 111 + key.name().strip_prefix('F')?.parse::<u8>().ok()?,
        },
    })
}

/// Says who has the keys. A click on the picture gives them to the scene, and a click anywhere else takes them back.
pub fn show(ui: &mut Ui, picture: Rect, scene_has_keys: bool, is_quiet: bool) -> Option<Action> {
    let id = ui.scope_id().with("the scene's keys");
    if scene_has_keys {
        // Holding the focus keeps Tab and the arrows from moving it among the controls.
        ui.interact(picture, id, Sense::focusable_noninteractive()).request_focus();
        let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
    }
    let area = ui.max_rect();
    if !is_quiet {
        let (words, color) = match scene_has_keys {
            true => ("the scene has the keys; `Esc` takes them back", theme::ACCENT),
            false => ("this scene reads the keyboard; click it, or press `K`", theme::TEXT),
        };
        floating(ui, "keys", area, Align2::RIGHT_BOTTOM, |ui| drop(ui.label(prose(words, color))));
    }
    if scene_has_keys && !is_quiet {
        ui.painter().rect_stroke(picture, 0, Stroke::new(1.5, theme::ACCENT), StrokeKind::Inside);
    }
    let is_pressed = ui.input(|input| input.pointer.any_pressed());
    match (is_pressed, ui.rect_contains_pointer(area), scene_has_keys) {
        (true, true, false) => Some(Command::GiveKeys.into()),
        (true, false, true) => Some(SceneAction::TakeKeysBack.into()),
        _ => None,
    }
}
