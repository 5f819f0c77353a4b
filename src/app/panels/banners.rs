//! The questions that the editor asks above its text.

use super::theme;
use super::widgets::primary_button;
use crate::app::action::{Action, Command, EditorAction};
use crate::app::state::Document;
use egui::{Frame, Margin, RichText, Ui};

pub struct BannersView<'a> {
    pub documents: &'a [Document],
    pub active: Option<&'a Document>,
    pub is_bundled: bool,
}

pub fn show(ui: &mut Ui, view: &BannersView<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(document) = view.documents.iter().find(|document| document.conflict.is_some()) {
        let question = format!("{} changed on disk.", document.name());
        if let Some(choice) = banner(ui, &question, &["Keep mine", "Take the disk's"]) {
            actions.push(
                EditorAction::ResolveConflict { path: document.file.path.clone(), keeps_mine: choice == 0 }.into(),
            );
        }
    }
    if let Some(document) = view.documents.iter().find(|document| document.left_over.is_some()) {
        let question = format!("{} has unsaved text from last time.", document.name());
        if let Some(choice) = banner(ui, &question, &["Restore it", "Discard it"]) {
            actions
                .push(EditorAction::SettleLeftOver { path: document.file.path.clone(), restores: choice == 0 }.into());
        }
    }
    if view.is_bundled {
        let is_edited = view.documents.iter().any(Document::is_unsaved);
        if is_edited && banner(ui, "Bundled scenes cannot be saved.", &["Copy to a folder…"]).is_some() {
            actions.push(Command::Save.into());
        }
    } else if let Some(document) = view.active.filter(|document| document.is_missing) {
        banner(ui, &format!("There is no file {}. Saving this tab makes it.", document.name()), &[]);
    }
    actions
}

/// Returns the choice that was clicked.
fn banner(ui: &mut Ui, text: &str, choices: &[&str]) -> Option<usize> {
    let contents = |ui: &mut Ui| {
        ui.label(RichText::new(text).color(theme::WARNING));
        let clicks: Vec<bool> = choices
            .iter()
            .enumerate()
            .map(|(index, name)| if index == 0 { primary_button(ui, name) } else { ui.button(*name) }.clicked())
            .collect();
        clicks.into_iter().position(|clicked| clicked)
    };
    let shown = Frame::new().fill(theme::RAISED).inner_margin(Margin::symmetric(10, 6)).show(ui, |ui| {
        ui.take_available_width();
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.horizontal_wrapped(contents).inner
    });
    shown.inner
}
