//! A tab for the script and for each shader.

use super::widgets::prose;
use super::{App, banners, highlight, theme};
use crate::app::documents::Document;
use crate::app::paint::Shown;
use crate::diagnostic::{Diagnostic, Report};
use crate::source::{self, Span};
use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::text_edit::TextEditOutput;
use egui::{
    Align2, Button, Event, Frame, Id, Key, Margin, Rect, RichText, ScrollArea, Sense, Stroke, TextEdit, Ui, pos2, vec2,
};
use std::path::PathBuf;

#[derive(Default)]
pub struct Editor {
    pub active: Option<PathBuf>,
    destination: Option<Span>,
    /// Or typing would be taken for shortcuts.
    wants_focus: bool,
    /// The text as last coloured.
    colored: Option<LayoutJob>,
}

impl Editor {
    pub fn go_to(&mut self, span: Span) {
        (self.active, self.destination) = (Some(span.source.path.clone()), Some(span));
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let index_of = |path: &PathBuf| app.documents.open.iter().position(|document| document.path == *path);
    let active = app.view.editor.active.as_ref().and_then(index_of).unwrap_or(0);
    ui.spacing_mut().item_spacing.y = 0.0;
    // A click on a tab takes effect next frame, when the click can no longer take the focus away.
    let wants_focus = std::mem::take(&mut app.view.editor.wants_focus);
    tabs(app, ui, active);
    banners::show(app, ui, active);
    let Some(document) = app.documents.open.get_mut(active) else { return ui.take_available_space() };
    if wants_focus {
        ui.memory_mut(|memory| memory.request_focus(Id::unique(&document.path)));
    }
    let (editor, report) = (&mut app.view.editor, &app.player.report);
    let scroller = ScrollArea::both().id_salt(&document.path).auto_shrink(false).animated(false);
    Shown::Backdrop.paint(ui, ui.available_rect_before_wrap());
    if scroller.show(ui, |ui| text(ui, editor, document, report)).inner {
        app.documents.note_typing();
    }
}

fn problems<'a>(report: &'a Report, document: &'a Document) -> impl Iterator<Item = (&'a Diagnostic, &'a Span)> {
    report.shown().filter_map(|diagnostic| {
        Some((diagnostic, diagnostic.span.as_ref().filter(|span| span.source.path == document.path)?))
    })
}

fn tabs(app: &mut App, ui: &mut Ui, active: usize) {
    Frame::new().inner_margin(Margin::same(4)).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for (index, document) in app.documents.open.iter().enumerate() {
                let has_error = problems(&app.player.report, document).any(|(diagnostic, _)| diagnostic.is_error());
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
                    (app.view.editor.active, app.view.editor.wants_focus) = (Some(document.path.clone()), true);
                    ui.ctx().request_repaint();
                }
            }
        });
    });
}

/// Says whether the text changed.
fn text(ui: &mut Ui, editor: &mut Editor, document: &mut Document, report: &Report) -> bool {
    let (id, is_script) = (Id::unique(&document.path), source::extension(&document.path) == "glib");
    let gutter = 18 + 8 * (document.text.lines().count() + 1).to_string().len().max(2) as i8;
    let destination = editor.destination.take().map(|span| CCursor::new(character_index(&document.text, &span)));
    if let Some(cursor) = destination {
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(cursor)));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    if ui.memory(|memory| memory.has_focus(id)) {
        indent_new_line(ui, id, &document.text);
    }
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        editor.colored.take_if(|job| job.text != text.as_str());
        let job = editor.colored.get_or_insert_with(|| highlight::layout(text.as_str(), is_script));
        ui.fonts_mut(|fonts| fonts.layout_job(job.clone()))
    };
    let frame = Frame::new().inner_margin(Margin { left: gutter, right: 8, top: 6, bottom: 6 });
    let edit = TextEdit::multiline(&mut document.text)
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
    margins(ui, &output, gutter.into(), document, report);
    response.changed()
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
