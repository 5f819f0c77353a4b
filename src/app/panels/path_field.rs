//! A path that can be typed or chosen in the system's dialog. Typing works where there is no such dialog.

use super::theme;
use super::widgets::{faint, prose};
use crate::app::action::DialogAction;
use crate::app::state::{Browsing, PathPrompt};
use egui::{Button, Key, TextEdit, Ui, vec2};

pub struct Entry {
    pub actions: Vec<DialogAction>,
    /// Enter was pressed in the field, and it holds something.
    pub is_entered: bool,
}

pub fn show(ui: &mut Ui, prompt: &PathPrompt, name: &str) -> Entry {
    let mut edited = prompt.clone();
    let mut is_entered = false;
    let mut browses = false;
    ui.horizontal(|ui| {
        let field = TextEdit::singleline(&mut edited.text).hint_text(name).margin(vec2(6.0, 4.0));
        let field = ui.add(field.desired_width(ui.available_width() - 82.0));
        if !edited.has_had_focus {
            field.request_focus();
            edited.has_had_focus = !ui.is_sizing_pass();
        }
        is_entered = field.accessible_name(name).lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        browses = ui.add_enabled(prompt.browsing != Browsing::Waiting, Button::new("Browse…")).clicked();
    });
    if prompt.browsing == Browsing::Declined {
        ui.label(faint("Nothing was chosen. If no dialog appeared, type the path instead.").small());
    }
    is_entered &= !edited.text.trim().is_empty();
    let edit = (edited != *prompt).then_some(DialogAction::EditPrompt(edited));
    Entry { actions: edit.into_iter().chain(browses.then_some(DialogAction::Browse)).collect(), is_entered }
}

pub fn show_problem(ui: &mut Ui, prompt: &PathPrompt) {
    if let Some(problem) = &prompt.problem {
        ui.label(prose(problem, theme::ERROR));
    }
}
