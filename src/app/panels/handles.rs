//! A handle on the picture for each control that is a point.

use super::theme;
use crate::app::action::{Action, SceneAction};
use crate::scene::{Parameter, Plan, Values};
use crate::script::Widget;
use egui::emath::{inverse_lerp, lerp, round_to_decimals};
use egui::{Align2, Color32, CursorIcon, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use std::ops::RangeInclusive;

const RADIUS: f32 = 7.0;

pub struct HandlesView<'a> {
    pub plan: &'a Plan,
    pub values: &'a Values,
    /// Of the picture, in pixels.
    pub size: [u32; 2],
}

/// They show only while the pointer is near, and so hide nothing from someone who is watching.
pub fn show(ui: &Ui, picture: Rect, view: &HandlesView<'_>) -> Vec<Action> {
    let handle = |parameter: &Parameter| {
        let ranges = match parameter.widget()? {
            Widget::Pixel => view.size.map(|side| 0.0..=f64::from(side)),
            Widget::Sliders { min, max, .. } if min.len() == 2 => [0, 1].map(|axis| min[axis]..=max[axis]),
            _ => return None,
        };
        let moved = drag(ui, picture, parameter, view.values.get(parameter)?, &ranges)?;
        Some(SceneAction::SetValue(parameter.key, moved).into())
    };
    view.plan.controls().filter(|parameter| parameter.used).filter_map(handle).collect()
}

/// `ranges` span the picture.
fn drag(
    ui: &Ui,
    picture: Rect,
    parameter: &Parameter,
    value: &[f64],
    ranges: &[RangeInclusive<f64>; 2],
) -> Option<Vec<f64>> {
    let share = |axis: usize| Some(inverse_lerp(ranges[axis].clone(), *value.get(axis)?).unwrap_or(0.5) as f32);
    let place = pos2(lerp(picture.x_range(), share(0)?), lerp(picture.bottom()..=picture.top(), share(1)?));
    let center = picture.shrink(RADIUS.min(picture.size().min_elem() / 2.0)).clamp(place);
    let area = Rect::from_center_size(center, Vec2::splat(3.0 * RADIUS));
    let response = ui.interact(area, ui.scope_id().with(parameter.key), Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
    response
        .widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("{} handle", parameter.name)));
    let is_held = response.hovered() || response.dragged();
    if is_held || ui.rect_contains_pointer(ui.max_rect()) {
        let painter = ui.painter();
        let ink = if is_held { theme::ACCENT } else { Color32::WHITE };
        painter.circle_stroke(center, RADIUS, Stroke::new(4.0, Color32::from_black_alpha(160)));
        painter.circle_stroke(center, RADIUS, Stroke::new(2.0, ink));
        if is_held {
            let label = painter.layout_no_wrap(parameter.label().to_owned(), theme::code(), theme::STRONG);
            let side = if center.x < picture.center().x { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
            let at = side.anchor_size(center - side.to_sign() * vec2(2.5 * RADIUS, 0.0), label.size());
            painter.rect_filled(at.expand(3.0), 3, theme::PANEL);
            painter.galley(at.min, label, theme::STRONG);
        }
    }
    let pointer = picture.clamp(response.interact_pointer_pos().filter(|_| response.dragged())?);
    let shares = super::crosshair::across(picture, pointer).to_array();
    let part = |(range, share): (&RangeInclusive<f64>, f32)| {
        round_to_decimals(lerp(range.clone(), f64::from(share)), super::slider::decimals(range.end() - range.start()))
    };
    Some(ranges.iter().zip(shares).map(part).collect()).filter(|moved: &Vec<f64>| moved != value)
}
