//! Dragging a number, or picking a colour, in the text.
//!
//! The scene goes on running the text as it was at the start, with those literals turned into a uniform. So there is
//! one compile as a drag begins and one when it ends. A number that must stay a constant is loaded anew at each value.

use super::App;
use crate::app::state::{State, Tweak};
use crate::app::text::{Literal, with_values};
use crate::glsl::Loose;
use crate::scene::Plan;
use std::sync::Arc;

impl App {
    pub(super) fn begin_tweak(&mut self, literals: Vec<Literal>) {
        self.end_tweak();
        let Some(document) = self.state.document() else { return };
        self.tweaks += 1;
        let (path, before, serial) = (document.file.path.clone(), document.text.to_string(), self.tweaks);
        let starts = literals.iter().map(|literal| literal.digits).collect();
        let loose = Loose { path: path.clone(), starts, are_fractions: literals.len() > 1, serial };
        let loose = literals.iter().all(|literal| literal.is_code).then(|| Arc::new(loose));
        self.state.documents.hold(loose.as_ref().map(|_| (path.clone(), before.clone())));
        let values = literals.iter().map(|literal| literal.value).collect();
        let editor = &mut self.state.workspace.editor;
        editor.close_popups();
        editor.tweak = Some(Tweak { path, before, literals, values, loose, serial });
    }

    pub(super) fn tweak(&mut self, values: Vec<f64>) {
        let State { documents, workspace, .. } = &mut self.state;
        let Some(tweak) = &mut workspace.editor.tweak else { return };
        let written = with_values(&tweak.before, &tweak.literals, &tweak.values);
        // A change from elsewhere must not be written over.
        let Some(document) = documents.get_mut(&tweak.path).filter(|document| *document.text == written) else {
            return self.end_tweak();
        };
        tweak.values = tweak.literals.iter().zip(values).map(|(literal, value)| literal.rounded(value)).collect();
        document.text.set_in_drag(&with_values(&tweak.before, &tweak.literals, &tweak.values), tweak.serial);
        if tweak.loose.is_none() {
            documents.note_change();
        }
        self.set_loose_values();
    }

    pub(super) fn end_tweak(&mut self) {
        if self.state.workspace.editor.tweak.take().is_some() {
            self.state.documents.hold(None);
        }
    }

    pub(super) fn set_loose_values(&mut self) {
        let State { scene, workspace, .. } = &mut self.state;
        let Some(Tweak { loose: Some(loose), literals, values, .. }) = &workspace.editor.tweak else { return };
        // A minus sign before a literal is still in the code.
        let unsigned =
            |(literal, value): (&Literal, &f64)| if literal.range.start < literal.digits { -value } else { *value };
        scene
            .values
            .set_loose(loose.key(), literals.iter().zip(values).map(unsigned).chain([0.0; 4]).take(4).collect());
    }

    /// Gives up the uniform if a load has failed with it, or has had no use for it. Says whether it did.
    pub(super) fn falls_back_to_text(&mut self, plan: Option<&Plan>) -> bool {
        let Some(tweak) = &mut self.state.workspace.editor.tweak else { return false };
        let is_useless = |loose: &mut Arc<Loose>| {
            plan.is_none_or(|plan| {
                let was_tried = plan.requests.iter().any(|(request, _)| request.loose.as_ref() == Some(loose));
                was_tried && plan.parameters.iter().all(|parameter| parameter.key != loose.key())
            })
        };
        let falls_back = tweak.loose.take_if(is_useless).is_some();
        if falls_back {
            self.state.documents.hold(None);
        }
        falls_back
    }
}
