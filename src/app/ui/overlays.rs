//! What is drawn over the picture and never saved with it.

use super::camera::Mover;
use super::widgets::{Icon, code, floating, icon_button, prose};
use super::{App, theme};
use crate::app::write_back::describe;
use crate::scene::{Draw, Matrices, Pass, Plan};
use egui::{Align2, Color32, Pos2, Rect, Stroke, Ui, vec2};
use glam::{Mat4, Vec3};
use std::time::Instant;

pub fn show(app: &mut App, ui: &mut Ui, area: Rect) {
    let plan = app.player.plan().filter(|_| app.view.inspection.is_none());
    if let Some(plan) = plan.as_ref().filter(|plan| app.settings.values && plan.controls().next().is_some()) {
        floating(ui, "values", area, Align2::LEFT_BOTTOM, |ui| values(app, ui, plan, area));
    }
    if let Some(plan) = plan.as_ref().filter(|_| app.settings.frame_rate) {
        let clock = &app.player.clock;
        let text = if plan.animated && clock.is_playing {
            format!("{:5.1} fps", clock.measured_rate)
        } else {
            format!("still, {} drawn", crate::diagnostic::plural(app.player.frames_drawn as usize, "frame"))
        };
        floating(ui, "frame rate", area, Align2::RIGHT_TOP, |ui| drop(ui.label(code(text, theme::TEXT))));
    }
    app.notice.take_if(|notice| notice.until <= Instant::now());
    if let Some(notice) = &app.notice {
        let text = prose(&notice.text, if notice.is_error { theme::WARNING } else { theme::STRONG });
        let below_tools = area.with_min_y(area.top() + if app.view.inspection.is_some() { 40.0 } else { 0.0 });
        floating(ui, "notice", below_tools, Align2::CENTER_TOP, |ui| drop(ui.label(text)));
    } else if let Some(message) = plan
        .iter()
        .flat_map(|plan| &plan.messages)
        .find(|message| !message.is_empty() && !app.view.dismissed.contains(message))
    {
        floating(ui, "message", area, Align2::CENTER_TOP, |ui| {
            ui.horizontal(|ui| {
                ui.set_max_width((area.width() - 80.0).clamp(50.0, 520.0));
                ui.add(egui::Label::new(message).wrap());
                app.view
                    .dismissed
                    .extend(icon_button(ui, Icon::Close, "Close the message").clicked().then(|| message.clone()));
            });
        });
    }
}

fn values(app: &App, ui: &mut Ui, plan: &Plan, area: Rect) {
    let line = |parameter| Some((parameter, describe(parameter, app.player.inputs.values.get(parameter)?, " ")));
    let lines: Vec<String> = plan
        .controls()
        .filter_map(line)
        .map(|(parameter, value)| format!("{}.{} = {value}", parameter.group, parameter.name))
        .collect();
    let rows = (((area.height() - 40.0) / 15.0) as usize).max(1);
    ui.horizontal_top(|ui| lines.chunks(rows).for_each(|column| drop(ui.label(code(column.join("\n"), theme::TEXT)))));
}

/// The axes, and a box around the picked object.
pub fn guides(app: &App, ui: &Ui, rect: Rect, plan: &Plan) {
    let camera = &app.player.inputs.camera;
    let passes = plan
        .frame(app.player.inputs.frame)
        .passes
        .iter()
        .map(|&index| &plan.passes[index])
        .filter(|pass| camera.moves(pass));
    let draws = passes
        .flat_map(|pass| pass.draws().iter().map(move |draw| (pass, draw)))
        .filter(|(_, draw)| draw.lens.is_some());
    let matrices = |(pass, draw): (&Pass, &Draw)| {
        Matrices::new(pass, draw, camera, [rect.width() as u32, rect.height() as u32].map(|side| side.max(1)))
    };
    let painter = ui.painter().with_clip_rect(rect);
    let line = |matrix: Mat4, ends: [Vec3; 2], color: Color32| {
        let [Some(from), Some(to)] = ends.map(|point| project(matrix, point, rect)) else { return None };
        painter.line_segment([from, to], Stroke::new(3.0, Color32::from_black_alpha(90)));
        painter.line_segment([from, to], Stroke::new(1.4, color));
        Some(to + (to - from).normalized() * 10.0)
    };
    if let Some(Matrices { projection, view, .. }) =
        draws.clone().next_back().filter(|_| app.settings.axes).map(matrices)
    {
        for ((axis, name), color) in Vec3::AXES.into_iter().zip(["X", "Y", "Z"]).zip(theme::AXES) {
            if let Some(tip) = line(projection * view, [Vec3::ZERO, axis * 1.5], color) {
                painter.text(tip, Align2::CENTER_CENTER, name, theme::code(), color);
            }
        }
    }
    if let Some(picked) =
        draws.clone().find(|(_, draw)| app.view.mover == Mover::Object && Some(draw.object) == app.view.picked)
    {
        let (Matrices { projection, model_view, .. }, corners) =
            (matrices(picked), picked.1.geometry.mesh.corners().collect::<Vec<_>>());
        for (from, to) in
            (0..8).flat_map(|from| [1, 2, 4].map(|axis| (from, from | axis))).filter(|(from, to)| from != to)
        {
            line(projection * model_view, [corners[from], corners[to]], theme::ACCENT);
        }
    }
}

fn project(matrix: Mat4, point: Vec3, rect: Rect) -> Option<Pos2> {
    let clip = matrix * point.extend(1.0);
    (clip.w > 1e-3 && clip.is_finite()).then(|| rect.center() + vec2(clip.x, -clip.y) / clip.w * rect.size() / 2.0)
}
