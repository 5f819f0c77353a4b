//! One texture, large: zoom to its texels and read their values.

use super::shown::Shown;
use super::theme;
use super::widgets::{Icon, code, faint, floating, icon_button};
use crate::app::action::{Action, LayoutAction};
use crate::app::stage::{Reading, Shot};
use crate::app::state::Inspection;
use crate::gpu::Loan;
use crate::picture::{Format, Kind};
use crate::render::{Channel, Subject};
use crate::scene::TextureId;
use egui::{
    Align2, ComboBox, DragValue, Frame, Label, Margin, Panel, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui,
    Vec2, WidgetInfo, vec2,
};

const CHANNELS: [(Channel, &str); 5] =
    [(Channel::Color, "RGB"), (Channel::Red, "R"), (Channel::Green, "G"), (Channel::Blue, "B"), (Channel::Alpha, "A")];
const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

pub struct InspectorView<'a> {
    pub inspection: Inspection,
    pub shot: &'a Shot,
    pub has_dialog: bool,
}

pub fn show(ui: &mut Ui, view: &InspectorView<'_>) -> Vec<Action> {
    let shot = view.shot;
    let mut inspection = view.inspection;
    Shown::Backdrop.paint(ui, ui.max_rect());
    let Some(id) = inspection.subject.texture(&shot.plan) else { return Vec::new() };
    let frame = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(8, 5));
    let panel = Panel::top("inspector tools").resizable(false).frame(frame);
    let asked = panel.show(ui, |ui| ui.horizontal_wrapped(|ui| tools(ui, &mut inspection, shot, id)).inner).inner;
    let area = ui.available_rect_before_wrap();
    // Until a frame has been drawn with the inspector open, there is nothing that it could vouch for.
    if let Some(inspected) = shot.inspected.as_ref().filter(|inspected| inspected.subject == view.inspection.subject) {
        match &inspected.texture {
            Some(texture) => canvas(ui, area, &mut inspection, texture),
            None => _ = ui.put(area, Label::new(faint("A later pass has drawn over this one. Step once to see it."))),
        }
        if let Some(reading) = &inspected.reading {
            floating(ui, "texel", area, Align2::RIGHT_BOTTOM, |ui| readout(ui, reading, shot.plan.textures[id].format));
        }
    } else {
        ui.put(area, Label::new(faint("Drawing this at full size, so that its values are exact…")));
    }
    let change = (inspection != view.inspection).then_some(LayoutAction::Inspect(Some(inspection)));
    let escapes = !view.has_dialog && ui.input(|input| input.key_pressed(egui::Key::Escape));
    [change, asked, escapes.then_some(LayoutAction::Inspect(None))].into_iter().flatten().map(Action::from).collect()
}

/// Returns what its buttons ask for.
fn tools(ui: &mut Ui, inspection: &mut Inspection, shot: &Shot, id: TextureId) -> Option<LayoutAction> {
    let mut asked =
        icon_button(ui, Icon::Close, "Close the inspector").clicked().then_some(LayoutAction::Inspect(None));
    let plan = &shot.plan;
    let texture = &plan.textures[id];
    let look = &mut inspection.look;
    match &mut inspection.subject {
        Subject::Texture(id) => drop(ui.label(RichText::new(&plan.textures[*id].name).color(theme::STRONG))),
        Subject::Output { pass, output } => {
            let pass = &plan.passes[*pass];
            ui.label(RichText::new(format!("After {}", pass.name)).color(theme::STRONG));
            for (index, &id) in pass.writes.iter().enumerate().filter(|_| pass.writes.len() > 1) {
                ui.selectable_value(output, index, &plan.textures[id].name);
            }
        }
    }
    ui.add_space(8.0);
    ui.spacing_mut().item_spacing.x = 2.0;
    let channels = texture.format.channels();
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
    if ui.button("Fit").on_hover_text("From the least value to the greatest").clicked() {
        asked = Some(LayoutAction::FitRange);
    }
    ui.add_space(8.0);
    if !texture.format.is_8_bit() && texture.format != Format::Depth {
        ui.checkbox(&mut look.marks_non_finite, "Mark NaN").on_hover_text("NaN shows as magenta, and infinity as cyan");
    }
    match texture.kind {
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
    asked
}

fn canvas(ui: &mut Ui, area: Rect, inspection: &mut Inspection, texture: &Loan) {
    const LARGEST_TEXEL: f32 = 160.0;
    let response = ui.interact(area, ui.scope_id().with("texels"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Image, true, "Texels"));
    let texels = vec2(texture.size[0] as f32, texture.size[1] as f32);
    let fitted = texels * (area.shrink(12.0).size() / texels).min_elem().max(1e-3);
    inspection.center -= response.drag_delta() / (fitted * inspection.zoom);
    if let Some(pointer) = response.hover_pos() {
        let factor = ui.input(|input| (input.smooth_scroll_delta.y * 0.005).exp() * input.zoom_delta());
        let zoom = (inspection.zoom * factor).clamp(1.0, (LARGEST_TEXEL * texels.x / fitted.x).max(1.0));
        // The texel under the pointer stays under it.
        inspection.center += (pointer - area.center()) / fitted * (1.0 / inspection.zoom - 1.0 / zoom);
        inspection.zoom = zoom;
    }
    if response.double_clicked() {
        (inspection.zoom, inspection.center) = (1.0, Vec2::splat(0.5));
    }
    inspection.center = inspection.center.clamp(Vec2::ZERO, Vec2::splat(1.0));
    let size = fitted * inspection.zoom;
    let whole = Rect::from_min_size(area.center() - inspection.center * size, size);
    let (visible, per_texel) = (whole.intersect(area), size.x / texels.x);
    let to_texels = |at: Pos2| vec2(at.x - whole.left(), whole.bottom() - at.y) / per_texel;
    let (corner, extent) = (to_texels(visible.left_bottom()), visible.size() / per_texel);
    Shown::Inspected(texture.clone(), [corner.x, corner.y, extent.x, extent.y].map(f64::from), inspection.look)
        .paint(ui, visible);
    if let Some(at) = response.hover_pos().filter(|at| visible.contains(*at)).map(to_texels) {
        inspection.texel = Some([at.x as u32, at.y as u32]);
    }
    if let Some([x, y]) = inspection.texel.filter(|_| per_texel >= 6.0) {
        let outline = Rect::from_min_size(
            whole.left_bottom() + vec2(x as f32, -(y as f32) - 1.0) * per_texel,
            Vec2::splat(per_texel),
        );
        ui.painter().with_clip_rect(area).rect_stroke(outline, 0, Stroke::new(1.5, theme::STRONG), StrokeKind::Outside);
    }
}

fn readout(ui: &mut Ui, reading: &Reading, format: Format) {
    let [x, y] = reading.texel.at;
    ui.set_min_width(150.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(code(format!("texel {x}, {y}"), theme::FAINT));
    let Ok(value) = reading.value.clone().map_err(|problem| ui.label(problem)) else { return };
    let names = if format == Format::Depth { ["depth"; 4] } else { ["R", "G", "B", "A"] };
    let colors = theme::AXES.into_iter().chain([theme::TEXT]);
    for ((name, part), color) in names.into_iter().zip(value).zip(colors).take(format.channels()) {
        let text = match format {
            Format::Rgba8 | Format::R8 => format!("{name} {:3}  {part:.4}", (part * 255.0).round()),
            _ => format!("{name} {part:?}"),
        };
        ui.label(code(text, color));
    }
}
