//! The questions that the editor asks above its text.

use super::widgets::primary_button;
use super::{App, theme};
use crate::app::actions::Action;
use egui::{Frame, Margin, RichText, Ui};

pub fn show(app: &mut App, ui: &mut Ui, active: usize) {
    let documents = &mut app.documents;
    if let Some(document) = documents.open.iter_mut().find(|document| document.conflict.is_some())
        && let Some(choice) =
            banner(ui, &format!("{} changed on disk.", document.name()), &["Keep mine", "Take the disk's"])
    {
        document.resolve_conflict(choice == 0);
        documents.note_change();
    }
    if let Some(index) = documents.open.iter().position(|document| document.left_over.is_some())
        && let Some(choice) = banner(
            ui,
            &format!("{} has unsaved text from last time.", documents.open[index].name()),
            &["Restore it", "Discard it"],
        )
    {
        documents.settle_left_over(index, choice == 0);
    }
    if app.is_bundled() {
        let copies = app.documents.has_unsaved()
            && banner(ui, "Bundled scenes cannot be saved.", &["Copy to a folder…"]).is_some();
        app.actions.extend(copies.then_some(Action::Save));
    } else if let Some(document) = app.documents.open.get(active).filter(|document| document.is_missing) {
        banner(ui, &format!("There is no file {}. Saving this tab makes it.", document.name()), &[]);
    }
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
