//! The menus, the scene's name, and the switches for the panels.

use super::bindings::{Binding, MENUS, menu_item};
use super::theme;
use super::widgets::{Icon, faint, icon_button, item, scale_name};
use crate::app::action::{Action, Command, LayoutAction, SceneAction};
use crate::app::stage::RenderScale;
use crate::app::state::Settings;
use crate::diagnostic::{Report, Severity, plural};
use crate::import::Choices;
use crate::scene::Plan;
use crate::source;
use egui::{Align, Button, Layout, ProgressBar, RichText, Ui};
use std::path::{Path, PathBuf};

const SWITCHES: [(Command, &str, &str); 4] = [
    (Command::Controls, "Controls", "U"),
    (Command::Passes, "Passes", "P"),
    (Command::Editor, "Editor", "E"),
    (Command::Trace, "Trace", "T"),
];

pub struct TopBarView<'a> {
    pub path: &'a Path,
    pub plan: Option<&'a Plan>,
    pub choices: &'a Choices,
    pub report: &'a Report,
    pub settings: &'a Settings,
    pub is_inspecting: bool,
    pub is_tracing: bool,
    pub most_samples: u32,
    /// From 0 to 1, while there is an export.
    pub export_progress: Option<f32>,
}

impl TopBarView<'_> {
    /// False for a command that is no switch.
    fn is_on(&self, command: Command) -> bool {
        match command {
            Command::Controls => self.settings.controls,
            Command::Editor => self.settings.editor,
            Command::Passes => self.settings.passes,
            Command::Inspect => self.is_inspecting,
            Command::Trace => self.is_tracing,
            Command::Axes => self.settings.axes,
            Command::Values => self.settings.values,
            Command::FrameRate => self.settings.frame_rate,
            Command::Mute => self.settings.is_muted,
            _ => false,
        }
    }
}

pub fn show(ui: &mut Ui, view: &TopBarView<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        for (title, bindings) in MENUS {
            ui.menu_button(title, |ui| actions.extend(menu(ui, view, title, bindings)));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (command, name, key) in SWITCHES {
                let is_on = view.is_on(command);
                let button = Button::new(RichText::new(name).color(if is_on { theme::STRONG } else { theme::FAINT }));
                let button = if is_on { button.fill(theme::WIDGET) } else { button };
                if ui.add(button).on_hover_text(format!("Show or hide ({key})")).clicked() {
                    actions.push(command.into());
                }
            }
            ui.add_space(8.0);
            actions.extend(status(ui, view));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add_space(14.0);
                actions.extend(heading(ui, view));
            });
        });
    });
    actions
}

fn heading(ui: &mut Ui, view: &TopBarView<'_>) -> Option<Action> {
    ui.spacing_mut().item_spacing.x = 6.0;
    let Choices { titles, chosen } = view.choices;
    let mut action = None;
    if !titles.is_empty() {
        let button = Button::new(format!("{} of {}", chosen + 1, titles.len())).fill(theme::WIDGET);
        action = ui
            .add(button)
            .on_hover_text("Choose another shader of this file")
            .clicked()
            .then(|| Command::ChooseScene.into());
    }
    let title = view.plan.and_then(|plan| plan.title.as_deref());
    let name =
        title.map_or_else(|| faint(source::file_name(view.path)), |title| RichText::new(title).color(theme::STRONG));
    ui.add(egui::Label::new(name).truncate()).on_hover_text(view.path.display().to_string());
    if let Some(author) = view.plan.and_then(|plan| plan.author.as_deref()).filter(|_| ui.available_width() > 40.0) {
        ui.add(egui::Label::new(faint(format!("by {author}"))).truncate());
    }
    action
}

fn menu(ui: &mut Ui, view: &TopBarView<'_>, title: &str, bindings: &[Binding]) -> Vec<Action> {
    ui.set_min_width(230.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    let mut actions = Vec::new();
    for &Binding { command, .. } in bindings {
        if menu_item(ui, command, view.is_on(command)) {
            actions.push(command.into());
        }
    }
    match title {
        "File" => actions.extend(recent_files(ui, &view.settings.recent)),
        "View" => actions.extend(quality(ui, view)),
        _ => {}
    }
    actions
}

fn recent_files(ui: &mut Ui, recent: &[PathBuf]) -> Option<Action> {
    if !recent.is_empty() {
        ui.separator();
    }
    let mut chosen = None;
    for path in recent {
        let name = source::file_name(path);
        let button = Button::new(&name).shortcut_text(source::file_name(source::folder(path)));
        if ui.add(button).accessible_name(format!("Open {name}")).on_hover_text(path.display().to_string()).clicked() {
            chosen = Some(Action::Open(path.clone()));
        }
    }
    chosen
}

fn quality(ui: &mut Ui, view: &TopBarView<'_>) -> Option<Action> {
    let mut chosen = None;
    ui.separator();
    ui.menu_button("Render scale", |ui| {
        for scale in RenderScale::ALL {
            let name = scale.factor().map_or("Auto".to_owned(), scale_name);
            if ui.add(item(&name, scale == view.settings.render_scale)).clicked() {
                chosen = Some(SceneAction::SetScale(scale));
            }
        }
    });
    ui.menu_button("Smooth edges", |ui| {
        for samples in [1, 2, 4, 8, 16].into_iter().filter(|&samples| samples <= view.most_samples) {
            let name = if samples == 1 { "Off".to_owned() } else { format!("{samples} samples") };
            if ui.add(item(&name, samples == view.settings.samples.min(view.most_samples))).clicked() {
                chosen = Some(SceneAction::SetSamples(samples));
            }
        }
    });
    chosen.map(Action::from)
}

fn status(ui: &mut Ui, view: &TopBarView<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    let warnings = view.report.count(Severity::Warning);
    if warnings > 0 && ui.button(RichText::new(plural(warnings, "warning")).color(theme::WARNING)).clicked() {
        actions.push(LayoutAction::ToggleWarnings.into());
    }
    if view.report.has_errors() {
        ui.label(RichText::new(plural(view.report.count(Severity::Error), "error")).color(theme::ERROR));
    }
    if let Some(progress) = view.export_progress {
        if icon_button(ui, Icon::Close, "Cancel the export").clicked() {
            actions.push(Action::CancelExport);
        }
        ui.add(ProgressBar::new(progress).desired_width(90.0).desired_height(6.0)).accessible_name("Export progress");
        ui.add_space(4.0);
        ui.label(faint("Exporting"));
    }
    actions
}
