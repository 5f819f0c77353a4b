//! Errors, and warnings on request, over the foot of the picture.

use super::theme;
use super::widgets::{code, faint, floating, prose};
use crate::app::action::{Action, EditorAction};
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Span;
use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, CursorIcon, Label, Rect, ScrollArea, Sense, Stroke, Ui};

pub struct ProblemsView<'a> {
    pub report: &'a Report,
    pub shows_warnings: bool,
    pub has_picture: bool,
}

pub fn show(ui: &mut Ui, area: Rect, view: &ProblemsView<'_>) -> Option<Action> {
    let report = view.report;
    let mut shown: Vec<&Diagnostic> =
        report.shown().filter(|diagnostic| diagnostic.is_error() || view.shows_warnings).collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    if shown.is_empty() {
        return None;
    }
    let mut clicked = None;
    floating(ui, "problems", area, Align2::LEFT_BOTTOM, |ui| {
        ui.set_width((area.width() - 42.0).clamp(1.0, 760.0));
        ui.spacing_mut().interact_size.y = 16.0;
        let height = area.height() * 0.45;
        ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show(ui, |ui| {
            for (index, diagnostic) in shown.iter().enumerate() {
                if index > 0 {
                    ui.separator();
                }
                clicked = entry(ui, diagnostic).or(clicked.take());
            }
        });
        if report.has_errors() && view.has_picture {
            ui.label(faint("The picture is from the last version that worked.").small());
        }
    });
    clicked.map(|span| EditorAction::GoTo(span).into())
}

/// Returns the place that was clicked, if one was.
fn entry(ui: &mut Ui, diagnostic: &Diagnostic) -> Option<Span> {
    let color = if diagnostic.is_error() { theme::ERROR } else { theme::WARNING };
    let title = ui.add(Label::new(prose(&diagnostic.message, color)).sense(Sense::click()));
    let mut clicked = diagnostic.span.clone().filter(|_| title.clicked());
    let places = diagnostic
        .span
        .iter()
        .map(|span| (span, "", color))
        .chain(diagnostic.related.iter().map(|(span, note)| (span, note.as_str(), theme::ACCENT)));
    for (span, note, color) in places {
        let (line, column) = span.source.position(span.range.start);
        let link = ui
            .horizontal_wrapped(|ui| {
                (
                    ui.link(code(format!("{}:{line}:{column}", span.source.name()), theme::ACCENT)),
                    ui.label(prose(note, theme::FAINT)),
                )
                    .0
            })
            .inner;
        let frame =
            egui::Frame::new().fill(theme::BACKDROP).corner_radius(4).inner_margin(egui::Margin::symmetric(8, 5));
        let text = frame.show(ui, |ui| {
            ui.take_available_width();
            ui.add(Label::new(excerpt(span, color)).wrap().sense(Sense::click()))
        });
        if link.clicked() || text.inner.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            clicked = Some(span.clone());
        }
    }
    diagnostic.hints.iter().for_each(|hint| drop(ui.label(prose(hint, theme::TEXT))));
    clicked
}

/// The span's first line, with the span marked.
fn excerpt(span: &Span, color: Color32) -> LayoutJob {
    const CONTEXT: usize = 80;
    let (text, line) = (&span.source.text, span.source.line_range(span.line() - 1));
    let (start, end) =
        (span.range.start, text.floor_char_boundary(span.range.end.min(line.end).min(span.range.start + CONTEXT)));
    let before = &text[text.floor_char_boundary(line.start.max(start.saturating_sub(CONTEXT)))..start];
    let after = &text[end..text.floor_char_boundary(line.end.min(end + CONTEXT))];
    let plain = TextFormat::simple(theme::code(), theme::TEXT);
    let marked = TextFormat {
        color,
        underline: Stroke::new(1.0, color),
        background: color.gamma_multiply(0.15),
        ..plain.clone()
    };
    let mut job = LayoutJob::default();
    job.append(&format!("{}  ", span.line()), 0.0, TextFormat::simple(theme::code(), theme::FAINT));
    for (part, format) in [(before.trim_start(), plain.clone()), (&text[start..end], marked), (after, plain)] {
        job.append(&part.replace('\t', " "), 0.0, format);
    }
    job
}
