//! One texture, large: zoom to its texels and read their values.

use super::inspector_tools::{expression_title, layer_tools, range_tools, title};
use super::shown::Shown;
use super::widgets::{Icon, code, faint, floating, icon_button, prose};
use super::{crosshair, theme};
use crate::app::action::{Action, LayoutAction, TraceAction};
use crate::app::stage::{Inspected, Reading, Shot};
use crate::app::state::{Inspection, Tracing};
use crate::gpu::Loan;
use crate::picture::Format;
use crate::render::tracing::{Question, Selection, Spot};
use egui::{Align2, Frame, Label, Margin, Panel, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

pub struct InspectorView<'a> {
    pub inspection: Inspection,
    pub shot: &'a Shot,
    pub has_dialog: bool,
    /// It is shown in place of the subject.
    pub expression: Option<&'a Selection>,
    pub tracing: Option<&'a Tracing>,
}

pub fn show(ui: &mut Ui, view: &InspectorView<'_>) -> Vec<Action> {
    let shot = view.shot;
    let mut inspection = view.inspection;
    Shown::Backdrop.paint(ui, ui.max_rect());
    let Some(id) = inspection.subject.texture(&shot.plan) else { return Vec::new() };
    let painted = view.expression.and(shot.painted.as_ref());
    let (format, channels) = match (view.expression, painted) {
        (Some(_), Some(Ok(painted))) => (Format::Rgba32f, painted.ty.rows),
        (Some(_), _) => (Format::Rgba32f, 1),
        (None, _) => (shot.plan.textures[id].format, shot.plan.textures[id].format.channels()),
    };
    let mut actions = Vec::new();
    let frame = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(8, 5));
    let row = |ui: &mut Ui| {
        actions.extend(
            icon_button(ui, Icon::Close, "Close the inspector").clicked().then(|| LayoutAction::Inspect(None).into()),
        );
        match view.expression {
            Some(selection) => actions.extend(expression_title(ui, selection, painted)),
            None => title(ui, &mut inspection.subject, shot),
        }
        actions.extend(range_tools(ui, &mut inspection.look, format, channels).map(Action::from));
        layer_tools(ui, &mut inspection.look, shot, id);
    };
    Panel::top("inspector tools").resizable(false).frame(frame).show(ui, |ui| ui.horizontal_wrapped(row));
    let area = ui.available_rect_before_wrap();
    // Until a frame has been drawn with the inspector open, there is nothing that it could vouch for.
    let is_current = |inspected: &&Inspected| {
        inspected.subject == view.inspection.subject && view.expression.is_some() == shot.painted.is_some()
    };
    match (shot.inspected.as_ref().filter(is_current), painted) {
        (_, Some(Err(problem))) => _ = ui.put(area.shrink(20.0), Label::new(prose(problem, theme::WARNING))),
        (Some(Inspected { texture: Some(texture), reading, .. }), _) => {
            let shown = canvas(ui, area, &mut inspection, texture);
            actions.extend(trace(ui, area, view, &shown, [texture.size[0], texture.size[1]]));
            if let Some(reading) = reading {
                floating(ui, "texel", area, Align2::RIGHT_BOTTOM, |ui| readout(ui, reading, format, channels));
            }
        }
        (Some(_), _) => {
            _ = ui.put(area, Label::new(faint("A later pass has drawn over this one. Step once to see it.")))
        }
        (None, _) => _ = ui.put(area, Label::new(faint("Drawing this at full size, so that its values are exact…"))),
    }
    let change = (inspection != view.inspection).then_some(LayoutAction::Inspect(Some(inspection)));
    let escapes = !view.has_dialog && ui.input(|input| input.key_pressed(egui::Key::Escape));
    let layout = [change, escapes.then_some(LayoutAction::Inspect(None))].into_iter().flatten().map(Action::from);
    layout.chain(actions).collect()
}

/// A click chooses what to trace, while there is a trace or with Ctrl held.
fn trace(ui: &mut Ui, area: Rect, view: &InspectorView<'_>, shown: &Canvas, size: [u32; 2]) -> Option<Action> {
    let about = |texel: Option<[u32; 2]>| match (view.expression, &view.shot.painted) {
        (Some(selection), Some(Ok(painted))) => {
            let question = Question::about(Spot::Pixel(texel.unwrap_or_default()));
            Some(Question { pass: Some(painted.pass.clone()), face: selection.face, ..question })
        }
        _ => view.inspection.question(view.shot, texel),
    };
    let passes = |question: &Question| question.passes(&view.shot.plan, view.shot.moment.frame).ok()?.pop();
    let marked =
        view.tracing.filter(|tracing| about(None).is_some_and(|own| passes(&own) == passes(&tracing.question)));
    ui.set_clip_rect(area);
    let nudge = marked.and_then(|tracing| crosshair::show(ui, shown.whole, size, tracing));
    let picks = view.tracing.is_some() || ui.input(|input| input.modifiers.command);
    let clicked = shown.clicked.filter(|_| picks).and_then(|at| crosshair::texel_at(shown.whole, size, at));
    clicked.and_then(|texel| about(Some(texel))).map(|question| TraceAction::Ask(question).into()).or(nudge)
}

struct Canvas {
    /// Where the texture lies, in view or not.
    whole: Rect,
    clicked: Option<Pos2>,
}

fn canvas(ui: &mut Ui, area: Rect, inspection: &mut Inspection, texture: &Loan) -> Canvas {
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
    Canvas { whole, clicked: response.interact_pointer_pos().filter(|_| response.clicked()) }
}

fn readout(ui: &mut Ui, reading: &Reading, format: Format, channels: usize) {
    let [x, y] = reading.texel.at;
    ui.set_min_width(150.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(code(format!("texel {x}, {y}"), theme::FAINT));
    let Ok(value) = reading.value.clone().map_err(|problem| ui.label(problem)) else { return };
    let names = if format == Format::Depth { ["depth"; 4] } else { ["R", "G", "B", "A"] };
    let colors = theme::AXES.into_iter().chain([theme::TEXT]);
    for ((name, part), color) in names.into_iter().zip(value).zip(colors).take(channels) {
        let text = match format {
            Format::Rgba8 | Format::R8 => format!("{name} {:3}  {part:.4}", (part * 255.0).round()),
            _ => format!("{name} {part:?}"),
        };
        ui.label(code(text, color));
    }
}
