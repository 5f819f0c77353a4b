//! What floats over the picture and is never saved with it.

use super::theme;
use super::widgets::{Icon, code, floating, icon_button, prose, scale_name};
use crate::app::action::{Action, LayoutAction};
use crate::app::stage::{Activity, Shot};
use crate::app::state::write_back::describe;
use crate::app::state::{Notice, Settings};
use crate::diagnostic::plural;
use crate::scene::{Plan, Values};
use egui::{Align2, Rect, Ui};

/// The height of the inspector's row of tools.
const TOOLS_HEIGHT: f32 = 40.0;

pub struct OverlaysView<'a> {
    pub plan: Option<&'a Plan>,
    pub shot: Option<&'a Shot>,
    pub values: &'a Values,
    pub settings: &'a Settings,
    pub is_playing: bool,
    pub is_inspecting: bool,
    pub sign: Activity,
    pub notice: Option<&'a Notice>,
    /// The `MessageBox` texts that have been closed.
    pub dismissed: &'a [String],
}

pub fn show(ui: &mut Ui, area: Rect, view: &OverlaysView<'_>) -> Option<Action> {
    let plan = view.plan.filter(|_| !view.is_inspecting);
    let area = area.with_min_y(area.top() + if view.is_inspecting { TOOLS_HEIGHT } else { 0.0 });
    if let Some(plan) = plan.filter(|plan| view.settings.values && plan.controls().next().is_some()) {
        floating(ui, "values", area, Align2::LEFT_BOTTOM, |ui| values(ui, plan, view.values, area));
    }
    status(ui, area, view);
    if let Some(notice) = view.notice {
        let text = prose(&notice.text, if notice.is_error { theme::WARNING } else { theme::STRONG });
        floating(ui, "notice", area, Align2::CENTER_TOP, |ui| drop(ui.label(text)));
        return None;
    }
    let message = plan?.messages.iter().find(|message| !message.is_empty() && !view.dismissed.contains(message))?;
    let mut is_closed = false;
    floating(ui, "message", area, Align2::CENTER_TOP, |ui| {
        ui.horizontal(|ui| {
            ui.set_max_width((area.width() - 80.0).clamp(50.0, 520.0));
            ui.add(egui::Label::new(message).wrap());
            is_closed = icon_button(ui, Icon::Close, "Close the message").clicked();
        });
    });
    is_closed.then(|| LayoutAction::DismissMessage(message.clone()).into())
}

/// None of it moves, since each frame of the window takes time from the scene.
fn status(ui: &mut Ui, area: Rect, view: &OverlaysView<'_>) {
    let mut words = Vec::new();
    match view.sign {
        Activity::None => {}
        Activity::Compiling => words.push(code("compiling…", theme::FAINT)),
        Activity::Drawing => words.push(code("drawing…", theme::FAINT)),
    }
    if let Some(shot) = view.shot.filter(|shot| shot.scale != 1.0) {
        words.push(code(format!("scale {}", scale_name(shot.scale)), theme::TEXT));
    }
    if let Some(shot) = view.shot.filter(|_| view.settings.frame_rate && !view.is_inspecting) {
        let rate = if shot.plan.animated && view.is_playing {
            format!("{:5.1} fps", shot.moment.rate)
        } else {
            format!("still, {} drawn", plural(shot.moment.frames_drawn as usize, "frame"))
        };
        words.push(code(rate, theme::TEXT));
    }
    if !words.is_empty() {
        floating(ui, "status", area, Align2::RIGHT_TOP, |ui| {
            ui.spacing_mut().item_spacing.x = 12.0;
            ui.spacing_mut().interact_size.y = 0.0;
            ui.horizontal(|ui| words.into_iter().for_each(|word| drop(ui.label(word))));
        });
    }
}

fn values(ui: &mut Ui, plan: &Plan, values: &Values, area: Rect) {
    let line = |parameter| Some((parameter, describe(parameter, values.get(parameter)?, " ")));
    let lines: Vec<String> = plan
        .controls()
        .filter_map(line)
        .map(|(parameter, value)| format!("{}.{} = {value}", parameter.group, parameter.name))
        .collect();
    let rows = (((area.height() - 40.0) / 15.0) as usize).max(1);
    ui.horizontal_top(|ui| lines.chunks(rows).for_each(|column| drop(ui.label(code(column.join("\n"), theme::TEXT)))));
}
