//! A colour picker in the shader's own numbers, which are not gamma-converted.

use egui::ecolor::{hsv_from_rgb, rgb_from_hsv};
use egui::{Button, Color32, DragValue, Mesh, Popup, PopupCloseBehavior, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

const WIDTH: f32 = 220.0;

pub fn shown([red, green, blue]: [f32; 3]) -> Color32 {
    let byte = |part: f32| (part * 255.0).round() as u8;
    Color32::from_rgb(byte(red), byte(green), byte(blue))
}

/// `value` holds red, green, blue and perhaps alpha.
pub fn button(ui: &mut Ui, name: &str, value: &mut [f64], width: f32) {
    let swatch = ui
        .add(Button::new("").fill(shown(rgb_of(value))).min_size(vec2(width, 18.0)).small())
        .accessible_name(format!("{name} colour"));
    Popup::from_toggle_button_response(&swatch)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| picker(ui, name, swatch.id, value));
}

fn rgb_of(value: &[f64]) -> [f32; 3] {
    std::array::from_fn(|index| value.get(index).map_or(0.0, |&part| part as f32))
}

pub fn picker(ui: &mut Ui, name: &str, id: egui::Id, value: &mut [f64]) {
    let rgb = rgb_of(value);
    // Grey has no hue and black no saturation, so the last ones are kept.
    let kept = ui.data(|data| data.get_temp(id)).filter(|&kept| {
        shown(rgb_from_hsv(kept)) == shown(rgb) || rgb.iter().all(|&part| part == rgb[0]) && kept.1 * kept.2 < 0.01
    });
    let (hue, saturation, brightness) = kept.unwrap_or_else(|| hsv_from_rgb(rgb));
    let shade =
        field(ui, "Shade", vec2(WIDTH, 130.0), vec2(saturation, 1.0 - brightness), |at| (hue, at.x, 1.0 - at.y));
    let tint = field(ui, "Hue", vec2(WIDTH, 14.0), vec2(hue, 0.5), |at| (at.x, 1.0, 1.0));
    if let Some(hsv) = shade.or(tint.map(|(hue, ..)| (hue, saturation, brightness))) {
        value
            .iter_mut()
            .zip(rgb_from_hsv(hsv))
            .for_each(|(part, new)| *part = egui::emath::round_to_decimals(new.into(), 3));
        ui.data_mut(|data| data.insert_temp(id, hsv));
    }
    ui.horizontal(|ui| {
        let gap = ui.spacing().item_spacing.x;
        let size = vec2((WIDTH + gap) / value.len() as f32 - gap, 20.0);
        ui.spacing_mut().button_padding.x = 2.0;
        for (part, channel) in value.iter_mut().zip(["red", "green", "blue", "alpha"]) {
            ui.add_sized(size, DragValue::new(part).speed(0.004).max_decimals(3).range(-1e6..=1e6))
                .accessible_name(format!("{name} {channel}"));
        }
    });
}

/// A gradient to point at. Returns the colour under the pointer while it is held.
fn field(
    ui: &mut Ui,
    name: &str,
    size: Vec2,
    marked: Vec2,
    color_at: impl Fn(Vec2) -> (f32, f32, f32),
) -> Option<(f32, f32, f32)> {
    const STEPS: u32 = 12;
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::ColorWell, true, name));
    let mut mesh = Mesh::default();
    for (row, column) in (0..=STEPS).flat_map(|row| (0..=STEPS).map(move |column| (row, column))) {
        let (at, index) = (vec2(column as f32, row as f32) / STEPS as f32, row * (STEPS + 1) + column);
        mesh.colored_vertex(rect.lerp_inside(at), shown(rgb_from_hsv(color_at(at))));
        if row < STEPS && column < STEPS {
            mesh.indices.extend([0, 1, STEPS + 1, 1, STEPS + 1, STEPS + 2].map(|offset| index + offset));
        }
    }
    ui.painter().add(mesh);
    for (width, color) in [(3.5, Color32::from_black_alpha(140)), (1.8, Color32::WHITE)] {
        ui.painter().circle_stroke(
            rect.lerp_inside(marked.clamp(Vec2::ZERO, Vec2::splat(1.0))),
            5.0,
            Stroke::new(width, color),
        );
    }
    response.interact_pointer_pos().map(|at| color_at((rect.clamp(at) - rect.min) / size))
}
