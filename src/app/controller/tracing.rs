//! What the user asks of a trace, or of an expression's picture.

use super::App;
use crate::app::action::TraceAction;
use crate::app::stage::Order;
use crate::app::state::{Inspection, State, Tracing};
use crate::glsl::Passage;
use crate::render::tracing::{Answer, Question, Selection, Spot};
use crate::render::{Channel, Look, Subject};
use crate::scene::SCREEN;
use std::sync::Arc;

impl App {
    /// It starts in the middle of the picture, or of the pass that is being inspected.
    pub(super) fn toggle_tracing(&mut self) {
        let State { scene, workspace, .. } = &self.state;
        if self.state.tracing().is_some() {
            return self.change_trace(TraceAction::Stop);
        }
        let Some(shot) = &scene.shot else { return self.state.warn("there is no picture yet") };
        let inspected = workspace.inspection.and_then(|inspection| inspection.question(shot, None));
        let [width, height, _] = shot.sizes[SCREEN];
        self.change_trace(TraceAction::Ask(inspected.unwrap_or(Question::about(Spot::Pixel([width / 2, height / 2])))));
    }

    pub(super) fn change_trace(&mut self, action: TraceAction) {
        let State { scene, settings, workspace, .. } = &mut self.state;
        match (action, &mut workspace.tracing) {
            (TraceAction::Ask(question), tracing) => {
                settings.editor = true;
                workspace.hides_panels = false;
                let tracing = tracing.get_or_insert_with(|| Tracing::new(question.clone()));
                tracing.ask(question);
                scene.shot.iter().for_each(|shot| tracing.follow(shot));
            }
            (TraceAction::Stop, tracing) => *tracing = None,
            (TraceAction::Choose(run), Some(tracing)) => tracing.choose(|choices, trace| choices.choose(trace, run)),
            (TraceAction::Plot(step), Some(tracing)) => tracing.choose(|choices, trace| choices.plot(trace, &step)),
            (TraceAction::Reveal(step, span), Some(tracing)) => {
                tracing.choose(|choices, trace| choices.reveal(trace, &step));
                self.go_to(&span);
            }
            (TraceAction::SetTime(time), _) => {
                workspace.expression.iter_mut().for_each(|selection| selection.time = time)
            }
            (_, None) => {}
        }
    }

    /// The editor turns to the shader that ran, unless it is showing a part of it already.
    pub(super) fn take_answer(&mut self, question: &Question, answer: Result<Arc<Answer>, String>) {
        let shown = self.state.document().map(|document| document.file.path.clone());
        let Some(tracing) = &mut self.state.workspace.tracing else { return };
        let is_first = tracing.answer.is_none();
        tracing.take_answer(question, answer);
        let Some(answer) = tracing.answered().cloned().filter(|_| std::mem::take(&mut tracing.leads_editor)) else {
            return;
        };
        let is_showing = shown.is_some_and(|path| tracing.listing.texts.contains_key(&path));
        let is_untouched = self.state.document().is_some_and(|document| document.text.selection().caret == 0);
        if let Some(start) = answer.trace.start().filter(|_| !is_showing || is_first && is_untouched)
            && self.state.documents.get_mut(&start.source.path).is_some()
        {
            self.go_to(start);
            // The keys stay where they were, so that the arrows go on moving the pixel.
            self.state.workspace.editor.focus = None;
        }
    }

    pub(super) fn follow_shot(&mut self) {
        let State { scene, workspace, .. } = &mut self.state;
        let Some(shot) = &scene.shot else { return };
        workspace.tracing.iter_mut().for_each(|tracing| tracing.follow(shot));
        let is_painted =
            |selection: &Selection| matches!(&shot.painted, Some(Ok(it)) if it.passage == selection.passage);
        if workspace.expression.as_ref().is_some_and(is_painted) && std::mem::take(&mut self.fits_expression) {
            self.order(Order::Fit(Channel::Color));
        }
    }

    /// Of the selection, or else of the name at the caret.
    pub(super) fn show_expression(&mut self) {
        let Some(document) = self.state.document() else { return };
        let text = &document.text;
        let bytes = Some(text.selection().range())
            .filter(|range| !range.is_empty())
            .unwrap_or(text.word_at(text.selection().caret));
        if bytes.is_empty() || text.is_script {
            return self.state.inform("Select an expression in a fragment shader first");
        }
        let passage = Passage { path: document.file.path.clone(), text: Arc::from(&**text), bytes };
        let State { scene, workspace, documents, .. } = &mut self.state;
        let inspected = workspace
            .inspection
            .zip(scene.shot.as_ref())
            .and_then(|(inspection, shot)| inspection.question(shot, None));
        let context = workspace.tracing.as_ref().map(|tracing| tracing.question.clone()).or(inspected);
        let (pass, face) = context.map_or((None, 0), |question| (question.pass, question.face));
        let look = Look { marks_negative: true, ..Look::default() };
        workspace.inspect(Some(Inspection { look, ..Inspection::new(Subject::Texture(SCREEN)) }));
        workspace.expression = Some(Selection { pass, passage, time: 0, face });
        documents.note_change();
        self.fits_expression = true;
    }

    /// Moves the selection on to the text as it now is, so that edits on both sides of it do not add up and lose it.
    pub(super) fn follow_expression(&mut self) {
        let State { documents, workspace, .. } = &mut self.state;
        if let Some(Selection { passage, .. }) = &mut workspace.expression
            && let Some(document) = documents.get_mut(&passage.path).filter(|_| workspace.editor.tweak.is_none())
        {
            passage.bytes = passage.bytes_in(&document.text);
            passage.text = Arc::from(&*document.text);
        }
    }
}
