//! The one dialog that can be open, and the short ones.

use super::export_form::{self, ExportForm};
use super::path_field::{Entry, PathField, Purpose};
use super::widgets::{button_row, primary_button, prose};
use super::{App, help, open, theme};
use crate::app::actions::Action;
use crate::scaffold;
use egui::{Color32, Frame, Id, Modal, RichText, Ui};
use std::path::Path;

pub enum Dialog {
    Open(PathField, Option<String>),
    Export(ExportForm),
    /// Where to copy a bundled scene, why the last try failed, and what to do afterwards.
    Copy(PathField, Option<String>, Option<Action>),
    /// What to do once unsaved text is dealt with.
    Unsaved(Action),
    Exporting,
    Help,
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(PathField::new(String::new()), None)
    }

    pub fn copy(scene: &Path) -> Self {
        let name = format!("my-{}", scene.file_stem().unwrap_or_default().to_string_lossy());
        Self::Copy(PathField::unused(&std::env::current_dir().unwrap_or_default(), &name, ""), None, None)
    }
}

pub fn show(app: &mut App, context: &egui::Context) {
    let Some(mut dialog) = app.view.dialog.take() else { return };
    let (title, width) = match &dialog {
        Dialog::Open(..) => ("Open a scene", 700.0_f32),
        Dialog::Export(form) => (if form.is_clip { "Record a clip" } else { "Save a picture" }, 420.0),
        Dialog::Copy(..) => ("Make it your own", 420.0),
        Dialog::Unsaved(_) => ("Save your changes?", 380.0),
        Dialog::Exporting => ("An export is under way", 380.0),
        Dialog::Help => ("Keys and mouse", 620.0),
    };
    let frame = Frame::popup(&context.global_style()).inner_margin(18).corner_radius(8);
    let modal =
        Modal::new(Id::unique(title)).frame(frame).backdrop_color(Color32::from_black_alpha(150)).show(context, |ui| {
            ui.set_width(width.min(context.content_rect().width() - 60.0));
            ui.label(RichText::new(title).heading().color(theme::STRONG));
            ui.add_space(6.0);
            match &mut dialog {
                Dialog::Open(field, problem) => open::show(app, ui, field, problem),
                Dialog::Export(form) => export_form::show(app, ui, form),
                Dialog::Copy(field, problem, then) => copy(app, ui, field, problem, then),
                Dialog::Unsaved(then) => unsaved(app, ui, then),
                Dialog::Exporting => exporting(app, ui),
                Dialog::Help => help::show(ui),
            }
        });
    if modal.inner || modal.should_close() {
        context.request_repaint();
    } else {
        app.view.dialog.get_or_insert(dialog);
    }
}

pub fn show_problem(ui: &mut Ui, problem: Option<&String>) {
    problem.into_iter().for_each(|problem| drop(ui.label(prose(problem, theme::ERROR))));
}

// Each of these says whether its dialog is done.

fn copy(
    app: &mut App,
    ui: &mut Ui,
    field: &mut PathField,
    problem: &mut Option<String>,
    then: &mut Option<Action>,
) -> bool {
    ui.label("The scene and its shaders are copied, with your changes, into this new folder.");
    let entry = field.show(ui, "Folder", Purpose::Save);
    show_problem(ui, problem.as_ref());
    let (copies, cancels) = button_row(ui, |ui| (primary_button(ui, "Copy").clicked(), ui.button("Cancel").clicked()));
    if !copies && entry == Entry::Unfinished {
        return cancels;
    }
    let copied =
        scaffold::copy_scene(&app.player.path, Path::new(&field.text), app.documents.unsaved()).map(|script| {
            let (values, camera) = (app.player.inputs.values.clone(), app.player.inputs.camera.clone());
            app.report(Ok(format!("Copied to {}", script.display())));
            app.open(script);
            app.actions.extend(then.take());
            (app.player.inputs.values, app.player.inputs.camera) = (values, camera);
        });
    *problem = copied.err();
    problem.is_none()
}

fn unsaved(app: &mut App, ui: &mut Ui, then: &Action) -> bool {
    let names: Vec<String> =
        app.documents.open.iter().filter(|document| document.is_unsaved()).map(|document| document.name()).collect();
    ui.label(format!("There is unsaved text in {}.", names.join(", ")));
    let (saves, discards, cancels) = button_row(ui, |ui| {
        (primary_button(ui, "Save").clicked(), ui.button("Discard").clicked(), ui.button("Cancel").clicked())
    });
    let saves = saves || !discards && !cancels && ui.input(|input| input.key_pressed(egui::Key::Enter));
    if discards {
        app.documents.discard();
    }
    if discards || saves && app.save() {
        app.actions.push(then.clone());
    } else if let Some(Dialog::Copy(.., afterwards)) = &mut app.view.dialog {
        *afterwards = Some(then.clone());
    }
    saves || discards || cancels
}

fn exporting(app: &mut App, ui: &mut Ui) -> bool {
    ui.label("If you quit now, the unfinished file is not kept.");
    let (waits, quits) =
        button_row(ui, |ui| (primary_button(ui, "Let it finish").clicked(), ui.button("Quit anyway").clicked()));
    if quits {
        (app.export, app.should_quit) = (None, true);
    }
    waits || app.export.is_none()
}
