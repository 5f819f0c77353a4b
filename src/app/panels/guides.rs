//! The axes, and a box around the picked object.

use super::camera::CameraView;
use super::theme;
use crate::app::state::Mover;
use crate::scene::{Draw, Matrices, Pass};
use egui::{Align2, Color32, Pos2, Rect, Stroke, Ui, vec2};
use glam::{Mat4, Vec3};

pub struct GuidesView<'a> {
    pub camera: CameraView<'a>,
    pub frame: u64,
    pub has_axes: bool,
}

pub fn show(ui: &Ui, rect: Rect, view: &GuidesView<'_>) {
    let CameraView { plan, camera, mover, picked } = view.camera;
    let passes =
        plan.frame(view.frame).passes.iter().map(|&index| &plan.passes[index]).filter(|pass| camera.moves(pass));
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
    if let Some(Matrices { projection, view: eye, .. }) =
        draws.clone().next_back().filter(|_| view.has_axes).map(matrices)
    {
        for ((axis, name), color) in Vec3::AXES.into_iter().zip(["X", "Y", "Z"]).zip(theme::AXES) {
            if let Some(tip) = line(projection * eye, [Vec3::ZERO, axis * 1.5], color) {
                painter.text(tip, Align2::CENTER_CENTER, name, theme::code(), color);
            }
        }
    }
    if let Some(picked) = draws.clone().find(|(_, draw)| mover == Mover::Object && Some(draw.object) == picked) {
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
