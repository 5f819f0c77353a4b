//! A section for each program, with a row for each of its controls.

use super::camera::{self, CameraView};
use super::slider::{self, Range};
use super::widgets::{Icon, faint, fixed_label, icon_button, section};
use super::{color, inputs, theme};
use crate::app::action::{Action, Command, SceneAction};
use crate::base::Base;
use crate::scene::{Parameter, Plan, Values};
use crate::script::Widget;
use egui::{Button, ComboBox, Frame, Margin, Panel, RichText, ScrollArea, Ui};
use std::collections::HashSet;

const LETTER_WIDTH: f32 = 8.0;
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
    let mut controls: Vec<&Parameter> = plan.controls().collect();
    // A heading that programs share may be met again further down.
    controls.sort_by_cached_key(|control| plan.controls().position(|first| first.group == control.group));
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
            ui.painter()
                .layout_no_wrap(parameter.label().to_owned(), egui::FontId::proportional(13.5), theme::TEXT)
                .size()
                .x
        });
        let label_width = (widest.fold(40.0, f32::max) + 2.0).min(ui.available_width() * 0.36);
        for group in controls.chunk_by(|a, b| a.group == b.group) {
            section(ui, &group[0].group, true, |ui| {
                if only_at_reset.contains(group[0].group.as_str()) {
                    ui.label(faint("Takes effect at the next reset (R).").small());
                }
                for parameter in group {
                    ui.push_id(parameter.key, |ui| {
                        ui.horizontal(|ui| actions.extend(row(ui, parameter, view, label_width)))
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
        if plan.has_camera() {
            section(ui, "Camera", false, |ui| actions.extend(camera::show(ui, &view.camera)));
        }
    });
    actions
}

pub fn is_empty(plan: &Plan) -> bool {
    plan.controls().next().is_none() && plan.inputs.is_empty() && !plan.has_camera()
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

fn row(ui: &mut Ui, parameter: &Parameter, view: &ControlsView<'_>, label_width: f32) -> Option<Action> {
    let values = view.values;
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
    let label = fixed_label(ui, RichText::new(parameter.label()).color(ink), label_width);
    if !parameter.used {
        label.on_hover_text("The shaders declare this uniform but never use it");
    } else if parameter.label() != name {
        label.on_hover_text(name);
    }
    let is_whole = parameter.ty.is_some_and(|ty| matches!(ty.base, Base::Int | Base::Uint));
    let linear = |min: f64, max: f64| Range { min, max, logarithmic: false, is_whole };
    let (left, width) = (ui.cursor().min.x, ui.available_width() - RESET_WIDTH - ui.spacing().item_spacing.x);
    match widget {
        &Widget::Slider { min, max, logarithmic } => {
            slider::show(ui, name, &mut value[0], &Range { logarithmic, ..linear(min, max) }, width)
        }
        Widget::Sliders { min, max, logarithmic } => {
            let count = value.len().min(min.len());
            sliders(
                ui,
                name,
                &mut value[..count],
                |axis| Range { logarithmic: *logarithmic, ..linear(min[axis], max[axis]) },
                width,
            );
        }
        Widget::Pixel => {
            let size = view.shot.map_or([1; 2], |shot| shot.size);
            sliders(ui, name, &mut value, |axis| linear(0.0, size[axis.min(1)].into()), width);
        }
        Widget::Button => {
            let button = ui.add_sized([width, 20.0], Button::new(parameter.label()).truncate());
            return button
                .accessible_name(format!("{name} button"))
                .clicked()
                .then(|| SceneAction::Press(parameter.key).into());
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
        Widget::Choice(choices) => {
            let chosen = widget.chosen(value[0]).map_or("", |(_, choice)| &choice.name);
            let list = ComboBox::from_id_salt("choice").width(width).truncate().selected_text(chosen);
            let choose = |ui: &mut Ui| {
                for choice in choices {
                    ui.selectable_value(&mut value[0], choice.value, &choice.name);
                }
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

/// One for each component, below each other.
fn sliders(ui: &mut Ui, name: &str, value: &mut [f64], range: impl Fn(usize) -> Range, width: f32) {
    ui.vertical(|ui| {
        for (axis, (part, letter)) in value.iter_mut().zip(["x", "y", "z", "w"]).enumerate() {
            ui.horizontal(|ui| {
                fixed_label(ui, faint(letter).small(), LETTER_WIDTH);
                let width = width - LETTER_WIDTH - ui.spacing().item_spacing.x;
                slider::show(ui, &format!("{name} {letter}"), part, &range(axis), width);
            });
        }
    });
}
