//! A section for each program, with a row for each of its controls.

use super::camera::{self, CameraView};
use super::widgets::{Icon, faint, fixed_label, icon_button, section};
use super::{color, inputs, theme};
use crate::app::action::{Action, Command, SceneAction};
use crate::app::state::write_back::number;
use crate::glsl::Base;
use crate::scene::{Parameter, Plan, Values};
use crate::script::Widget;
use egui::{ComboBox, DragValue, Frame, Margin, Panel, RichText, ScrollArea, Slider, SliderClamping, Ui, vec2};
use std::collections::HashSet;

const VALUE_WIDTH: f32 = 54.0;
const RESET_WIDTH: f32 = 22.0;

pub struct ControlsView<'a> {
    pub plan: &'a Plan,
    pub values: &'a Values,
    pub shot: Option<&'a crate::app::stage::Shot>,
    pub camera: CameraView<'a>,
}

pub fn show(ui: &mut Ui, view: &ControlsView<'_>) -> Vec<Action> {
    let plan = view.plan;
    let mut actions = Vec::new();
    let controls: Vec<&Parameter> = plan.controls().collect();
    if !controls.is_empty() {
        let any_moved = controls.iter().any(|parameter| view.values.is_moved(parameter));
        Panel::bottom("moved values")
            .resizable(false)
            .frame(Frame::new().inner_margin(Margin::symmetric(12, 8)))
            .show(ui, |ui| ui.add_enabled_ui(any_moved, |ui| actions.extend(footer(ui))));
    }
    let programs = |once: bool| {
        plan.passes
            .iter()
            .filter(|pass| pass.runs_once == once)
            .flat_map(|pass| pass.calls())
            .map(|call| call.name.as_str())
            .collect::<HashSet<_>>()
    };
    let only_at_reset = &programs(true) - &programs(false);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        if !plan.inputs.is_empty() {
            section(ui, "Inputs", true, |ui| actions.extend(inputs::show(ui, plan, view.shot)));
        }
        let widest = controls.iter().map(|parameter| {
            ui.painter().layout_no_wrap(parameter.name.clone(), egui::FontId::proportional(13.5), theme::TEXT).size().x
        });
        let label_width = (widest.fold(40.0, f32::max) + 2.0).min(ui.available_width() * 0.36);
        for group in controls.chunk_by(|a, b| a.group == b.group) {
            section(ui, &group[0].group, true, |ui| {
                if only_at_reset.contains(group[0].group.as_str()) {
                    ui.label(faint("Takes effect at the next reset (R).").small());
                }
                for parameter in group {
                    ui.push_id(parameter.key, |ui| {
                        ui.horizontal(|ui| actions.extend(row(ui, parameter, view.values, label_width)))
                    });
                }
            });
        }
        if controls.is_empty() {
            Frame::new().inner_margin(12).show(ui, |ui| {
                ui.label(faint(
                    "This scene has no controls. For a slider, write // <0 .5 1> after a uniform in its shader.",
                ))
            });
        }
        if plan.passes.iter().flat_map(|pass| pass.draws()).any(|draw| draw.lens.is_some()) {
            section(ui, "Camera", false, |ui| actions.extend(camera::show(ui, &view.camera)));
        }
    });
    actions
}

fn footer(ui: &mut Ui) -> Option<Action> {
    let mut clicked = None;
    let buttons = [
        ("Write to script", "Put these values where they are declared", Command::WriteValues),
        ("Copy flags", "Copy them as --set flags for glibpad render", Command::CopyFlags),
        ("Reset all", "Go back to the script's values", Command::ResetValues),
    ];
    ui.horizontal_wrapped(|ui| {
        for (name, tip, command) in buttons {
            if ui.button(name).on_hover_text(tip).clicked() {
                clicked = Some(command.into());
            }
        }
    });
    clicked
}

fn row(ui: &mut Ui, parameter: &Parameter, values: &Values, label_width: f32) -> Option<Action> {
    let widget = parameter.widget()?;
    let before = values.get(parameter)?;
    let name = &parameter.name;
    let is_moved = values.is_moved(parameter);
    let mut value = before.to_vec();
    let ink = if !parameter.used {
        theme::FAINT
    } else if is_moved {
        theme::ACCENT
    } else {
        theme::TEXT
    };
    let label = fixed_label(ui, RichText::new(name).color(ink), label_width);
    if !parameter.used {
        label.on_hover_text("The shaders declare this uniform but never use it");
    }
    let (left, width) = (ui.cursor().min.x, ui.available_width() - RESET_WIDTH - ui.spacing().item_spacing.x);
    match widget {
        &Widget::Slider { min, max, logarithmic } => {
            slider(ui, parameter, &mut value[0], (min, max, logarithmic), width)
        }
        Widget::Checkbox => {
            let mut on = value[0] != 0.0;
            if ui.checkbox(&mut on, "").accessible_name(format!("{name} switch")).changed() {
                value[0] = on.into();
            }
        }
        Widget::Color => {
            let channels = parameter.ty.map_or(4, |ty| ty.rows).min(value.len());
            color::button(ui, name, &mut value[..channels], width);
        }
        Widget::Choice(names) => {
            let list = ComboBox::from_id_salt("choice")
                .width(width)
                .truncate()
                .selected_text(names.get(value[0] as usize).map_or("", String::as_str));
            let choose = |ui: &mut Ui| {
                names
                    .iter()
                    .zip(0..)
                    .for_each(|(choice, index)| drop(ui.selectable_value(&mut value[0], f64::from(index), choice)))
            };
            list.show_ui(ui, choose).response.accessible_name(format!("{name} choice"));
        }
    }
    ui.add_space((left + width + ui.spacing().item_spacing.x - ui.cursor().min.x).max(0.0));
    if is_moved && icon_button(ui, Icon::Undo, &format!("Reset {name}")).clicked() {
        return Some(SceneAction::ResetValue(parameter.key).into());
    }
    (value != before).then(|| SceneAction::SetValue(parameter.key, value).into())
}

fn slider(ui: &mut Ui, parameter: &Parameter, value: &mut f64, (min, max, logarithmic): (f64, f64, bool), width: f32) {
    let is_whole = parameter.ty.is_some_and(|ty| matches!(ty.base, Base::Int | Base::Uint));
    let span = if logarithmic { value.abs() } else { (max - min).abs() };
    // Three or four digits keep the value readable, here and when it is written back.
    let decimals = if is_whole { 0 } else { (3.0 - span.max(1e-9).log10().floor()).clamp(0.0, 12.0) as usize };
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
    if slider.inner.accessible_name(format!("{} slider", parameter.name)).changed() {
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
    if ui.add_sized(vec2(VALUE_WIDTH, 20.0), field).accessible_name(format!("{} value", parameter.name)).changed()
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
