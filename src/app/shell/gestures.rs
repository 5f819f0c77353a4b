//! Keeps input in its order when much of it arrives within one frame.
//!
//! In a frame, shortcuts are read before the editor's text, and focus moves after it. So a click, the typing after it
//! and the Ctrl+S after that each need a frame of their own.

use egui::Event;

#[derive(PartialEq)]
enum Gesture {
    Click,
    Typing,
    Shortcut,
}

fn gesture(event: &Event) -> Option<Gesture> {
    match event {
        Event::PointerButton { .. } => Some(Gesture::Click),
        Event::Key { pressed: true, modifiers, .. } if modifiers.command => Some(Gesture::Shortcut),
        Event::Key { pressed: true, .. } | Event::Text(_) | Event::Paste(_) | Event::Cut => Some(Gesture::Typing),
        _ => None,
    }
}

pub fn are_among(events: &[Event]) -> bool {
    events.iter().any(|event| gesture(event).is_some())
}

/// Leaves the first gesture, and returns the events that must wait for the next frame.
pub fn split_off_later(events: &mut Vec<Event>) -> Vec<Event> {
    let first = events.iter().find_map(gesture);
    let is_another = |event: &Event| gesture(event).is_some_and(|gesture| Some(gesture) != first);
    events.split_off(events.iter().position(is_another).unwrap_or(events.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::{Key, Modifiers, PointerButton, Pos2};

    #[test]
    fn a_click_its_typing_and_a_shortcut_take_three_frames() {
        let click = |pressed| Event::PointerButton {
            pos: Pos2::ZERO,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let key = |key, modifiers| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
        let frames = [
            vec![Event::PointerMoved(Pos2::ZERO), click(true), click(false)],
            vec![key(Key::A, Modifiers::NONE), Event::Text("a".into()), key(Key::Enter, Modifiers::NONE)],
            vec![key(Key::S, Modifiers::COMMAND)],
        ];
        let mut events = frames.concat();
        for frame in frames {
            let later = split_off_later(&mut events);
            assert_eq!(std::mem::replace(&mut events, later), frame);
        }
        assert!(!are_among(&events));
    }
}
