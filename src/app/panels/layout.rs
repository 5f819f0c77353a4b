//! Where each panel goes, and what it may see.

use super::buffer::BufferView;
use super::camera::CameraView;
use super::controls::ControlsView;
use super::dialogs::DialogView;
use super::editor::EditorView;
use super::guides::GuidesView;
use super::handles::HandlesView;
use super::inspector::InspectorView;
use super::overlays::OverlaysView;
use super::picture::PictureView;
use super::problems::ProblemsView;
use super::strip::StripView;
use super::top_bar::TopBarView;
use super::transport::TransportView;
use super::{
    buffer, controls, dialogs, editor, guides, handles, inspector, keyboard, overlays, picture, problems, strip,
    top_bar, transport,
};
use crate::app::action::{Action, LayoutAction};
use crate::app::state::State;
use crate::scene::Plan;
use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use std::sync::Arc;

pub fn show(ui: &mut Ui, state: &State) -> Vec<Action> {
    let mut actions = Vec::new();
    if !state.workspace.hides_panels {
        actions.extend(around_the_picture(ui, state));
    }
    actions.extend(CentralPanel::no_frame().show(ui, |ui| middle(ui, state)).inner);
    if let Some(dialog) = &state.workspace.dialog {
        let view = DialogView {
            dialog,
            documents: &state.documents.open,
            recent: &state.settings.recent,
            choices: &state.scene.choices,
            thumbnails: &state.thumbnails,
        };
        actions.extend(dialogs::show(ui.ctx(), &view));
    }
    actions
}

/// The window is cleared to the panels' colour, so they have no fill.
fn frame(x: i8, y: i8) -> Frame {
    Frame::new().inner_margin(Margin::symmetric(x, y))
}

fn around_the_picture(ui: &mut Ui, state: &State) -> Vec<Action> {
    let State { scene, settings, workspace, .. } = state;
    let view = TopBarView {
        path: &scene.path,
        plan: scene.plan.as_deref(),
        choices: &scene.choices,
        report: &scene.report,
        settings,
        is_inspecting: workspace.is_inspecting(),
        is_tracing: state.tracing().is_some(),
        most_samples: state.driver.samples,
        export_progress: state.export.as_ref().map(|export| export.progress),
    };
    let bar = Panel::top("top bar").frame(frame(8, 5)).resizable(false);
    let mut actions = bar.show(ui, |ui| top_bar::show(ui, &view)).inner;
    let is_worth_its_room = |plan: &&Arc<Plan>| state.tracing().is_none() || !controls::is_empty(plan);
    if let Some(plan) = scene.plan.as_ref().filter(|_| settings.controls).filter(is_worth_its_room) {
        actions.extend(controls_panel(ui, state, plan));
    }
    if state.shows_strip() {
        let view = StripView { shot: scene.shot.as_ref(), inspection: workspace.inspection, rows: workspace.rows };
        let panel = Panel::bottom("passes").frame(frame(8, 8)).resizable(false).exact_size(strip::HEIGHT);
        actions.extend(panel.show(ui, |ui| strip::show(ui, &view)).inner);
    }
    if settings.editor {
        actions.extend(editor_panel(ui, state));
    }
    if let Some(plan) = scene.plan.as_ref().filter(|plan| plan.animated) {
        let moment = scene.shot.as_ref().map(|shot| shot.moment).unwrap_or_default();
        let view = TransportView {
            plan,
            moment,
            is_playing: scene.is_playing,
            speed: scene.speed,
            is_muted: settings.is_muted,
        };
        let panel = Panel::bottom("transport").frame(frame(8, 5)).resizable(false);
        actions.extend(panel.show(ui, |ui| transport::show(ui, &view)).inner);
    }
    actions
}

fn camera_view<'a>(state: &'a State, plan: &'a Plan) -> CameraView<'a> {
    CameraView { plan, camera: &state.scene.camera, mover: state.workspace.mover, picked: state.workspace.picked }
}

fn controls_panel(ui: &mut Ui, state: &State, plan: &Plan) -> Vec<Action> {
    let remembered = state.settings.controls_width;
    let most = (ui.available_width() * if state.settings.editor { 0.3 } else { 0.4 }).max(230.0);
    let view = ControlsView {
        plan,
        values: &state.scene.values,
        shot: state.scene.shot.as_ref(),
        camera: camera_view(state, plan),
    };
    let panel = Panel::right("controls").frame(frame(0, 0)).resizable(true).default_size(remembered);
    let shown = panel.size_range(230.0..=most).show(ui, |ui| controls::show(ui, &view));
    let width = chosen_width(shown.response.rect.width(), remembered, most);
    shown.inner.into_iter().chain(width.map(|width| LayoutAction::SetControlsWidth(width).into())).collect()
}

fn editor_panel(ui: &mut Ui, state: &State) -> Vec<Action> {
    let remembered = state.settings.editor_width;
    let most = (ui.available_width() - 250.0).max(200.0);
    let view = EditorView {
        editor: &state.workspace.editor,
        documents: &state.documents.open,
        document: state.document(),
        report: &state.scene.report,
        tracing: state.tracing(),
        shot: state.scene.shot.as_ref(),
        font_size: state.settings.editor_font,
        is_bundled: state.scene.is_bundled(),
        has_dialog: state.workspace.dialog.is_some(),
    };
    if view.tracing.is_some() {
        // Values need room, which is not the width to come back to.
        let wide = (remembered * 1.7).min(ui.available_width() * 0.68).max(remembered);
        let panel = Panel::left("editor with values").frame(frame(0, 0)).resizable(true).default_size(wide);
        return panel.size_range(200.0..=most).show(ui, |ui| editor::show(ui, &view)).inner;
    }
    let panel = Panel::left("editor").frame(frame(0, 0)).resizable(true).default_size(remembered);
    let shown = panel.size_range(200.0..=most).show(ui, |ui| editor::show(ui, &view));
    let width = chosen_width(shown.response.rect.width(), remembered, most);
    shown.inner.into_iter().chain(width.map(|width| LayoutAction::SetEditorWidth(width).into())).collect()
}

/// A width that a small window forces is not the user's choice.
fn chosen_width(shown: f32, remembered: f32, most: f32) -> Option<f32> {
    (shown < most - 1.0 && shown.round() != remembered).then_some(shown.round())
}

fn middle(ui: &mut Ui, state: &State) -> Vec<Action> {
    let State { scene, settings, workspace, .. } = state;
    let area = ui.max_rect();
    let mut actions = Vec::new();
    match &scene.plan {
        Some(plan) => actions.extend(picture_or_inspector(ui, state, plan)),
        None => picture::placeholder(ui, if scene.loads == 0 { "Loading…" } else { "No picture yet" }),
    }
    let view = OverlaysView {
        plan: scene.plan.as_deref(),
        shot: scene.shot.as_ref(),
        values: &scene.values,
        settings,
        is_playing: scene.is_playing,
        is_inspecting: workspace.is_inspecting(),
        sign: scene.sign(),
        notice: state.notice.as_ref(),
        dismissed: &workspace.dismissed,
    };
    actions.extend(overlays::show(ui, area, &view));
    let view = ProblemsView {
        report: &scene.report,
        shows_warnings: workspace.shows_warnings,
        has_picture: scene.shot.is_some(),
    };
    actions.extend(problems::show(ui, area, &view));
    actions
}

fn picture_or_inspector(ui: &mut Ui, state: &State, plan: &Plan) -> Vec<Action> {
    let State { scene, workspace, .. } = state;
    let rect = picture::place(ui, plan);
    let mut actions = Vec::from_iter(picture::resize(ui, rect, plan, scene.size, state.driver.texture_side));
    if let (Some(inspection), Some(shot)) = (workspace.inspection, &scene.shot) {
        actions.extend(inspector::show(
            ui,
            &InspectorView {
                inspection,
                shot,
                has_dialog: workspace.dialog.is_some(),
                expression: workspace.expression.as_ref(),
                tracing: state.tracing(),
            },
        ));
        return actions;
    }
    if let Some((rows, shot)) = workspace.rows.zip(scene.shot.as_ref())
        && let Some(buffer) = shot.plan.buffers.get(rows.buffer)
    {
        let view =
            BufferView { buffer, rows, excerpt: shot.excerpt.as_deref(), has_dialog: workspace.dialog.is_some() };
        actions.extend(buffer::show(ui, &view));
        return actions;
    }
    let screen = scene.shot.as_ref().map(|shot| &shot.screen);
    actions.extend(picture::show(
        ui,
        rect,
        &PictureView { screen, pointer: scene.pointer, camera: camera_view(state, plan), tracing: state.tracing() },
    ));
    let frame = scene.shot.as_ref().map_or(0, |shot| shot.moment.frame);
    guides::show(ui, rect, &GuidesView { camera: camera_view(state, plan), frame, has_axes: state.settings.axes });
    if let Some(shot) = scene.shot.as_ref().filter(|_| state.settings.controls && !workspace.hides_panels) {
        actions.extend(handles::show(ui, rect, &HandlesView { plan, values: &scene.values, size: shot.size }));
    }
    if plan.reads_keyboard && workspace.dialog.is_none() {
        actions.extend(keyboard::show(ui, rect, state.scene_has_keys(), workspace.hides_panels));
    }
    actions
}
