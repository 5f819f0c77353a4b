//! Marks what is being traced on a picture, and lets the user move it.

use super::theme;
use crate::app::action::{Action, TraceAction};
use crate::app::state::Tracing;
use crate::render::tracing::{Question, Spot};
use egui::{Color32, Key, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};

/// From 0 to 1 along each side of `rect`, starting at its bottom left.
pub fn across(rect: Rect, at: Pos2) -> glam::Vec2 {
    glam::Vec2::new((at.x - rect.left()) / rect.width(), (rect.bottom() - at.y) / rect.height())
}

/// The texel at a place on a picture of this size, which fills `rect`.
pub fn texel_at(rect: Rect, size: [u32; 2], at: Pos2) -> Option<[u32; 2]> {
    let across = across(rect, at);
    rect.contains(at).then(|| [0, 1].map(|axis| ((across[axis] * size[axis] as f32) as u32).min(size[axis] - 1)))
}

/// The arrow keys move it by a texel, while nothing else has the keys.
pub fn show(ui: &Ui, rect: Rect, size: [u32; 2], tracing: &Tracing) -> Option<Action> {
    let texel = rect.size() / vec2(size[0] as f32, size[1] as f32);
    let center = match tracing.question.spot {
        Spot::Pixel([x, y]) | Spot::Invocation([x, y, _]) => {
            rect.left_bottom() + vec2(x as f32 + 0.5, -(y as f32) - 0.5) * texel
        }
        Spot::Vertex { .. } => tracing.answered()?.place().map(|[x, y]| rect.lerp_inside([x, 1.0 - y]))?,
    };
    let frame = Rect::from_center_size(center, texel.max(Vec2::splat(7.0)));
    for stroke in [Stroke::new(3.5, Color32::from_black_alpha(200)), Stroke::new(1.5, theme::STRONG)] {
        ui.painter().rect_stroke(frame.expand(1.0), 0, stroke, StrokeKind::Middle);
        for way in [Vec2::LEFT, Vec2::RIGHT, Vec2::UP, Vec2::DOWN] {
            let edge = center + way * (frame.size() / 2.0 + Vec2::splat(2.0));
            ui.painter().line_segment([edge, edge + way * 9.0], stroke);
        }
    }
    let Spot::Pixel(pixel) = tracing.question.spot else { return None };
    let presses = |key: Key| ui.input(|input| input.num_presses(key)) as i32;
    let steps = [presses(Key::ArrowRight) - presses(Key::ArrowLeft), presses(Key::ArrowUp) - presses(Key::ArrowDown)];
    let spot = Spot::Pixel([0, 1].map(|axis| pixel[axis].saturating_add_signed(steps[axis]).min(size[axis] - 1)));
    let is_moved = steps != [0; 2] && ui.memory(|memory| memory.focused().is_none());
    is_moved.then(|| TraceAction::Ask(Question { spot, ..tracing.question.clone() }).into())
}
