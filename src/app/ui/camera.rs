//! glman's scene, eye, texture and object transforms, and which passes they move.

use super::App;
use super::widgets::{faint, fixed_label};
use crate::app::actions::Action;
use crate::scene::{Adjustment, Camera, Plan};
use egui::{DragValue, Ui, vec2};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mover {
    #[default]
    Scene,
    Eye,
    Texture,
    Object,
}

const MOVERS: [(Mover, &str, &str); 4] = [
    (Mover::Scene, "Scene", "Dragging turns the whole scene. Its lights turn with it."),
    (Mover::Eye, "Eye", "Dragging changes gl_ModelViewMatrix, so shaders feel it."),
    (Mover::Texture, "Texture", "Dragging changes gl_TextureMatrix[0]."),
    (Mover::Object, "Object", "Click an object to pick it, then drag to move it."),
];

impl Mover {
    pub fn adjustment(self, camera: &mut Camera, picked: Option<usize>) -> Option<&mut Adjustment> {
        Some(match self {
            Self::Scene => &mut camera.scene,
            Self::Eye => &mut camera.eye,
            Self::Texture => &mut camera.texture,
            Self::Object => camera.objects.entry(picked?).or_default(),
        })
    }
}

pub fn show(app: &mut App, ui: &mut Ui, plan: &Plan) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (mover, name, _) in MOVERS {
            ui.selectable_value(&mut app.view.mover, mover, name)
                .accessible_name(format!("Move the {}", name.to_lowercase()));
        }
    });
    let picked = plan.passes.iter().flat_map(|pass| pass.draws()).find(|draw| Some(draw.object) == app.view.picked);
    match picked.filter(|_| app.view.mover == Mover::Object) {
        Some(draw) => ui.label(faint(format!("Line {}: {}", draw.span.line(), draw.span.text())).small()),
        None => ui.label(faint(MOVERS[app.view.mover as usize].2).small()),
    };
    let camera = &mut app.player.inputs.camera;
    if let Some(adjustment) = app.view.mover.adjustment(camera, app.view.picked) {
        numbers(ui, "Rotate", adjustment.rotation.as_mut(), 0.5);
        numbers(ui, "Move", adjustment.translation.as_mut(), 0.005);
        let mut scale = [adjustment.scale];
        numbers(ui, "Zoom", &mut scale, 0.005);
        adjustment.scale = scale[0].clamp(1e-3, 1e3);
    }
    let movable: Vec<_> =
        plan.passes.iter().filter(|pass| pass.draws().iter().any(|draw| draw.lens.is_some())).collect();
    if movable.len() > 1 || movable.iter().any(|pass| !camera.moves(pass)) {
        ui.add_space(2.0);
        for pass in movable {
            let mut moves = camera.moves(pass);
            if ui.checkbox(&mut moves, format!("Move {}", pass.name)).changed() {
                camera.followers.insert(pass.name.clone(), moves);
            }
        }
    }
    ui.add_space(2.0);
    if ui.button("Reset the camera").clicked() {
        app.actions.push(Action::ResetCamera);
    }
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
