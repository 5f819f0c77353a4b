//! The frame around every dialog, and the short ones.

use super::widgets::choose;
use super::{chooser, export_form, help, open, path_field, theme};
use crate::app::action::{Action, DialogAction};
use crate::app::state::{Dialog, Document, PathPrompt};
use crate::gpu::Loan;
use crate::import::Choices;
use egui::{Color32, Frame, Id, Key, Modal, RichText, Ui};
use std::collections::HashMap;
use std::path::PathBuf;

pub struct DialogView<'a> {
    pub dialog: &'a Dialog,
    pub documents: &'a [Document],
    pub recent: &'a [PathBuf],
    pub choices: &'a Choices,
    pub thumbnails: &'a HashMap<usize, Loan>,
}

pub fn show(context: &egui::Context, view: &DialogView<'_>) -> Vec<Action> {
    let (title, width) = match view.dialog {
        Dialog::Open(_) => ("Open a scene", 700.0_f32),
        Dialog::Export(_, form) => (if form.is_clip { "Record a clip" } else { "Save a picture" }, 420.0),
        Dialog::Copy(..) => ("Make it your own", 420.0),
        Dialog::Media(_) => ("Media folder", 460.0),
        Dialog::Feed(..) => ("Choose a file", 460.0),
        Dialog::Choose(_) => ("Choose a shader", 460.0),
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
            Dialog::Copy(prompt, _) => {
                let words = "The scene and its shaders are copied, with your changes, into this new folder.";
                ask_for_path(ui, prompt, words, "Folder", "Copy")
            }
            Dialog::Media(prompt) => {
                let words = "Where you keep stock textures, cube maps and music, under the names that a shader's JSON gives them. For any that is not there, a stand-in is used.";
                ask_for_path(ui, prompt, words, "Folder", "Use it")
            }
            Dialog::Feed(prompt, name) => ask_for_path(ui, prompt, &format!("A picture, clip or sound for {name}."), "Path of the file", "Use it"),
            Dialog::Choose(filter) => return chooser::show(ui, view.choices, filter),
            Dialog::Unsaved(_) => Vec::from_iter(unsaved(ui, view.documents)),
            Dialog::Exporting => Vec::from_iter(exporting(ui)),
            Dialog::Help => Vec::from_iter(help::show(ui).then_some(DialogAction::Close)),
        };
        answers.into_iter().map(Action::from).collect()
    });
    if shown.should_close() { vec![DialogAction::Close.into()] } else { shown.inner }
}

fn ask_for_path(ui: &mut Ui, prompt: &PathPrompt, words: &str, field: &str, verb: &str) -> Vec<DialogAction> {
    ui.label(words);
    let entry = path_field::show(ui, prompt, field);
    path_field::show_problem(ui, prompt);
    let answer = choose(ui, [(verb, DialogAction::Confirm), ("Cancel", DialogAction::Close)]);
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
