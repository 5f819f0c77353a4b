//! The picture itself, and what the mouse does to it.

use super::camera::Mover;
use super::widgets::faint;
use super::{App, inspector, overlays};
use crate::app::paint::Shown;
use egui::emath::GuiRounding;
use egui::{PointerButton, Rect, Response, Sense, Ui, WidgetInfo};
use glam::{Vec2, Vec3};

const DEGREES_PER_POINT: f32 = 0.4;

pub fn show(app: &mut App, ui: &mut Ui) {
    let area = ui.max_rect();
    if app.view.inspection.is_some() || app.player.plan().is_none_or(|plan| plan.size.is_some()) {
        Shown::Backdrop.paint(ui, area);
    }
    let Some(plan) = app.player.plan() else {
        let text = if app.player.is_loading { "Loading…" } else { "No picture yet" };
        ui.put(Rect::from_min_size(area.min, area.size() * egui::vec2(1.0, 0.5)), egui::Label::new(faint(text)));
        return;
    };
    let shape = plan.size.map_or(area.size(), |[width, height]| egui::vec2(width as f32, height as f32));
    let rect = Rect::from_center_size(area.center(), shape * (area.size() / shape).min_elem())
        .round_to_pixels(ui.pixels_per_point());
    let size = [rect.width(), rect.height()]
        .map(|side| ((side * ui.pixels_per_point()).round() as u32).clamp(1, app.gpu.capabilities.texture_side));
    if app.view.inspection.is_none() {
        let response = ui.interact(area, ui.scope_id().with("picture"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Image, true, "Picture"));
        if plan.reads_pointer {
            feed_pointer(app, &response, rect);
        }
        move_camera(app, &response, rect, plan.reads_pointer);
    }
    app.player.run(size).into_iter().for_each(|due| app.wake_by(due));
    if app.view.inspection.is_some() {
        return inspector::show(app, ui);
    }
    Shown::Picture.paint(ui, rect);
    overlays::guides(app, ui, rect, &plan);
}

fn across(rect: Rect, at: egui::Pos2) -> Vec2 {
    Vec2::new((at.x - rect.left()) / rect.width(), (rect.bottom() - at.y) / rect.height())
}

fn feed_pointer(app: &mut App, response: &Response, rect: Rect) {
    let pointer = &mut app.player.inputs.pointer;
    if let Some(at) = response.interact_pointer_pos().or(response.hover_pos()) {
        pointer.position = across(rect, at);
    }
    // A quick click may be over within one frame, and must still be seen.
    let is_down = |button: PointerButton| {
        response.clicked_by(button)
            || response.is_pointer_button_down_on() && response.ctx.input(|input| input.pointer.button_down(button))
    };
    let buttons = [PointerButton::Primary, PointerButton::Secondary].map(is_down);
    if buttons[0] && !pointer.buttons[0] {
        (pointer.pressed_at, pointer.just_pressed) = (pointer.position, true);
    }
    if buttons[0] {
        pointer.dragged_to = pointer.position;
    }
    // A press is held until a frame has seen it.
    pointer.buttons = [buttons[0] || pointer.just_pressed, buttons[1]];
    if pointer.buttons != buttons || response.clicked() || pointer.just_pressed {
        response.ctx.request_repaint();
    }
}

fn move_camera(app: &mut App, response: &Response, rect: Rect, scene_has_left_button: bool) {
    if let (Mover::Object, true, Some(at), Some(renderer)) =
        (app.view.mover, response.clicked(), response.interact_pointer_pos(), &app.player.renderer)
    {
        match renderer.pick(&app.player.inputs, across(rect, at)) {
            Ok(picked) => app.view.picked = picked,
            Err(problem) => app.report(Err(problem)),
        }
        response.ctx.request_repaint();
    }
    let (wheel, pinch, shift) =
        response.ctx.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta(), input.modifiers.shift));
    let zoom = if response.hovered() { (wheel * 0.003).exp() * pinch } else { 1.0 };
    let is_dragged = response.dragged() && !(scene_has_left_button && response.dragged_by(PointerButton::Primary));
    if !is_dragged && zoom == 1.0 {
        return;
    }
    let Some(adjustment) = app.view.mover.adjustment(&mut app.player.inputs.camera, app.view.picked) else { return };
    let drag = if is_dragged { response.drag_delta() } else { egui::Vec2::ZERO };
    adjustment.scale = (adjustment.scale * zoom).clamp(1e-3, 1e3);
    if shift || response.dragged_by(PointerButton::Middle) {
        adjustment.translation += Vec3::new(drag.x, -drag.y, 0.0) * 2.0 / rect.size().min_elem();
    } else {
        adjustment.rotation = (adjustment.rotation + Vec3::new(drag.y, drag.x, 0.0) * DEGREES_PER_POINT) % 360.0;
    }
}
