//! What the editor asks for.

use super::App;
use crate::app::action::{CodeCommand, EditorAction};
use crate::app::state::{Bar, Completion, Document, Editor, Focus, Reveal, State};
use crate::app::text::{Edit, Motion, Selection, Text};
use crate::assist::Caret;
use crate::source::{Shift, Span};

fn caret_in(document: &Document) -> Caret<'_> {
    Caret { path: &document.file.path, text: &document.text, offset: document.text.selection().caret }
}

impl App {
    fn editor(&mut self) -> &mut Editor {
        &mut self.state.workspace.editor
    }

    /// Works on the text that is shown, and then brings into step all that follows from it.
    fn with_text<T>(&mut self, reveal: Reveal, work: impl FnOnce(&mut Text, &Editor) -> T) -> Option<T> {
        self.end_tweak();
        let State { documents, workspace, .. } = &mut self.state;
        let editor = &mut workspace.editor;
        let place = documents.shown(editor.active.as_deref())?;
        let text = &mut documents.open[place].text;
        let revision = text.revision;
        let outcome = work(text, editor);
        editor.reveal = Some(reveal);
        if text.revision != revision {
            documents.note_typing();
        }
        Some(outcome)
    }

    /// After anything that may have changed the text, the tab or what is looked for.
    pub(super) fn find_matches(&mut self) {
        let editor = &self.state.workspace.editor;
        let searched = self.state.document().filter(|_| editor.bar == Some(Bar::Search));
        self.editor().matches = searched.map(|document| editor.search.matches(&document.text)).unwrap_or_default();
    }

    pub(super) fn change_text(&mut self, action: EditorAction) {
        match action {
            EditorAction::Select(path) => self.show_tab(path),
            EditorAction::GoTo(span) => self.go_to(&span),
            EditorAction::Arrived => (self.editor().focus, self.editor().reveal) = (None, None),
            EditorAction::Edit(edit) => self.edit(edit),
            EditorAction::Copy { cuts } => {
                let copied = self.with_text(Reveal::Near, |text, _| {
                    let copied = text[text.to_copy()].to_owned();
                    if cuts {
                        text.put(text.to_copy(), "");
                    }
                    copied
                });
                self.context.copy_text(copied.unwrap_or_default());
            }
            EditorAction::Escape if self.editor().completion.is_some() || self.editor().signatures.is_some() => {
                self.editor().close_popups();
            }
            EditorAction::Escape | EditorAction::CloseBar => self.open_bar(None),
            EditorAction::Accept(place) => self.accept(place),
            EditorAction::SetSearch(search) => {
                self.editor().search = search;
                self.with_text(Reveal::Far, |text, editor| {
                    editor.search.select_from(text, text.selection().range().start)
                });
            }
            EditorAction::Replace { all: false } => {
                _ = self.with_text(Reveal::Far, |text, editor| editor.search.replace_one(text))
            }
            EditorAction::Replace { all: true } => {
                let count = self.with_text(Reveal::Far, |text, editor| editor.search.replace_all(text));
                self.state.inform(format!("Made {}", crate::diagnostic::plural(count.unwrap_or(0), "replacement")));
            }
            EditorAction::SetLine(typed) => {
                if let Ok(number) = typed.trim().parse::<usize>() {
                    self.with_text(Reveal::Far, |text, _| {
                        text.select(Selection::at(text.indentation(number.saturating_sub(1)).end))
                    });
                }
                self.editor().bar = Some(Bar::GoToLine(typed));
            }
            EditorAction::BeginTweak(literals) => self.begin_tweak(literals),
            EditorAction::Tweak(values) => self.tweak(values),
            EditorAction::EndTweak => self.end_tweak(),
            EditorAction::ResolveConflict { path, keeps_mine } => {
                if let Some(document) = self.state.documents.get_mut(&path) {
                    document.resolve_conflict(keeps_mine);
                    self.state.documents.note_change();
                }
            }
            EditorAction::SettleLeftOver { path, restores } => self.state.documents.settle_left_over(&path, restores),
        }
    }

    pub(super) fn perform_in_editor(&mut self, command: CodeCommand) {
        self.state.show_editor();
        self.editor().focus = self.editor().bar.is_none().then_some(Focus::Text);
        match command {
            CodeCommand::Find | CodeCommand::Replace => self.begin_search(command == CodeCommand::Replace),
            CodeCommand::FindNext => {
                self.with_text(Reveal::Far, |text, editor| {
                    editor.search.select_from(text, text.selection().range().end)
                });
            }
            CodeCommand::FindPrevious => {
                _ = self.with_text(Reveal::Far, |text, editor| editor.search.select_previous(text))
            }
            CodeCommand::GoToLine => self.open_bar(Some(Bar::GoToLine(String::new()))),
            CodeCommand::GoToDefinition => {
                let knowledge = &self.state.workspace.editor.knowledge;
                match self.state.document().and_then(|document| knowledge.definition(caret_in(document))) {
                    Some(span) => self.go_to(&span),
                    None => self.state.inform("Nothing in this scene declares that"),
                }
            }
            CodeCommand::Complete => self.offer_completions(),
            CodeCommand::ToggleComment => self.edit(Edit::ToggleComment),
            CodeCommand::MakeUniform => match self.with_text(Reveal::Near, |text, _| text.make_uniform()) {
                Some(Ok(name)) => {
                    self.state.documents.note_change();
                    self.state.settings.controls = true;
                    self.state.inform(format!("`{name}` is among the controls"));
                }
                Some(Err(advice)) => self.state.inform(advice),
                None => {}
            },
            CodeCommand::ShowExpression => self.show_expression(),
            CodeCommand::LargerText => self.state.settings.grow_font(1.0),
            CodeCommand::SmallerText => self.state.settings.grow_font(-1.0),
        }
    }

    fn show_tab(&mut self, path: std::path::PathBuf) {
        self.end_tweak();
        let editor = self.editor();
        editor.active = Some(path);
        editor.focus = Some(Focus::Text);
        editor.close_popups();
        self.with_text(Reveal::Near, |_, _| {});
        self.editor().reveal = None;
    }

    pub(super) fn go_to(&mut self, span: &Span) {
        // A place in a JSON file is in none of its tabs.
        if self.state.documents.get_mut(&span.source.path).is_none() {
            return self.state.inform(format!("That is at {span:?}"));
        }
        self.state.show_editor();
        self.show_tab(span.source.path.clone());
        self.with_text(Reveal::Far, |text, _| {
            text.select(Selection::at(Shift::between(&span.source.text, text).forward(span.range.start)));
        });
    }

    fn open_bar(&mut self, bar: Option<Bar>) {
        let editor = self.editor();
        editor.focus = Some(if bar.is_some() { Focus::Bar } else { Focus::Text });
        editor.bar = bar;
        editor.close_popups();
        self.with_text(Reveal::Near, |_, _| {});
    }

    /// A selection within one line becomes what is looked for.
    fn begin_search(&mut self, replaces: bool) {
        let selected = self.state.document().map(|document| document.text.selected().to_owned());
        let search = &mut self.editor().search;
        if let Some(selected) = selected.filter(|selected| !selected.is_empty() && !selected.contains('\n')) {
            search.wanted = selected;
        }
        search.replacement = replaces.then(|| search.replacement.take().unwrap_or_default());
        self.open_bar(Some(Bar::Search));
    }

    /// While completions are on offer, some keys are theirs.
    fn edit(&mut self, edit: Edit) {
        let typed_since = |start: usize, text: &Text| text.get(start..text.selection().caret).map(str::to_owned);
        let start = self.editor().completion.as_ref().map(|completion| completion.offered.start);
        let typed = start.zip(self.state.document()).and_then(|(start, document)| typed_since(start, &document.text));
        if let Some(Completion { offered, chosen }) = &mut self.editor().completion {
            let is_complete = typed.is_some_and(|typed| typed == offered.topics[*chosen].name);
            let place = *chosen;
            match edit {
                Edit::Move { motion: Motion::Lines(count), extends: false } => {
                    return *chosen = (place as isize + count).rem_euclid(offered.topics.len() as isize) as usize;
                }
                Edit::Indent => return self.accept(place),
                Edit::NewLine if !is_complete => return self.accept(place),
                _ => {}
            }
        }
        let was_offering = self.editor().completion.take().is_some();
        let key = if let Edit::Type(typed) = &edit { typed.parse::<char>().ok() } else { None };
        let offers = key.is_some_and(|key| key.is_ascii_alphanumeric() || "_.#".contains(key))
            || was_offering && (edit == Edit::Delete(Motion::Left) || key.is_some_and(|key| "=/".contains(key)));
        let is_pointing = matches!(edit, Edit::Select(_));
        let is_script = self.with_text(Reveal::Near, |text, _| {
            text.apply(edit);
            text.is_script
        });
        if offers {
            self.offer_completions();
        }
        let opens = key.is_some_and(|key| if is_script == Some(true) { key == ' ' } else { "(,".contains(key) });
        let editor = &self.state.workspace.editor;
        let document = self.state.document().filter(|_| opens || editor.signatures.is_some() && !is_pointing);
        self.state.workspace.editor.signatures =
            document.and_then(|document| editor.knowledge.signatures(caret_in(document)));
        if is_pointing {
            self.editor().reveal = None;
        }
    }

    pub(super) fn offer_completions(&mut self) {
        let knowledge = &self.state.workspace.editor.knowledge;
        let offered = self.state.document().and_then(|document| knowledge.complete(caret_in(document)));
        self.editor().completion = offered.map(|offered| Completion { offered, chosen: 0 });
    }

    fn accept(&mut self, place: usize) {
        let Some(Completion { offered, .. }) = self.editor().completion.take() else { return };
        let Some(topic) = offered.topics.get(place) else { return };
        self.editor().focus = Some(Focus::Text);
        self.with_text(Reveal::Near, |text, _| {
            // The file may have changed on disk under the list.
            if text.get(offered.start..text.selection().caret).is_some() {
                text.put(offered.start..text.selection().caret, &topic.name);
            }
        });
    }
}
