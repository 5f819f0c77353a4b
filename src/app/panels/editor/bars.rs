//! The bars for finding, replacing, and going to a line.

use crate::app::action::{Action, CodeCommand, Command, EditorAction};
use crate::app::panels::theme;
use crate::app::panels::widgets::{Icon, faint, icon_button};
use crate::app::state::{Bar, Editor, Focus};
use crate::app::text::{Search, Text};
use egui::text::{CCursor, CCursorRange};
use egui::{Frame, Id, Key, Margin, Modifiers, Response, TextEdit, Ui, vec2};

pub fn show(ui: &mut Ui, editor: &Editor, text: &Text) -> Vec<Action> {
    let Some(bar) = &editor.bar else { return Vec::new() };
    let rows = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        match bar {
            Bar::Search => search(ui, editor, text),
            Bar::GoToLine(typed) => ui.horizontal(|ui| go_to_line(ui, editor, typed, text)).inner,
        }
    };
    Frame::new().fill(theme::RAISED).inner_margin(Margin::symmetric(6, 5)).show(ui, rows).inner
}

/// What has happened to a field besides typing.
enum Ending {
    Entered,
    Escaped,
    Tabbed,
}

const FIND: &str = "Find";
const REPLACE: &str = "Replace with";

fn field_id(name: &str) -> Id {
    Id::unique(("editor bar", name))
}

/// When it takes the focus, all of its text is selected.
fn field(ui: &mut Ui, name: &str, value: &mut String, width: f32, takes_focus: bool) -> (Response, Option<Ending>) {
    let id = field_id(name);
    if takes_focus {
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(value.chars().count()))));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let edit = TextEdit::singleline(value).id(id).font(theme::code()).hint_text(name).desired_width(width.max(40.0));
    // On a button, the next letters typed would be the window's shortcuts.
    let response = ui.add(edit.lock_focus(true)).accessible_name(name);
    let is_pressed = |key: Key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
    let ending =
        is_pressed(Key::Enter).then_some(Ending::Entered).or(is_pressed(Key::Escape).then_some(Ending::Escaped));
    let is_tabbed = response.has_focus() && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab));
    (response, ending.or(is_tabbed.then_some(Ending::Tabbed)))
}

fn search(ui: &mut Ui, editor: &Editor, text: &Text) -> Vec<Action> {
    let (mut search, mut actions): (Search, Vec<Action>) = (editor.search.clone(), Vec::new());
    let width = ui.available_width() - 215.0;
    let find =
        |is_back: bool| Command::Code(if is_back { CodeCommand::FindPrevious } else { CodeCommand::FindNext }).into();
    let mut on_ending =
        |ui: &Ui, (response, ending): (Response, Option<Ending>), entered: &dyn Fn(bool) -> Action| match ending {
            Some(Ending::Entered) => {
                response.request_focus();
                actions.push(entered(ui.input(|input| input.modifiers.shift)));
            }
            Some(Ending::Escaped) => actions.push(EditorAction::CloseBar.into()),
            Some(Ending::Tabbed) if editor.search.replacement.is_some() => {
                let other = if response.id == field_id(FIND) { REPLACE } else { FIND };
                ui.memory_mut(|memory| memory.request_focus(field_id(other)));
            }
            Some(Ending::Tabbed) | None => {}
        };
    let mut clicked: Vec<Action> = Vec::new();
    ui.horizontal(|ui| {
        let outcome = field(ui, FIND, &mut search.wanted, width, editor.focus == Some(Focus::Bar));
        on_ending(ui, outcome, &find);
        ui.spacing_mut().button_padding.x = 4.0;
        ui.toggle_value(&mut search.matches_case, "Aa").on_hover_text("Match case");
        ui.toggle_value(&mut search.whole_words, "W").on_hover_text("Whole words only");
        clicked.extend(icon_button(ui, Icon::Back, "Previous match").clicked().then(|| find(true)));
        clicked.extend(icon_button(ui, Icon::Forward, "Next match").clicked().then(|| find(false)));
        clicked
            .extend(icon_button(ui, Icon::Close, "Close the search").clicked().then(|| EditorAction::CloseBar.into()));
        ui.add(egui::Label::new(faint(count(editor, text))).truncate());
    });
    if let Some(replacement) = &mut search.replacement {
        ui.horizontal(|ui| {
            let outcome = field(ui, REPLACE, replacement, width, false);
            on_ending(ui, outcome, &|_| EditorAction::Replace { all: false }.into());
            for (name, all) in [("Replace", false), ("Replace all", true)] {
                clicked.extend(ui.button(name).clicked().then(|| EditorAction::Replace { all }.into()));
            }
        });
    }
    let change = (search != editor.search).then(|| EditorAction::SetSearch(search).into());
    change.into_iter().chain(actions).chain(clicked).collect()
}

fn count(editor: &Editor, text: &Text) -> String {
    match editor.matches.iter().position(|found| *found == text.selection().range()) {
        _ if editor.search.wanted.is_empty() => String::new(),
        Some(place) => format!("{} of {}", place + 1, editor.matches.len()),
        None => format!("{} found", editor.matches.len()),
    }
}

fn go_to_line(ui: &mut Ui, editor: &Editor, typed: &str, text: &Text) -> Vec<Action> {
    let mut number = typed.to_owned();
    let (response, ending) = field(ui, "Line", &mut number, 90.0, editor.focus == Some(Focus::Bar));
    ui.label(faint(format!("of {}", text.line_count())));
    let is_closed = icon_button(ui, Icon::Close, "Close the bar").clicked() || ending.is_some();
    let actions =
        [response.changed().then_some(EditorAction::SetLine(number)), is_closed.then_some(EditorAction::CloseBar)];
    actions.into_iter().flatten().map(Action::from).collect()
}
