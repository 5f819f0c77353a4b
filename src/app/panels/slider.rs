//! A slider with a field for its number.

use super::theme;
use crate::app::state::write_back::number;
use egui::{DragValue, Slider, SliderClamping, Ui, vec2};

const VALUE_WIDTH: f32 = 54.0;

pub struct Range {
    pub min: f64,
    pub max: f64,
    pub logarithmic: bool,
    pub is_whole: bool,
}

/// Three or four digits keep a value readable, here and when it is written back.
pub fn decimals(span: f64) -> usize {
    (3.0 - span.abs().max(1e-9).log10().floor()).clamp(0.0, 12.0) as usize
}

pub fn show(ui: &mut Ui, name: &str, value: &mut f64, range: &Range, width: f32) {
    let &Range { min, max, logarithmic, is_whole } = range;
    let span = if logarithmic { value.abs() } else { (max - min).abs() };
    let decimals = if is_whole { 0 } else { decimals(span) };
    let mut dragged = *value;
    ui.spacing_mut().slider_width = (width - VALUE_WIDTH - ui.spacing().item_spacing.x).max(20.0);
    let slider = Slider::new(&mut dragged, min..=max)
        .logarithmic(logarithmic)
        .clamping(SliderClamping::Never)
        .show_value(false)
        .smart_aim(false);
    let slider = ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 15.0;
        ui.visuals_mut().selection.bg_fill = theme::ACCENT.gamma_multiply(0.75);
        ui.add(if is_whole { slider.step_by(1.0) } else { slider }.handle_shape(egui::style::HandleShape::Circle))
    });
    if slider.inner.accessible_name(format!("{name} slider")).changed() {
        *value = egui::emath::round_to_decimals(dragged, decimals).clamp(min.min(max), min.max(max));
    }
    // A typed value may lie outside the slider's range.
    let mut typed = *value;
    let field = DragValue::new(&mut typed)
        .speed(span / 300.0)
        .max_decimals(decimals)
        .update_while_editing(false)
        .custom_formatter(|value, _| compact(value));
    ui.spacing_mut().button_padding.x = 2.0;
    if ui.add_sized(vec2(VALUE_WIDTH, 20.0), field).accessible_name(format!("{name} value")).changed()
        && typed.is_finite()
    {
        *value = if is_whole { typed.round() } else { typed };
    }
}

/// At most seven characters or so, to fit the field.
fn compact(value: f64) -> String {
    let exact = number(value);
    match value.abs() {
        _ if exact.len() <= 7 => exact,
        1e-3..1e6 => {
            number(egui::emath::round_to_decimals(value, 5_usize.saturating_sub(value.abs().log10().max(0.0) as usize)))
        }
        _ => format!("{value:.1e}"),
    }
}
