//! One texture, large: zoom to its texels and read their values.

use super::widgets::{Icon, code, faint, floating, icon_button};
use super::{App, theme};
use crate::app::paint::Shown;
use crate::gpu::Texture;
use crate::picture::{Format, Kind, Texels};
use crate::render::{Channel, Look, Renderer, Subject};
use egui::{
    Align2, ComboBox, DragValue, Frame, Margin, Panel, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};

const CHANNELS: [(Channel, &str); 5] =
    [(Channel::Color, "RGB"), (Channel::Red, "R"), (Channel::Green, "G"), (Channel::Blue, "B"), (Channel::Alpha, "A")];
const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

pub struct Inspection {
    pub subject: Subject,
    pub look: Look,
    /// 1 fits the whole texture.
    pub zoom: f32,
    /// The point in the middle of the view, from 0 to 1 across the texture and down it.
    center: Vec2,
    /// The texel that was last under the pointer.
    texel: Option<[u32; 2]>,
}

impl Inspection {
    pub fn new(subject: Subject) -> Self {
        Self { subject, look: Look::default(), zoom: 1.0, center: Vec2::splat(0.5), texel: None }
    }

    /// Whether it shows this texture, or any output of this pass.
    pub fn is_of(&self, subject: Subject) -> bool {
        match (self.subject, subject) {
            (Subject::Output { pass, .. }, Subject::Output { pass: other, .. }) => pass == other,
            (own, other) => own == other,
        }
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let (Some(inspection), Some(renderer)) = (&mut app.view.inspection, &app.player.renderer) else { return };
    let view = renderer.view(inspection.subject);
    let Some(texture) = view.or(renderer.subject_id(inspection.subject).map(|id| renderer.texture(id))) else { return };
    let frame = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(8, 5));
    let tools = Panel::top("inspector tools")
        .resizable(false)
        .frame(frame)
        .show(ui, |ui| ui.horizontal_wrapped(|ui| tools(ui, inspection, renderer, texture)).inner);
    let area = ui.available_rect_before_wrap();
    if view.is_some() {
        canvas(ui, area, inspection, texture);
    } else {
        ui.put(area, egui::Label::new(faint("A later pass has drawn over this one. Step once to see it.")));
    }
    if let Some(texel) =
        inspection.texel.filter(|texel| view.is_some() && texel[0] < texture.size[0] && texel[1] < texture.size[1])
    {
        let value = app.viewer.read(texture, texel, inspection.look.layer);
        floating(ui, "texel", area, Align2::RIGHT_BOTTOM, |ui| readout(ui, texel, value, texture.format));
    }
    if tools.inner || app.view.dialog.is_none() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        app.view.inspection = None;
        ui.ctx().request_repaint();
    }
}

/// Says whether the user has closed the inspector.
fn tools(ui: &mut Ui, inspection: &mut Inspection, renderer: &Renderer, texture: &Texture) -> bool {
    let closes = icon_button(ui, Icon::Close, "Close the inspector").clicked();
    let (plan, look) = (renderer.plan(), &mut inspection.look);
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
        look.range = extremes(texture, look.channel);
    }
    ui.add_space(8.0);
    if !texture.format.is_8_bit() && texture.format != Format::Depth {
        ui.checkbox(&mut look.marks_non_finite, "Mark NaN").on_hover_text("NaN shows as magenta, and infinity as cyan");
    }
    match texture.kind {
        Kind::Flat => {}
        Kind::Volume => drop(
            ui.add(DragValue::new(&mut look.layer).range(0..=texture.size[2] - 1).prefix("slice "))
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
    closes
}

fn extremes(texture: &Texture, channel: Channel) -> [f32; 2] {
    let Texels::Floats(floats) = texture.read(true).texels else { return [0.0, 1.0] };
    let shown = if channel == Channel::Color {
        0..texture.format.channels().min(3)
    } else {
        channel as usize - 1..channel as usize
    };
    let values = floats.chunks(4).flat_map(|texel| &texel[shown.clone()]).filter(|value| value.is_finite());
    let [least, greatest] =
        values.fold([f32::MAX, f32::MIN], |[least, greatest], &value| [least.min(value), greatest.max(value)]);
    if least < greatest { [least, greatest] } else { [0.0, 1.0] }
}

fn canvas(ui: &mut Ui, area: Rect, inspection: &mut Inspection, texture: &Texture) {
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
    Shown::Inspected(inspection.subject, [corner.x, corner.y, extent.x, extent.y].map(f64::from), inspection.look)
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

fn readout(ui: &mut Ui, [x, y]: [u32; 2], value: Result<[f32; 4], String>, format: Format) {
    ui.set_min_width(150.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(code(format!("texel {x}, {y}"), theme::FAINT));
    let Ok(value) = value.map_err(|problem| ui.label(problem)) else { return };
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
