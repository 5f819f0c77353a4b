//! What the keys mean while the text has the focus.

use crate::app::action::{Action, EditorAction};
use crate::app::text::{Edit, Motion, Selection};
use egui::{Context, Event, Id, ImeEvent, Key, Modifiers};

pub fn text_id() -> Id {
    Id::unique("source text")
}

/// Where the canvas leaves the number of lines that it shows.
pub fn page_id() -> Id {
    text_id().with("page")
}

pub fn has_focus(context: &Context) -> bool {
    context.memory(|memory| memory.has_focus(text_id()))
}

/// Takes this frame's typing out of the input. It is applied before the pane is drawn, and so shows in the same frame.
pub fn take_keys(context: &Context) -> Vec<Action> {
    let page = context.data(|data| data.get_temp(page_id())).unwrap_or(20);
    let mut actions = Vec::new();
    context.input_mut(|input| {
        input.events.retain(|event| {
            let action = match event {
                Event::Text(typed) | Event::Ime(ImeEvent::Commit(typed)) if !typed.is_empty() => {
                    Some(EditorAction::Edit(Edit::Type(typed.clone())))
                }
                Event::Paste(pasted) => Some(EditorAction::Edit(Edit::Paste(pasted.clone()))),
                Event::Copy | Event::Cut => Some(EditorAction::Copy { cuts: *event == Event::Cut }),
                Event::Key { key: Key::Escape, pressed: true, .. } => Some(EditorAction::Escape),
                Event::Key { key, pressed: true, modifiers, .. } => {
                    edit(*key, *modifiers, page).map(EditorAction::Edit)
                }
                _ => None,
            };
            action.map(|action| actions.push(action.into())).is_none()
        });
    });
    actions
}

fn edit(key: Key, modifiers: Modifiers, page: isize) -> Option<Edit> {
    // On a Mac, Option goes by words and Command to the ends.
    let (by_words, to_the_end) = (modifiers.ctrl || modifiers.alt, modifiers.mac_cmd);
    let left = if to_the_end {
        Motion::LineStart
    } else if by_words {
        Motion::WordLeft
    } else {
        Motion::Left
    };
    let right = if to_the_end {
        Motion::LineEnd
    } else if by_words {
        Motion::WordRight
    } else {
        Motion::Right
    };
    let go = |motion: Motion| Edit::Move { motion, extends: modifiers.shift };
    // AltGr comes as Ctrl and Alt together on Windows, and types characters.
    let is_command = modifiers.command && !modifiers.alt;
    Some(match key {
        Key::ArrowLeft => go(left),
        Key::ArrowRight => go(right),
        Key::ArrowUp => go(if to_the_end { Motion::Top } else { Motion::Lines(-1) }),
        Key::ArrowDown => go(if to_the_end { Motion::Bottom } else { Motion::Lines(1) }),
        Key::PageUp => go(Motion::Lines(-page)),
        Key::PageDown => go(Motion::Lines(page)),
        Key::Home => go(if is_command { Motion::Top } else { Motion::LineStart }),
        Key::End => go(if is_command { Motion::Bottom } else { Motion::LineEnd }),
        Key::Backspace => Edit::Delete(left),
        Key::Delete => Edit::Delete(right),
        Key::Enter => Edit::NewLine,
        Key::Tab if modifiers.shift => Edit::Outdent,
        Key::Tab => Edit::Indent,
        Key::A if is_command => Edit::Select(Selection::from(0..usize::MAX)),
        Key::Z if is_command && !modifiers.shift => Edit::Undo,
        Key::Z | Key::Y if is_command => Edit::Redo,
        _ => return None,
    })
}
