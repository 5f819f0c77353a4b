//! The panels, and how they are laid out.

mod banners;
mod camera;
mod color;
mod controls;
mod dialogs;
mod editor;
mod export_form;
mod help;
mod highlight;
mod inspector;
mod open;
mod overlays;
mod path_field;
mod picture;
mod problems;
mod strip;
pub mod theme;
mod top_bar;
mod transport;
mod widgets;

pub use dialogs::Dialog;
pub use export_form::ExportForm;
pub use inspector::Inspection;

use super::App;
use crate::render::Probe;
use egui::{CentralPanel, Frame, Margin, Panel, Ui};

/// The state of the panels that is not remembered between runs.
#[derive(Default)]
pub struct View {
    pub dialog: Option<Dialog>,
    pub hides_panels: bool,
    pub inspection: Option<Inspection>,
    pub editor: editor::Editor,
    /// What dragging the picture moves.
    pub mover: camera::Mover,
    pub picked: Option<usize>,
    pub shows_warnings: bool,
    /// The `MessageBox` texts that have been closed.
    pub dismissed: Vec<String>,
}

impl View {
    pub fn forget_scene(&mut self) {
        *self = Self { hides_panels: self.hides_panels, ..Self::default() };
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    // The window is cleared to the panels' colour.
    let panel = |x: i8, y: i8| Frame::new().inner_margin(Margin::symmetric(x, y));
    let (width, is_shown) = (ui.available_width(), !app.view.hides_panels);
    if is_shown {
        Panel::top("top bar").frame(panel(8, 5)).resizable(false).show(ui, |ui| top_bar::show(app, ui));
    }
    if is_shown && app.settings.controls && app.player.renderer.is_some() {
        let most = (width * if app.settings.editor { 0.3 } else { 0.4 }).max(230.0);
        let side = Panel::right("controls")
            .frame(panel(0, 0))
            .resizable(true)
            .default_size(app.settings.controls_width)
            .size_range(230.0..=most);
        let shown = side.show(ui, |ui| controls::show(app, ui)).response.rect.width();
        remember_width(&mut app.settings.controls_width, shown, most);
    }
    let shows_strip = is_shown && app.settings.passes;
    if shows_strip {
        Panel::bottom("passes")
            .frame(panel(8, 8))
            .resizable(false)
            .exact_size(strip::HEIGHT)
            .show(ui, |ui| strip::show(app, ui));
    }
    if is_shown && app.settings.editor {
        let most = (ui.available_width() - 250.0).max(200.0);
        let side = Panel::left("editor")
            .frame(panel(0, 0))
            .resizable(true)
            .default_size(app.settings.editor_width)
            .size_range(200.0..=most);
        let shown = side.show(ui, |ui| editor::show(app, ui)).response.rect.width();
        remember_width(&mut app.settings.editor_width, shown, most);
    }
    if is_shown && app.player.plan().is_some_and(|plan| plan.animated) {
        Panel::bottom("transport").frame(panel(8, 5)).resizable(false).show(ui, |ui| transport::show(app, ui));
    }
    attach_probe(app, shows_strip);
    CentralPanel::no_frame().show(ui, |ui| {
        let area = ui.max_rect();
        picture::show(app, ui);
        overlays::show(app, ui, area);
        problems::show(app, ui, area);
    });
    dialogs::show(app, ui.ctx());
}

/// A width that a small window forces is not the user's choice.
fn remember_width(remembered: &mut f32, shown: f32, most: f32) {
    if shown < most - 1.0 {
        *remembered = shown.round();
    }
}

/// The probe exists only while something shows what it finds.
fn attach_probe(app: &mut App, wants_thumbnails: bool) {
    let Some(renderer) = &mut app.player.renderer else { return };
    app.view.inspection.take_if(|inspection| renderer.subject_id(inspection.subject).is_none());
    let inspected = app.view.inspection.as_ref().map(|inspection| inspection.subject);
    if !wants_thumbnails && inspected.is_none() {
        renderer.probe = None;
        return;
    }
    let probe = renderer.probe.get_or_insert_with(|| Probe::new(&app.gpu, app.viewer.clone()));
    if (probe.wants_thumbnails, probe.inspected) != (wants_thumbnails, inspected) {
        (probe.wants_thumbnails, probe.inspected) = (wants_thumbnails, inspected);
        app.player.invalidate();
    }
}
