//! The inspector's row of tools: what it shows, and through which channel, range and layer.

use super::theme;
use super::widgets::{code, faint};
use crate::app::action::{Action, LayoutAction, TraceAction};
use crate::app::stage::Shot;
use crate::picture::{Format, Kind};
use crate::render::tracing::{Painted, Selection};
use crate::render::{Channel, Look, Subject};
use crate::scene::TextureId;
use egui::{ComboBox, DragValue, RichText, Ui};

const CHANNELS: [(Channel, &str); 5] =
    [(Channel::Color, "RGB"), (Channel::Red, "R"), (Channel::Green, "G"), (Channel::Blue, "B"), (Channel::Alpha, "A")];
const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

pub fn expression_title(
    ui: &mut Ui,
    selection: &Selection,
    painted: Option<&Result<Painted, String>>,
) -> Option<Action> {
    const LONGEST: usize = 40;
    let painted = painted?.as_ref().ok()?;
    let more = if painted.text.chars().count() > LONGEST { "…" } else { "" };
    let text: String = painted.text.chars().take(LONGEST).chain(more.chars()).collect();
    ui.label(code(text, theme::STRONG)).on_hover_text(format!("{} {}, in {}", painted.ty, painted.text, painted.pass));
    let mut time = selection.time;
    let name = |time: f64, _| if time == 0.0 { "last value".to_owned() } else { format!("value {time}") };
    let field = ui.add(DragValue::new(&mut time).speed(0.2).custom_formatter(name)).accessible_name("Which time");
    field.on_hover_text("In a loop or a function, a pixel works it out many times. Drag to choose which is shown");
    (time != selection.time).then(|| TraceAction::SetTime(time).into())
}

pub fn title(ui: &mut Ui, subject: &mut Subject, shot: &Shot) {
    let plan = &shot.plan;
    match subject {
        Subject::Texture(id) => drop(ui.label(RichText::new(&plan.textures[*id].name).color(theme::STRONG))),
        Subject::Output { pass, output } => {
            let pass = &plan.passes[*pass];
            ui.label(RichText::new(format!("After {}", pass.name)).color(theme::STRONG));
            for (index, &id) in pass.writes.iter().enumerate().filter(|_| pass.writes.len() > 1) {
                ui.selectable_value(output, index, &plan.textures[id].name);
            }
        }
    }
}

pub fn range_tools(ui: &mut Ui, look: &mut Look, format: Format, channels: usize) -> Option<LayoutAction> {
    ui.add_space(8.0);
    ui.spacing_mut().item_spacing.x = 2.0;
    for (channel, name) in CHANNELS.into_iter().take(if channels == 1 { 0 } else { channels + 1 }) {
        ui.selectable_value(&mut look.channel, channel, name);
    }
    ui.add_space(8.0);
    // The range is one control, and is not split over two rows.
    if ui.available_size_before_wrap().x < 190.0 {
        ui.end_row();
    }
    ui.label(faint("Range "));
    let speed = ((look.range[1] - look.range[0]).abs() / 200.0).max(1e-6);
    for (end, name) in look.range.iter_mut().zip(["Black", "White"]) {
        ui.add(
            DragValue::new(end)
                .speed(speed)
                .range(f32::MIN..=f32::MAX)
                .custom_formatter(|value, _| format!("{value:.3}")),
        )
        .accessible_name(format!("{name} point"));
    }
    let fits = ui.button("Fit").on_hover_text("From the least value to the greatest").clicked();
    ui.add_space(8.0);
    if !format.is_8_bit() && format != Format::Depth {
        ui.checkbox(&mut look.marks_non_finite, "Mark NaN").on_hover_text("NaN shows as magenta, and infinity as cyan");
        ui.checkbox(&mut look.marks_negative, "Mark < 0").on_hover_text("Red where every channel shown is below zero");
    }
    fits.then_some(LayoutAction::FitRange)
}

pub fn layer_tools(ui: &mut Ui, look: &mut Look, shot: &Shot, id: TextureId) {
    match shot.plan.textures[id].kind {
        Kind::Flat => {}
        Kind::Volume => drop(
            ui.add(DragValue::new(&mut look.layer).range(0..=shot.sizes[id][2] - 1).prefix("slice "))
                .accessible_name("Slice"),
        ),
        Kind::Cube => {
            let current = FACES[look.layer as usize % 6];
            let choose = |ui: &mut Ui| {
                FACES
                    .into_iter()
                    .zip(0..)
                    .for_each(|(name, face)| drop(ui.selectable_value(&mut look.layer, face, name)))
            };
            ComboBox::from_id_salt("face")
                .width(50.0)
                .selected_text(current)
                .show_ui(ui, choose)
                .response
                .accessible_name("Face");
        }
    }
}
