//! glman's scene, eye, texture and object transforms, and which passes they move.

use super::widgets::{faint, fixed_label};
use crate::app::action::{Action, Command, LayoutAction, SceneAction};
use crate::app::state::Mover;
use crate::scene::{Adjustment, Camera, Plan};
use egui::{DragValue, Ui, vec2};

const MOVERS: [(Mover, &str, &str); 4] = [
    (Mover::Scene, "Scene", "Dragging turns the whole scene. Its lights turn with it."),
    (Mover::Eye, "Eye", "Dragging changes gl_ModelViewMatrix, so shaders feel it."),
    (Mover::Texture, "Texture", "Dragging changes gl_TextureMatrix[0]."),
    (Mover::Object, "Object", "Click an object to pick it, then drag to move it."),
];

pub struct CameraView<'a> {
    pub plan: &'a Plan,
    pub camera: &'a Camera,
    pub mover: Mover,
    pub picked: Option<usize>,
}

pub fn show(ui: &mut Ui, view: &CameraView<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (mover, name, _) in MOVERS {
            let button = ui.selectable_label(view.mover == mover, name);
            if button.accessible_name(format!("Move the {}", name.to_lowercase())).clicked() {
                actions.push(LayoutAction::SetMover(mover).into());
            }
        }
    });
    let picked = view.plan.passes.iter().flat_map(|pass| pass.draws()).find(|draw| Some(draw.object) == view.picked);
    match picked.filter(|_| view.mover == Mover::Object) {
        Some(draw) => ui.label(faint(format!("Line {}: {}", draw.span.line(), draw.span.text())).small()),
        None => ui.label(faint(MOVERS[view.mover as usize].2).small()),
    };
    if let Some(adjustment) = view.mover.adjustment(view.camera, view.picked) {
        actions.extend(adjust(ui, adjustment));
    }
    actions.extend(followers(ui, view));
    ui.add_space(2.0);
    if ui.button("Reset the camera").clicked() {
        actions.push(Command::ResetCamera.into());
    }
    actions
}

fn adjust(ui: &mut Ui, before: Adjustment) -> Option<Action> {
    let mut adjustment = before;
    numbers(ui, "Rotate", adjustment.rotation.as_mut(), 0.5);
    numbers(ui, "Move", adjustment.translation.as_mut(), 0.005);
    numbers(ui, "Zoom", std::array::from_mut(&mut adjustment.scale), 0.005);
    adjustment.scale = adjustment.scale.clamp(1e-3, 1e3);
    (adjustment != before).then(|| SceneAction::Adjust(adjustment).into())
}

fn followers(ui: &mut Ui, view: &CameraView<'_>) -> Option<Action> {
    let movable: Vec<_> = view.plan.passes.iter().filter(|pass| pass.has_camera()).collect();
    if movable.len() <= 1 && movable.iter().all(|pass| view.camera.moves(pass)) {
        return None;
    }
    ui.add_space(2.0);
    let mut action = None;
    for pass in movable {
        let mut moves = view.camera.moves(pass);
        if ui.checkbox(&mut moves, format!("Move {}", pass.name)).changed() {
            action = Some(SceneAction::Attach(pass.name.clone(), moves).into());
        }
    }
    action
}

fn numbers<const N: usize>(ui: &mut Ui, name: &str, values: &mut [f32; N], speed: f32) {
    ui.horizontal(|ui| {
        fixed_label(ui, name, 48.0);
        ui.spacing_mut().button_padding.x = 2.0;
        let width = (ui.available_width() - 20.0) / 3.0;
        for (value, axis) in values.iter_mut().zip(["X", "Y", "Z"]) {
            let field =
                DragValue::new(value).speed(speed).max_decimals(if speed < 0.1 { 2 } else { 0 }).range(-1e5..=1e5);
            ui.add_sized(vec2(width, 20.0), field).accessible_name(if N == 1 {
                name.to_owned()
            } else {
                format!("{name} {axis}")
            });
        }
    });
}
