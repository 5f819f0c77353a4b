//! Has the latest load outlined for the editor, on a thread, and only while the editor is open.

use super::App;
use super::events::{Event, Events};
use crate::app::stage::SceneId;
use crate::assist::Knowledge;
use crate::scene::Plan;
use std::sync::Arc;

#[derive(Default)]
pub struct Study {
    waiting: Option<Arc<Plan>>,
    is_under_way: bool,
}

impl Study {
    pub fn offer(&mut self, plan: Option<Arc<Plan>>) {
        self.waiting = plan;
    }

    pub fn begin(&mut self, scene: SceneId, events: &Events) {
        let Some(plan) = self.waiting.take_if(|_| !self.is_under_way) else { return };
        let events = events.clone();
        let study = move || {
            let knowledge = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| Knowledge::of(&plan)));
            events.send(Event::Studied(scene, knowledge.ok()));
        };
        self.is_under_way = std::thread::Builder::new().name("study".into()).spawn(study).is_ok();
    }
}

impl App {
    /// Says whether the window now looks different.
    pub(super) fn take_knowledge(&mut self, scene: SceneId, knowledge: Option<Knowledge>) -> bool {
        self.study.is_under_way = false;
        let editor = &mut self.state.workspace.editor;
        if let Some(knowledge) = knowledge.filter(|_| scene == self.state.scene.id) {
            editor.knowledge = Arc::new(knowledge);
        }
        let is_offering = editor.completion.as_ref().is_some_and(|completion| completion.chosen == 0);
        if is_offering {
            self.offer_completions();
        }
        is_offering
    }
}
