//! What the mouse does in the text.

use super::page::Page;
use super::{EditorView, numbers, popups};
use crate::app::action::{Action, CodeCommand, Command, EditorAction};
use crate::app::panels::bindings;
use crate::app::state::Document;
use crate::app::text::{Edit, Selection};
use crate::assist::Caret;
use egui::{CursorIcon, PointerButton, Pos2, Response, Ui, vec2};

const MENU: [CodeCommand; 4] =
    [CodeCommand::ShowExpression, CodeCommand::MakeUniform, CodeCommand::GoToDefinition, CodeCommand::ToggleComment];

fn select(selection: Selection) -> Action {
    EditorAction::Edit(Edit::Select(selection)).into()
}

pub fn follow(
    ui: &Ui,
    response: &Response,
    view: &EditorView<'_>,
    document: &Document,
    page: &Page<'_>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    response.context_menu(|ui| {
        ui.set_min_width(250.0);
        actions.extend(
            MENU.map(Command::Code)
                .into_iter()
                .filter(|&command| bindings::menu_item(ui, command, false))
                .map(Action::from),
        );
    });
    if let Some(dragging) = numbers::drag(ui, response, view.editor, page) {
        return dragging;
    }
    match response.interact_pointer_pos() {
        Some(at) => actions.extend(press(ui, response, page, at)),
        None => response.hover_pos().into_iter().for_each(|at| hover(response, view, document, page, at)),
    }
    actions
}

fn press(ui: &Ui, response: &Response, page: &Page<'_>, at: Pos2) -> Vec<Action> {
    let (text, offset) = (page.text, page.offset_at(at));
    let (pointer, modifiers) = ui.input(|input| (input.pointer.clone(), input.modifiers));
    let extended = Selection { caret: offset, ..text.selection() };
    response.request_focus();
    if response.triple_clicked() {
        let line = text.line(text.line_of(offset));
        vec![select((line.start..line.end + 1).into())]
    } else if response.double_clicked() {
        vec![select(text.word_at(offset).into())]
    } else if response.clicked() && modifiers.command {
        vec![select(Selection::at(offset)), Command::Code(CodeCommand::GoToDefinition).into()]
    } else if pointer.primary_pressed() {
        vec![select(if modifiers.shift { extended } else { Selection::at(offset) })]
    } else if pointer.secondary_pressed() && !text.selection().range().contains(&offset) {
        vec![select(Selection::at(offset))]
    } else if response.dragged_by(PointerButton::Primary) {
        // Past an edge, the text comes to meet the pointer.
        let beyond = (page.view.clamp(at) - at).clamp(vec2(-60.0, -60.0), vec2(60.0, 60.0));
        if beyond != egui::Vec2::ZERO {
            ui.scroll_with_delta(beyond / 2.0);
            ui.ctx().request_repaint();
        }
        Vec::from_iter((extended != text.selection()).then(|| select(extended)))
    } else {
        Vec::new()
    }
}

fn hover(response: &Response, view: &EditorView<'_>, document: &Document, page: &Page<'_>, at: Pos2) {
    response.ctx.set_cursor_icon(CursorIcon::Text);
    // Nothing is looked up until the pointer has come to rest.
    if view.editor.completion.is_some() || !egui::Tooltip::should_show_tooltip(response, true) {
        return;
    }
    let caret = Caret { path: &document.file.path, text: page.text, offset: page.offset_at(at) };
    if numbers::under(page, at).is_some() {
        response.clone().on_hover_ui_at_pointer(|ui| numbers::advice(ui, page.text.is_script));
    } else if let Some((_, topic)) =
        view.editor.knowledge.hover(caret).filter(|(word, _)| page.rect_of(word.clone()).contains(at))
    {
        response.clone().on_hover_ui_at_pointer(|ui| popups::topic(ui, &topic));
    }
}
