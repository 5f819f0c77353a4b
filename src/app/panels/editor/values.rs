//! The column beside the text that shows what each line computed.

use super::page::Page;
use super::scrubber;
use crate::app::action::{Action, TraceAction};
use crate::app::panels::widgets::{code, faint};
use crate::app::panels::{color, highlight, theme};
use crate::app::state::{Document, Tracing};
use crate::app::text::Text;
use crate::glsl::Role;
use crate::source::Shift;
use crate::trace::{Annotated, Line, Step, Trace};
use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Color32, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2};

/// Room for the scroll bar.
const RIGHT_MARGIN: f32 = 10.0;

/// A trace's lines, found again in a text that may have been edited since.
pub struct Annotations<'a> {
    trace: &'a Trace,
    annotated: &'a Annotated,
    text: &'a Text,
    first_change: usize,
    /// The question has changed since.
    is_stale: bool,
}

impl<'a> Annotations<'a> {
    pub fn of(tracing: &'a Tracing, document: &'a Document) -> Option<Self> {
        let annotated = tracing.listing.texts.get(&document.file.path)?;
        let first_change = Shift::between(&document.text, &annotated.source.text).old.start;
        Some(Self {
            trace: &tracing.answered()?.trace,
            annotated,
            text: &document.text,
            first_change,
            is_stale: tracing.is_awaited,
        })
    }

    /// None for a line that is new.
    pub fn line(&self, index: usize) -> Option<&'a Line> {
        let (line, source) = (self.text.line(index), &self.annotated.source);
        let traced_count = source.line_index(source.text.len()) + 1;
        let is_same = |traced: &usize| source.text[source.line_range(*traced)] == self.text[line.clone()];
        let from_the_end = (index + traced_count).checked_sub(self.text.line_count());
        let traced = if line.end <= self.first_change || traced_count == self.text.line_count() {
            index
        } else {
            [from_the_end, Some(index)].into_iter().flatten().find(is_same)?
        };
        self.annotated.lines.get(&traced)
    }
}

pub fn show(ui: &Ui, column: Rect, page: &Page<'_>, annotations: Option<&Annotations<'_>>) -> Vec<Action> {
    ui.painter().vline(column.left(), column.y_range(), Stroke::new(1.0, theme::WIDGET));
    let Some(annotations) = annotations else { return Vec::new() };
    let mut actions = Vec::new();
    for (index, line) in page.lines_in_view().filter_map(|index| Some((index, annotations.line(index)?))) {
        let mut room =
            Rect::from_x_y_ranges(column.left() + 8.0..=column.right() - RIGHT_MARGIN, page.band(index).y_range());
        if ui.rect_contains_pointer(room) && !line.steps.is_empty() {
            ui.painter().rect_filled(room.with_min_x(page.view.left()), 0, Color32::from_white_alpha(6));
        }
        for (place, chooser) in line.choosers.iter().enumerate().rev() {
            let width = (room.width() * 0.75 / (place + 1) as f32).min(210.0);
            let rect = room.with_min_x(room.right() - width);
            actions.extend(scrubber::show(ui, rect, page, annotations.trace, chooser, (index, place)));
            room.max.x = rect.left() - 4.0;
        }
        actions.extend(steps(ui, room, page, annotations, &line.steps, index));
    }
    actions
}

/// Hovering shows them all with every digit. A click has one plotted.
fn steps(
    ui: &Ui,
    room: Rect,
    page: &Page<'_>,
    annotations: &Annotations<'_>,
    steps: &[Step],
    index: usize,
) -> Option<Action> {
    const MOST: usize = 24;
    let trace = annotations.trace;
    let mut painter = ui.painter().with_clip_rect(room.intersect(ui.clip_rect()));
    painter.multiply_opacity(if annotations.is_stale { 0.6 } else { 1.0 });
    let (mut x, mut clicked) = (room.left(), None);
    for (place, step) in steps.iter().enumerate().take(MOST) {
        let left = x;
        if let Some(rgb) = trace.value(step).color() {
            let side = page.font.size - 3.0;
            let swatch = Rect::from_center_size(pos2(x + side / 2.0 + 1.0, room.center().y), Vec2::splat(side));
            painter.rect(swatch, 2, color::shown(rgb), Stroke::new(1.0, theme::HOVER), StrokeKind::Outside);
            x = swatch.right() + 5.0;
        }
        let wrap = TextWrapping::truncate_at_width((room.right() - x).max(0.0));
        let galley = painter.layout_job(LayoutJob { wrap, ..words(trace, step, page) });
        let is_cut = galley.elided;
        x += galley.size().x;
        painter.galley(pos2(x - galley.size().x, room.center().y - galley.size().y / 2.0), galley, theme::TEXT);
        let rect = Rect::from_x_y_ranges(left..=x.min(room.right()), room.y_range());
        let response = ui.interact(rect, ui.scope_id().with(("value", index, place)), Sense::CLICK);
        let label = || format!("Line {}: {}", index + 1, trace.describe(step, |value| value.exact()));
        response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Label, true, label()));
        clicked = clicked.or(response.clicked().then(|| TraceAction::Plot(step.clone()).into()));
        response.on_hover_ui(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for step in steps.iter().take(MOST) {
                ui.label(code(trace.describe(step, |value| value.exact()), theme::STRONG));
            }
            if trace.is_repeated(step) {
                ui.label(faint("Click to plot it"));
            }
        });
        x += page.letter_width * 2.0;
        if is_cut || x > room.right() {
            break;
        }
    }
    clicked
}

fn words(trace: &Trace, step: &Step, page: &Page<'_>) -> LayoutJob {
    let (site, value) = (trace.site(step), trace.value(step));
    let (name, text, color) = match site.role {
        Role::Discard => ("", "discarded".to_owned(), theme::WARNING),
        Role::Condition => ("", value.brief(), highlight::KEYWORD),
        _ if value.numbers.iter().any(|number| !number.is_finite()) => {
            (site.name.as_str(), value.brief(), theme::ERROR)
        }
        _ => (site.name.as_str(), value.brief(), highlight::NUMBER),
    };
    let font = egui::FontId::monospace(page.font.size - 1.0);
    let mut job = LayoutJob::default();
    job.append(name, 0.0, TextFormat::simple(font.clone(), theme::FAINT));
    job.append(&text, if name.is_empty() { 0.0 } else { page.letter_width * 0.8 }, TextFormat::simple(font, color));
    job
}
