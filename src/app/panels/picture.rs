//! The picture itself, and what the mouse does to it.

use super::camera::CameraView;
use super::crosshair;
use super::shown::Shown;
use super::widgets::faint;
use crate::app::action::{Action, SceneAction, TraceAction};
use crate::app::state::{Mover, Tracing};
use crate::gpu::Loan;
use crate::render::Pointer;
use crate::render::tracing::{Question, Spot};
use crate::scene::Plan;
use egui::emath::GuiRounding;
use egui::{PointerButton, Rect, Response, Sense, Ui, WidgetInfo};
use glam::Vec3;

const DEGREES_PER_POINT: f32 = 0.4;

pub struct PictureView<'a> {
    /// None until the first frame is finished.
    pub screen: Option<&'a Loan>,
    pub pointer: Pointer,
    pub camera: CameraView<'a>,
    pub tracing: Option<&'a Tracing>,
}

pub fn placeholder(ui: &mut Ui, text: &str) {
    let area = ui.max_rect();
    Shown::Backdrop.paint(ui, area);
    ui.put(Rect::from_min_size(area.min, area.size() * egui::vec2(1.0, 0.5)), egui::Label::new(faint(text)));
}

/// Where the picture goes.
pub fn place(ui: &Ui, plan: &Plan) -> Rect {
    let area = ui.max_rect();
    let shape = plan.size.map_or(area.size(), |[width, height]| egui::vec2(width as f32, height as f32));
    Rect::from_center_size(area.center(), shape * (area.size() / shape).min_elem())
        .round_to_pixels(ui.pixels_per_point())
}

/// None if the picture is already being drawn at the size of its place. A filter is drawn at the size of what it
/// filters, as it will be saved, since its radii and points are in pixels.
pub fn resize(ui: &Ui, rect: Rect, plan: &Plan, current: Option<[u32; 2]>, longest_side: u32) -> Option<Action> {
    let pixels = |side: f32| ((side * ui.pixels_per_point()).round() as u32).clamp(1, longest_side);
    let size = plan.filtered_size().unwrap_or([pixels(rect.width()), pixels(rect.height())]);
    (current != Some(size)).then(|| SceneAction::Resize(size).into())
}

pub fn show(ui: &mut Ui, rect: Rect, view: &PictureView<'_>) -> Vec<Action> {
    let area = ui.max_rect();
    let plan = view.camera.plan;
    if plan.size.is_some() || view.screen.is_none() {
        Shown::Backdrop.paint(ui, area);
    }
    if let Some(screen) = view.screen {
        Shown::Picture(screen.clone()).paint(ui, rect);
    }
    let response = ui.interact(area, ui.scope_id().with("picture"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Image, true, "Picture"));
    let mut actions = Vec::new();
    if let Some(size) = view.screen.map(|screen| [screen.size[0], screen.size[1]]) {
        let is_on_screen = |name: &String| plan.passes.iter().any(|pass| pass.name == *name && pass.is_on_screen());
        let marked = view.tracing.filter(|tracing| tracing.question.pass.as_ref().is_none_or(is_on_screen));
        actions.extend(marked.and_then(|tracing| crosshair::show(ui, rect, size, tracing)));
        if let Some(at) = tracing_press(&response, view.tracing.is_some()) {
            let asked = crosshair::texel_at(rect, size, at).map(|pixel| Question::about(Spot::Pixel(pixel)));
            let is_new = |question: &Question| view.tracing.is_none_or(|tracing| tracing.question != *question);
            return Vec::from_iter(asked.filter(is_new).map(|question| TraceAction::Ask(question).into()));
        }
    }
    let pointer = Some(follow_pointer(view.pointer, &response, rect));
    let pointing = pointer.filter(|pointer| plan.reads_pointer && *pointer != view.pointer).map(SceneAction::Point);
    let click = response.interact_pointer_pos().filter(|_| response.clicked() && view.camera.mover == Mover::Object);
    let picking = click.map(|at| SceneAction::Pick(crosshair::across(rect, at)));
    actions.extend(
        [pointing, picking, move_camera(&view.camera, &response, rect)].into_iter().flatten().map(Action::from),
    );
    actions
}

/// The left button is the trace's while there is one, and with Ctrl held it starts one.
fn tracing_press(response: &Response, is_tracing: bool) -> Option<egui::Pos2> {
    let (is_left, modifiers) = response.ctx.input(|input| (input.pointer.primary_down(), input.modifiers));
    if is_tracing && response.hovered() {
        response.ctx.set_cursor_icon(egui::CursorIcon::Crosshair);
    }
    let picks = if is_tracing {
        (is_left || response.clicked()) && !modifiers.shift
    } else {
        response.clicked() && modifiers.command
    };
    response.interact_pointer_pos().filter(|_| picks)
}

fn follow_pointer(mut pointer: Pointer, response: &Response, rect: Rect) -> Pointer {
    if let Some(at) = response.interact_pointer_pos().or(response.hover_pos()) {
        pointer.position = crosshair::across(rect, at);
    }
    // A quick click may be over within one frame, and must still be seen.
    let is_down = |button: PointerButton| {
        response.clicked_by(button)
            || response.is_pointer_button_down_on() && response.ctx.input(|input| input.pointer.button_down(button))
    };
    let buttons = [PointerButton::Primary, PointerButton::Secondary].map(is_down);
    pointer.just_pressed = buttons[0] && !pointer.buttons[0];
    if pointer.just_pressed {
        pointer.pressed_at = pointer.position;
    }
    if buttons[0] {
        pointer.dragged_to = pointer.position;
    }
    if response.clicked() || response.secondary_clicked() {
        // To let the button up again.
        response.ctx.request_repaint();
    }
    Pointer { buttons, ..pointer }
}

fn move_camera(view: &CameraView<'_>, response: &Response, rect: Rect) -> Option<SceneAction> {
    let (wheel, pinch, shift) =
        response.ctx.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta(), input.modifiers.shift));
    let zoom = if response.hovered() { (wheel * 0.003).exp() * pinch } else { 1.0 };
    let is_the_scenes = view.plan.reads_pointer && response.dragged_by(PointerButton::Primary);
    let drag = if is_the_scenes { egui::Vec2::ZERO } else { response.drag_delta() };
    if drag == egui::Vec2::ZERO && zoom == 1.0 {
        return None;
    }
    let mut adjustment = view.mover.adjustment(view.camera, view.picked)?;
    adjustment.scale = (adjustment.scale * zoom).clamp(1e-3, 1e3);
    if shift || response.dragged_by(PointerButton::Middle) {
        adjustment.translation += Vec3::new(drag.x, -drag.y, 0.0) * 2.0 / rect.size().min_elem();
    } else {
        adjustment.rotation = (adjustment.rotation + Vec3::new(drag.y, drag.x, 0.0) * DEGREES_PER_POINT) % 360.0;
    }
    Some(SceneAction::Adjust(adjustment))
}
