//! Paints the text, with its numbers, its selection and its marks, and keeps the caret in view.

use super::page::{MARGIN, Page};
use super::values::Annotations;
use super::{EditorView, keys, numbers, pointing, popups, problems, values};
use crate::app::action::Action;
use crate::app::panels::theme;
use crate::app::panels::widgets::prose;
use crate::app::state::{Document, Reveal};
use crate::source::Shift;
use egui::{
    Align2, Color32, EventFilter, Painter, Rect, Response, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};
use std::ops::Range;

/// The opacity of a line that did not run.
const DIMMED: f32 = 0.3;

pub fn show(ui: &mut Ui, view: &EditorView<'_>, document: &Document) -> Vec<Action> {
    let page = Page::new(ui, &document.text, view.font_size);
    let area = ui.available_rect_before_wrap();
    let values_width = if view.tracing.is_some() { (area.width() * 0.42).clamp(80.0, 460.0).round() } else { 0.0 };
    let room = area.size() - vec2(page.gutter_width() + values_width, 0.0);
    let offset_id = keys::text_id().with(&document.file.path);
    let mut scroller = ScrollArea::both().id_salt(&document.file.path).auto_shrink(false).animated(false);
    if let Some(reveal) = view.editor.reveal {
        let offset = ui.data(|data| data.get_temp(offset_id)).unwrap_or_default();
        scroller = scroller.scroll_offset(revealing(&page, reveal, offset, room));
    }
    let shown = scroller.show(ui, |ui| {
        let text_size = vec2(
            page.letter_width * (page.text.longest_line + 12) as f32,
            page.line_height * page.text.line_count() as f32,
        );
        let (whole, _) = ui.allocate_exact_size(text_size + vec2(area.width() - room.x, room.y / 2.0), Sense::hover());
        let origin = whole.min + vec2(page.gutter_width(), MARGIN);
        let text_view =
            area.with_min_x(area.left() + page.gutter_width() - 4.0).with_max_x(area.right() - values_width);
        let mut page = page.clone();
        (page.origin, page.view) = (origin, text_view);
        contents(ui, view, document, &page, area)
    });
    ui.data_mut(|data| {
        data.insert_temp(offset_id, shown.state.clamped_offset());
        data.insert_temp(keys::page_id(), ((room.y / page.line_height) as isize - 1).max(1));
    });
    shown.inner
}

/// The scroll offset that shows the caret.
fn revealing(page: &Page<'_>, reveal: Reveal, offset: Vec2, room: Vec2) -> Vec2 {
    let caret = page.text.selection().caret;
    let wanted = page
        .rect_of(caret..caret)
        .translate(vec2(0.0, MARGIN))
        .expand2(vec2(3.0 * page.letter_width, page.line_height));
    let near = offset.max(wanted.max.to_vec2() - room).min(wanted.min.to_vec2());
    let y = if reveal == Reveal::Far && near.y != offset.y { wanted.top() - room.y / 3.0 } else { near.y };
    vec2(near.x, y).max(Vec2::ZERO)
}

fn contents(ui: &mut Ui, view: &EditorView<'_>, document: &Document, page: &Page<'_>, area: Rect) -> Vec<Action> {
    let response = ui.interact(area.with_max_x(page.view.right()), keys::text_id(), Sense::click_and_drag());
    describe(ui, &response, page);
    let annotations = view.tracing.and_then(|tracing| Annotations::of(tracing, document));
    let painter = ui.painter().with_clip_rect(page.view);
    paint_selection(&painter, view, page, response.has_focus());
    for index in page.lines_in_view() {
        let has_run = annotations.as_ref().and_then(|annotations| annotations.line(index)?.has_run);
        let (galley, mut painter) = (page.galley(index), painter.clone());
        painter.multiply_opacity(if has_run == Some(false) { DIMMED } else { 1.0 });
        painter.galley(page.corner(index, &galley), galley, theme::TEXT);
    }
    if response.has_focus() {
        take_typing(ui, &painter, view, page);
    }
    margins(ui, view, document, page, area);
    let mut actions = numbers::colors(ui, view.editor, page);
    actions.extend(pointing::follow(ui, &response, view, document, page));
    if view.tracing.is_some() {
        actions.extend(values::show(ui, area.with_min_x(page.view.right()), page, annotations.as_ref()));
    }
    if response.has_focus()
        || view.editor.completion.is_some() && ui.input(|input| input.pointer.any_down() || input.pointer.any_click())
    {
        actions.extend(popups::show(ui, view.editor, page));
    }
    actions
}

/// For a screen reader. The text is copied only if one is listening.
fn describe(ui: &Ui, response: &Response, page: &Page<'_>) {
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::MultilineTextInput, true, "Source text"));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(&**page.text));
}

fn take_typing(ui: &Ui, painter: &Painter, view: &EditorView<'_>, page: &Page<'_>) {
    let filter =
        EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: view.editor.has_popup() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(keys::text_id(), filter));
    let caret = page.text.selection().caret;
    let cursor_rect = page.rect_of(caret..caret);
    painter.vline(cursor_rect.left(), cursor_rect.y_range(), Stroke::new(2.0, theme::ACCENT));
    let (purpose, rect) = (egui::IMEPurpose::Normal, page.view);
    let ime = egui::output::IMEOutput { purpose, rect, cursor_rect, should_interrupt_composition: false };
    ui.output_mut(|output| output.ime = Some(ime));
}

fn paint_selection(painter: &Painter, view: &EditorView<'_>, page: &Page<'_>, has_focus: bool) {
    let (text, lines) = (page.text, page.lines_in_view());
    let in_view = text.line(lines.start).start..text.line(lines.end - 1).end;
    let fill = |bytes: &Range<usize>, color: Color32| {
        for index in text.line_of(bytes.start).max(lines.start)..lines.end.min(text.line_of(bytes.end) + 1) {
            let line = text.line(index);
            let mut rect = page.rect_of(bytes.start.max(line.start)..bytes.end);
            rect.max.x += if bytes.end > line.end { page.letter_width / 2.0 } else { 0.0 };
            painter.rect_filled(rect, 0, color);
        }
    };
    let matches = &view.editor.matches[view.editor.matches.partition_point(|found| found.end < in_view.start)..];
    for found in matches.iter().take_while(|found| found.start <= in_view.end) {
        fill(found, theme::WARNING.gamma_multiply(0.22));
    }
    let selected = text.selection().range();
    if !selected.is_empty() {
        fill(&selected, theme::SELECTED);
    } else if !has_focus {
        painter.rect_filled(page.band(text.line_of(selected.start)), 0, theme::RAISED);
    }
    for bracket in text.brackets.into_iter().flatten().filter(|bracket| has_focus && in_view.contains(bracket)) {
        painter.rect_stroke(page.rect_of(bracket..bracket + 1), 2, Stroke::new(1.0, theme::FAINT), StrokeKind::Inside);
    }
}

/// Line numbers, and a mark on each line that has a problem.
fn margins(ui: &Ui, view: &EditorView<'_>, document: &Document, page: &Page<'_>, area: Rect) {
    let (text, painter) = (page.text, ui.painter());
    let mut marked = Vec::new();
    let mut shift = None;
    for (diagnostic, span) in problems(view.report, document) {
        // The text may have been edited since.
        let shift = shift.get_or_insert_with(|| Shift::between(&span.source.text, text));
        let [start, end] = [span.range.start, span.range.end].map(|offset| shift.forward(offset).min(text.len()));
        marked.push((text.line_of(start), diagnostic, start..end));
    }
    for index in page.lines_in_view() {
        let band = page.band(index);
        let is_current = index == text.line_of(text.selection().caret);
        let mut color = if is_current { theme::TEXT } else { theme::FAINT.gamma_multiply(0.6) };
        if let Some((_, diagnostic, bytes)) =
            marked.iter().filter(|(line, ..)| *line == index).min_by_key(|(_, it, _)| it.severity)
        {
            color = if diagnostic.is_error() { theme::ERROR } else { theme::WARNING };
            painter.rect_filled(band.with_min_x(area.left()), 0, color.gamma_multiply(0.13));
            let words = page.rect_of(bytes.clone());
            let underline = words.left()..=words.right().max(words.left() + 4.0);
            painter.with_clip_rect(page.view).hline(underline, band.bottom() - 1.0, Stroke::new(1.0, color));
            let mark = ui.interact(band.with_min_x(area.left()), ui.scope_id().with(index), Sense::hover());
            let label = format!("Problem on line {}", index + 1);
            mark.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, &label));
            mark.on_hover_text_at_pointer(prose(&diagnostic.message, color));
        }
        painter.text(
            pos2(page.view.left() - 6.0, band.center().y),
            Align2::RIGHT_CENTER,
            index + 1,
            page.font.clone(),
            color,
        );
    }
}
