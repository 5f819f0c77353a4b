//! The menus, the scene's name, and the switches for the panels.

use super::widgets::{Icon, faint, icon_button};
use super::{App, theme};
use crate::app::actions::{Action, Binding, MENUS};
use crate::diagnostic::{Severity, plural};
use crate::source;
use egui::{Align, Button, Layout, ProgressBar, RichText, Ui};

pub fn show(app: &mut App, ui: &mut Ui) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        for (title, bindings) in MENUS {
            ui.menu_button(title, |ui| {
                ui.set_min_width(230.0);
                ui.spacing_mut().item_spacing.y = 1.0;
                bindings.iter().for_each(|binding| menu_item(app, ui, binding));
                if title == "File" {
                    recent_files(app, ui);
                }
            });
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (action, name, key) in
                [(Action::Controls, "Controls", "U"), (Action::Passes, "Passes", "P"), (Action::Editor, "Editor", "E")]
            {
                let is_on = app.is_on(&action) == Some(true);
                let button = Button::new(RichText::new(name).color(if is_on { theme::STRONG } else { theme::FAINT }));
                if ui
                    .add(if is_on { button.fill(theme::WIDGET) } else { button })
                    .on_hover_text(format!("Show or hide ({key})"))
                    .clicked()
                {
                    app.actions.push(action);
                }
            }
            ui.add_space(8.0);
            status(app, ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add_space(14.0);
                let name = ui.add(egui::Label::new(faint(source::file_name(&app.player.path))).truncate());
                name.on_hover_text(app.player.path.display().to_string());
            });
        });
    });
}

fn menu_item(app: &mut App, ui: &mut Ui, Binding { action, label, shortcut }: &Binding) {
    let keys = shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    let color = if app.is_on(action) == Some(true) { theme::ACCENT } else { theme::TEXT };
    if ui.add(Button::new(RichText::new(*label).color(color)).shortcut_text(keys)).accessible_name(*label).clicked() {
        app.actions.push(action.clone());
    }
}

fn recent_files(app: &mut App, ui: &mut Ui) {
    if !app.settings.recent.is_empty() {
        ui.separator();
    }
    for path in &app.settings.recent {
        let name = source::file_name(path);
        let button = Button::new(&name).shortcut_text(source::file_name(source::folder(path)));
        if ui.add(button).accessible_name(format!("Open {name}")).on_hover_text(path.display().to_string()).clicked() {
            app.actions.push(Action::Open(path.clone()));
        }
    }
}

fn status(app: &mut App, ui: &mut Ui) {
    let warnings = app.player.report.count(Severity::Warning);
    if warnings > 0 && ui.button(RichText::new(plural(warnings, "warning")).color(theme::WARNING)).clicked() {
        app.view.shows_warnings ^= true;
    }
    if app.player.report.has_errors() {
        ui.label(RichText::new(plural(app.player.report.count(Severity::Error), "error")).color(theme::ERROR));
    }
    let Some(export) = &app.export else { return };
    let (done, total) = export.job.progress();
    let cancels = icon_button(ui, Icon::Close, "Cancel the export").clicked();
    ui.add(ProgressBar::new(done as f32 / total as f32).desired_width(90.0).desired_height(6.0))
        .accessible_name("Export progress");
    ui.add_space(4.0);
    ui.label(faint("Exporting"));
    if cancels {
        app.export = None;
    }
}
