//! Chooses a turn of a loop or a call of a function, on a small plot of one value across them all.

use super::page::Page;
use crate::app::action::{Action, TraceAction};
use crate::app::panels::theme;
use crate::app::panels::widgets::{code, faint};
use crate::trace::{Chooser, Plot, Trace, Value};
use egui::{Align2, FontId, Painter, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2};

/// `place` is its line, and its place among that line's choosers.
pub fn show(
    ui: &Ui,
    rect: Rect,
    page: &Page<'_>,
    trace: &Trace,
    chooser: &Chooser,
    place: (usize, usize),
) -> Option<Action> {
    let (count, noun) = (chooser.runs.len(), if chooser.is_loop { "Turn" } else { "Call" });
    let id = ui.scope_id().with(("chooser", place));
    let font = FontId::monospace(page.font.size - 2.0);
    let label_width = page.letter_width * 0.87 * (2 * count.to_string().len() + 1) as f32;
    let (plot_rect, counter) = rect.split_left_right_at_x((rect.right() - label_width - 28.0).max(rect.left()));
    let painter = ui.painter();
    painter.text(
        counter.center(),
        Align2::CENTER_CENTER,
        format!("{}/{count}", chooser.chosen + 1),
        font.clone(),
        theme::ACCENT,
    );
    let mut wanted = chooser.chosen;
    let (back, forward) = counter.split_left_right_at_fraction(0.5);
    for (area, anchor, sign, name, by) in
        [(back, Align2::LEFT_CENTER, "‹", "Previous", -1), (forward, Align2::RIGHT_CENTER, "›", "Next", 1)]
    {
        let arrow = ui.interact(area, id.with(name), Sense::CLICK);
        let label = format!("{name} {} on line {}", noun.to_lowercase(), place.0 + 1);
        arrow.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, &label));
        let color = if arrow.hovered() { theme::STRONG } else { theme::FAINT };
        painter.text(anchor.pos_in_rect(&area.shrink(3.0)), anchor, sign, page.font.clone(), color);
        wanted = if arrow.clicked() { wanted.saturating_add_signed(by).min(count - 1) } else { wanted };
    }
    let response =
        ui.interact(plot_rect, id, Sense::CLICK | Sense::DRAG).on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
    let title = format!("{noun} {} of {count}", chooser.chosen + 1);
    response.widget_info(|| {
        WidgetInfo::labeled(egui::accesskit::Role::Slider, true, format!("{title} on line {}", place.0 + 1))
    });
    if let Some(at) = response.interact_pointer_pos() {
        wanted = (((at.x - plot_rect.left()) / plot_rect.width() * count as f32) as usize).min(count - 1);
    }
    let curve_rect = plot_rect.shrink2(vec2(0.0, 1.0));
    curve(painter, curve_rect, chooser);
    if let Some(plot) = &chooser.plot {
        let painter = painter.with_clip_rect(curve_rect.intersect(ui.clip_rect()));
        let name = painter.layout_no_wrap(plot.name.clone(), font, theme::TEXT);
        let place = Align2::LEFT_CENTER.anchor_size(curve_rect.left_center() + vec2(3.0, 0.0), name.size());
        painter.rect_filled(place, 2, theme::WIDGET.gamma_multiply(0.7));
        painter.galley(place.min, name, theme::TEXT);
    }
    let details = |ui: &mut Ui| details(ui, &title, trace, chooser);
    if response.dragged() {
        response.show_tooltip_ui(details)
    } else {
        drop(response.on_hover_ui(details))
    }
    (wanted != chooser.chosen).then(|| TraceAction::Choose(chooser.runs[wanted]).into())
}

fn extremes(plot: &Plot) -> Option<[f64; 2]> {
    let finite = plot.values.iter().copied().filter(|value| value.is_finite());
    Some([finite.clone().reduce(f64::min)?, finite.reduce(f64::max)?])
}

fn curve(painter: &Painter, rect: Rect, chooser: &Chooser) {
    painter.rect_filled(rect, 2, theme::WIDGET);
    let count = chooser.runs.len();
    let x = |place: usize| rect.left() + rect.width() * (place as f32 + 0.5) / count as f32;
    if let Some((plot, [least, most])) = chooser.plot.as_ref().and_then(|plot| Some((plot, extremes(plot)?))) {
        let height = |value: f64| if most > least { ((value - least) / (most - least)) as f32 } else { 0.5 };
        let point = |(place, &value): (usize, &f64)| {
            pos2(x(place), rect.bottom() - 2.0 - (rect.height() - 4.0) * height(value))
        };
        // There may be many more values than pixels.
        let shown = || plot.values.iter().enumerate().step_by(count.div_ceil(2 * rect.width().max(1.0) as usize));
        painter.add(Shape::line(
            shown().filter(|(_, value)| value.is_finite()).map(point).collect(),
            Stroke::new(1.2, theme::ACCENT),
        ));
        for (place, _) in shown().filter(|(_, value)| !value.is_finite()) {
            painter.vline(x(place), rect.bottom() - 3.0..=rect.bottom(), Stroke::new(1.5, theme::ERROR));
        }
    }
    painter.vline(x(chooser.chosen), rect.y_range(), Stroke::new(2.0, theme::STRONG));
}

fn details(ui: &mut Ui, title: &str, trace: &Trace, chooser: &Chooser) {
    ui.spacing_mut().item_spacing.y = 4.0;
    let caller = trace.caller_of(chooser.runs[chooser.chosen]);
    ui.label(caller.map_or(title.to_owned(), |at| format!("{title}, from {}:{}", at.source.name(), at.line())));
    let Some(plot) = &chooser.plot else { return };
    ui.label(code(format!("{} = {}", plot.name, Value::round(plot.values[chooser.chosen])), theme::STRONG));
    let (rect, _) = ui.allocate_exact_size(vec2(260.0, 90.0), Sense::hover());
    curve(ui.painter(), rect, chooser);
    if let Some([least, most]) = extremes(plot) {
        ui.label(faint(format!(
            "From {} to {}. Click another value to plot that.",
            Value::round(least),
            Value::round(most)
        )));
    }
}
