//! The editor pane: a tab for each text, the bars above it, and the text itself.

mod bars;
mod canvas;
mod keys;
mod numbers;
mod page;
mod pointing;
mod popups;
mod scrubber;
mod trace_bar;
mod values;

pub use keys::{has_focus, take_keys};

use super::banners::{self, BannersView};
use super::shown::Shown;
use super::theme;
use crate::app::action::{Action, EditorAction};
use crate::app::stage::Shot;
use crate::app::state::{Document, Editor, Focus, Tracing};
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Span;
use egui::{Button, Frame, Margin, RichText, Ui, vec2};

pub struct EditorView<'a> {
    pub editor: &'a Editor,
    pub documents: &'a [Document],
    /// The one that is shown.
    pub document: Option<&'a Document>,
    pub report: &'a Report,
    pub tracing: Option<&'a Tracing>,
    pub shot: Option<&'a Shot>,
    /// In points.
    pub font_size: f32,
    pub is_bundled: bool,
    pub has_dialog: bool,
}

pub fn show(ui: &mut Ui, view: &EditorView<'_>) -> Vec<Action> {
    let Editor { focus, reveal, .. } = view.editor;
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut actions = Vec::from_iter((focus.is_some() || reveal.is_some()).then(|| EditorAction::Arrived.into()));
    actions.extend(tabs(ui, view));
    let banners = BannersView { documents: view.documents, active: view.document, is_bundled: view.is_bundled };
    actions.extend(banners::show(ui, &banners));
    if let Some(tracing) = view.tracing {
        actions.extend(trace_bar::show(ui, tracing, view.shot));
    }
    let Some(document) = view.document else {
        ui.take_available_space();
        return actions;
    };
    actions.extend(bars::show(ui, view.editor, &document.text));
    if view.has_dialog {
        // A dialog takes the focus only in its second frame, and the Enter that answers it may come sooner.
        ui.memory_mut(|memory| memory.surrender_focus(keys::text_id()));
    } else if *focus == Some(Focus::Text) {
        ui.memory_mut(|memory| memory.request_focus(keys::text_id()));
    }
    Shown::Backdrop.paint(ui, ui.available_rect_before_wrap());
    actions.extend(canvas::show(ui, view, document));
    actions
}

fn problems<'a>(report: &'a Report, document: &'a Document) -> impl Iterator<Item = (&'a Diagnostic, &'a Span)> {
    report.shown().filter_map(|diagnostic| {
        Some((diagnostic, diagnostic.span.as_ref().filter(|span| span.source.path == document.file.path)?))
    })
}

fn tabs(ui: &mut Ui, view: &EditorView<'_>) -> Option<Action> {
    let mut clicked = None;
    Frame::new().inner_margin(Margin::same(4)).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for document in view.documents {
                let is_shown = view.document.is_some_and(|shown| std::ptr::eq(shown, document));
                let has_error = problems(view.report, document).any(|(diagnostic, _)| diagnostic.is_error());
                let color = if has_error {
                    theme::ERROR
                } else if is_shown {
                    theme::STRONG
                } else {
                    theme::FAINT
                };
                let name =
                    RichText::new(format!("{}{}", document.name(), if document.is_unsaved() { " •" } else { "" }))
                        .color(color);
                let tab = Button::new(name).frame_when_inactive(is_shown).wrap_mode(egui::TextWrapMode::Extend);
                if ui.add(tab).accessible_name(format!("{} tab", document.name())).clicked() {
                    clicked = Some(EditorAction::Select(document.file.path.clone()).into());
                }
            }
        });
    });
    clicked
}
