//! A tab for the script and for each shader.

use super::banners::{self, BannersView};
use super::shown::Shown;
use super::widgets::prose;
use super::{highlight, theme};
use crate::app::action::{Action, EditorAction};
use crate::app::state::{Document, Editor};
use crate::diagnostic::{Diagnostic, Report};
use crate::source::{self, Span};
use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::text_edit::TextEditOutput;
use egui::{
    Align2, Button, Event, Frame, Id, Key, Margin, Rect, RichText, ScrollArea, Sense, Stroke, TextEdit, Ui, pos2, vec2,
};
use std::sync::Arc;

pub struct EditorView<'a> {
    pub editor: &'a Editor,
    pub documents: &'a [Document],
    pub report: &'a Report,
    pub is_bundled: bool,
    pub has_dialog: bool,
}

pub fn show(ui: &mut Ui, view: &EditorView<'_>) -> Vec<Action> {
    let is_active = |document: &Document| view.editor.active.as_ref() == Some(&document.file.path);
    let active = view.documents.iter().position(is_active).unwrap_or(0);
    let document = view.documents.get(active);
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut actions = Vec::from_iter(view.editor.wants_focus.then(|| EditorAction::Arrived.into()));
    actions.extend(tabs(ui, view, active));
    actions.extend(banners::show(
        ui,
        &BannersView { documents: view.documents, active: document, is_bundled: view.is_bundled },
    ));
    let Some(document) = document else {
        ui.take_available_space();
        return actions;
    };
    if view.has_dialog {
        // A dialog takes the focus only in its second frame, and the Enter that answers it may come sooner.
        ui.memory_mut(|memory| memory.surrender_focus(Id::unique(&document.file.path)));
    } else if view.editor.wants_focus {
        ui.memory_mut(|memory| memory.request_focus(Id::unique(&document.file.path)));
    }
    let scroller = ScrollArea::both().id_salt(&document.file.path).auto_shrink(false).animated(false);
    Shown::Backdrop.paint(ui, ui.available_rect_before_wrap());
    if let Some(edited) = scroller.show(ui, |ui| text(ui, view, document)).inner {
        actions.insert(0, EditorAction::Edit(document.file.path.clone(), edited).into());
    }
    actions
}

fn problems<'a>(report: &'a Report, document: &'a Document) -> impl Iterator<Item = (&'a Diagnostic, &'a Span)> {
    report.shown().filter_map(|diagnostic| {
        Some((diagnostic, diagnostic.span.as_ref().filter(|span| span.source.path == document.file.path)?))
    })
}

fn tabs(ui: &mut Ui, view: &EditorView<'_>, active: usize) -> Option<Action> {
    let mut clicked = None;
    Frame::new().inner_margin(Margin::same(4)).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for (index, document) in view.documents.iter().enumerate() {
                let has_error = problems(view.report, document).any(|(diagnostic, _)| diagnostic.is_error());
                let color = if has_error {
                    theme::ERROR
                } else if index == active {
                    theme::STRONG
                } else {
                    theme::FAINT
                };
                let name =
                    RichText::new(format!("{}{}", document.name(), if document.is_unsaved() { " •" } else { "" }))
                        .color(color);
                let tab = Button::new(name).frame_when_inactive(index == active).wrap_mode(egui::TextWrapMode::Extend);
                if ui.add(tab).accessible_name(format!("{} tab", document.name())).clicked() {
                    clicked = Some(EditorAction::Select(document.file.path.clone()).into());
                }
            }
        });
    });
    clicked
}

/// Returns the new text, if it changed.
fn text(ui: &mut Ui, view: &EditorView<'_>, document: &Document) -> Option<String> {
    let mut edited = document.text.clone();
    let (id, is_script) = (Id::unique(&document.file.path), source::extension(&document.file.path) == "glib");
    let gutter = 18 + 8 * (document.text.lines().count() + 1).to_string().len().max(2) as i8;
    let destination = view.editor.destination.as_ref().map(|span| CCursor::new(character_index(&document.text, span)));
    if let Some(cursor) = destination {
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
        state.store(ui.ctx(), id);
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        indent_new_line(ui, id, &document.text);
    }
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        let job = colored(ui, text.as_str(), is_script);
        ui.fonts_mut(|fonts| fonts.layout_job(LayoutJob::clone(&job)))
    };
    let frame = Frame::new().inner_margin(Margin { left: gutter, right: 8, top: 6, bottom: 6 });
    let edit = TextEdit::multiline(&mut edited)
        .id(id)
        .code_editor()
        .frame(frame)
        .desired_width(f32::INFINITY)
        .min_size(ui.available_size());
    let output = edit.layouter(&mut layouter).show(ui);
    let response = output.response.response.clone().accessible_name("Source text");
    if let Some(cursor) = destination {
        ui.scroll_to_rect(
            output.galley.pos_from_cursor(cursor).translate(output.galley_pos.to_vec2()).expand(80.0),
            None,
        );
    }
    margins(ui, &output, gutter.into(), document, view.report);
    response.changed().then_some(edited)
}

/// The text is coloured again only when it has changed.
fn colored(ui: &Ui, text: &str, is_script: bool) -> Arc<LayoutJob> {
    let id = Id::unique(("colored text", is_script));
    let known = ui.data(|data| data.get_temp::<Arc<LayoutJob>>(id)).filter(|job| job.text == text);
    known.unwrap_or_else(|| {
        let job = Arc::new(highlight::layout(text, is_script));
        ui.data_mut(|data| data.insert_temp(id, job.clone()));
        job
    })
}

/// Follows Enter with the blanks that start the cursor's line.
fn indent_new_line(ui: &Ui, id: Id, text: &str) {
    let Some(range) = TextEdit::load_state(ui.ctx(), id).and_then(|state| state.cursor.char_range()) else { return };
    ui.input_mut(|input| {
        let is_enter = |event: &Event| matches!(event, Event::Key { key: Key::Enter, pressed: true, modifiers, .. } if modifiers.is_none());
        let Some(at) = input.events.iter().position(is_enter) else { return };
        let before: String = text.chars().take(range.sorted_cursors()[0].index.into()).collect();
        let line = before.rsplit('\n').next().unwrap_or_default();
        input.events.insert(at + 1, Event::Text(line[..line.len() - line.trim_start().len()].to_owned()));
    });
}

/// By line and column, which survive a little further typing better than an offset does.
fn character_index(text: &str, span: &Span) -> usize {
    let (line, column) = span.source.position(span.range.start);
    let mut lines = text.split_inclusive('\n');
    let before: usize = lines.by_ref().take(line - 1).map(|line| line.chars().count()).sum();
    before + (column - 1).min(lines.next().map_or(0, |line| line.trim_end_matches('\n').chars().count()))
}

/// Line numbers, and a mark on each line that has a problem.
fn margins(ui: &Ui, output: &TextEditOutput, gutter: f32, document: &Document, report: &Report) {
    let (origin, view, painter) = (output.galley_pos, ui.clip_rect(), ui.painter());
    let band = |row: Rect| Rect::from_x_y_ranges(view.x_range(), row.translate(origin.to_vec2()).y_range());
    // The numbers stay put while the text scrolls sideways beneath them.
    let numbers = view.with_max_x(view.left() + gutter - 4.0);
    painter.rect_filled(numbers, 0, theme::BACKDROP);
    for (index, row) in output.galley.rows.iter().enumerate().filter(|(_, row)| view.intersects(band(row.rect()))) {
        let problem = problems(report, document)
            .filter(|(_, span)| span.line() == index + 1)
            .min_by_key(|(diagnostic, _)| diagnostic.severity);
        let mut color = theme::FAINT.gamma_multiply(0.6);
        if let Some((diagnostic, span)) = problem {
            color = if diagnostic.is_error() { theme::ERROR } else { theme::WARNING };
            painter.rect_filled(band(row.rect()), 0, color.gamma_multiply(0.13));
            let first = character_index(&document.text, span);
            let length = span.text().lines().next().map_or(0, |text| text.chars().count());
            let [from, to] = [first, first + length]
                .map(|index| origin.x + output.galley.pos_from_cursor(CCursor::new(index)).left());
            painter.with_clip_rect(view.with_min_x(numbers.right())).hline(
                from..=to.max(from + 4.0),
                band(row.rect()).bottom(),
                Stroke::new(1.0, color),
            );
            let mark = ui.interact(band(row.rect()), ui.scope_id().with(index), Sense::hover());
            mark.widget_info(|| {
                egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, format!("Problem on line {}", index + 1))
            });
            mark.on_hover_text_at_pointer(prose(&diagnostic.message, color));
        }
        painter.text(
            pos2(numbers.right() - 6.0, origin.y + row.rect().top()),
            Align2::RIGHT_TOP,
            index + 1,
            theme::code(),
            color,
        );
    }
}
