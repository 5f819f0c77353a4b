//! The frame around every dialog, and the short ones.

use super::widgets::choose;
use super::{export_form, help, open, path_field, theme};
use crate::app::action::{Action, DialogAction};
use crate::app::state::{Dialog, Document, PathPrompt};
use crate::gpu::Loan;
use egui::{Color32, Frame, Id, Key, Modal, RichText, Ui};
use std::collections::HashMap;
use std::path::PathBuf;

pub struct DialogView<'a> {
    pub dialog: &'a Dialog,
    pub documents: &'a [Document],
    pub recent: &'a [PathBuf],
    pub thumbnails: &'a HashMap<usize, Loan>,
}

pub fn show(context: &egui::Context, view: &DialogView<'_>) -> Vec<Action> {
    let (title, width) = match view.dialog {
        Dialog::Open(_) => ("Open a scene", 700.0_f32),
        Dialog::Export(_, form) => (if form.is_clip { "Record a clip" } else { "Save a picture" }, 420.0),
        Dialog::Copy(..) => ("Make it your own", 420.0),
        Dialog::Unsaved(_) => ("Save your changes?", 380.0),
        Dialog::Exporting => ("An export is under way", 380.0),
        Dialog::Help => ("Keys and mouse", 620.0),
    };
    let frame = Frame::popup(&context.global_style()).inner_margin(18).corner_radius(8);
    let modal = Modal::new(Id::unique(title)).frame(frame).backdrop_color(Color32::from_black_alpha(150));
    let shown = modal.show(context, |ui| {
        ui.set_width(width.min(context.content_rect().width() - 60.0));
        ui.label(RichText::new(title).heading().color(theme::STRONG));
        ui.add_space(6.0);
        let answers = match view.dialog {
            Dialog::Open(prompt) => return open::show(ui, prompt, view.recent, view.thumbnails),
            Dialog::Export(prompt, form) => export_form::show(ui, prompt, form),
            Dialog::Copy(prompt, _) => copy(ui, prompt),
            Dialog::Unsaved(_) => Vec::from_iter(unsaved(ui, view.documents)),
            Dialog::Exporting => Vec::from_iter(exporting(ui)),
            Dialog::Help => Vec::from_iter(help::show(ui).then_some(DialogAction::Close)),
        };
        answers.into_iter().map(Action::from).collect()
    });
    if shown.should_close() { vec![DialogAction::Close.into()] } else { shown.inner }
}

fn copy(ui: &mut Ui, prompt: &PathPrompt) -> Vec<DialogAction> {
    ui.label("The scene and its shaders are copied, with your changes, into this new folder.");
    let entry = path_field::show(ui, prompt, "Folder");
    path_field::show_problem(ui, prompt);
    let answer = choose(ui, [("Copy", DialogAction::Confirm), ("Cancel", DialogAction::Close)]);
    entry.actions.into_iter().chain(answer.or(entry.is_entered.then_some(DialogAction::Confirm))).collect()
}

fn unsaved(ui: &mut Ui, documents: &[Document]) -> Option<DialogAction> {
    let names: Vec<String> = documents.iter().filter(|document| document.is_unsaved()).map(Document::name).collect();
    ui.label(format!("There is unsaved text in {}.", names.join(", ")));
    let choices =
        [("Save", DialogAction::Confirm), ("Discard", DialogAction::Discard), ("Cancel", DialogAction::Close)];
    choose(ui, choices).or(ui.input(|input| input.key_pressed(Key::Enter)).then_some(DialogAction::Confirm))
}

fn exporting(ui: &mut Ui) -> Option<DialogAction> {
    ui.label("If you quit now, the unfinished file is not kept.");
    choose(ui, [("Let it finish", DialogAction::Close), ("Quit anyway", DialogAction::Discard)])
}
