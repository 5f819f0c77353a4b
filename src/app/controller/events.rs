//! What other threads send to the window.

use super::{App, Exit};
use crate::app::stage::{ExportNews, News, SceneId, SceneNews};
use crate::app::state::Dialog;
use crate::assist::Knowledge;
use crate::diagnostic::Report;
use crate::import::Choices;
use crate::scene::Plan;
use crate::source::TextFile;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

pub enum Event {
    /// What a load of `scene` asked for: its texts, and every file.
    Files {
        scene: PathBuf,
        texts: Vec<TextFile>,
        inputs: Vec<PathBuf>,
        choices: Choices,
        plan: Option<Arc<Plan>>,
    },
    /// None if the thread has failed.
    Studied(SceneId, Option<Knowledge>),
    Stage(News),
    /// In the system's file dialog.
    Chosen(Option<PathBuf>),
}

#[derive(Clone)]
pub struct Events {
    sender: Sender<Event>,
    wake: Arc<dyn Fn() + Send + Sync>,
}

impl Events {
    pub fn new(wake: Box<dyn Fn() + Send + Sync>) -> (Self, Receiver<Event>) {
        let (sender, inbox) = channel();
        (Self { sender, wake: wake.into() }, inbox)
    }

    pub fn send(&self, event: Event) {
        if self.sender.send(event).is_ok() {
            (self.wake)();
        }
    }
}

// Each of these says whether the window now looks different. Drawing it for nothing would take the GPU from the scene.
impl App {
    pub(super) fn receive(&mut self, event: Event) -> bool {
        let state = &mut self.state;
        match event {
            Event::Files { scene, texts, inputs, choices, plan } if scene == state.scene.path => {
                self.study.offer(plan);
                state.documents.follow(&texts);
                let is_first = state.scene.files.replace(inputs).is_none();
                // The question about text from an earlier run is asked in the editor.
                state.settings.editor |= is_first && state.documents.open.iter().any(|open| open.left_over.is_some());
                if is_first && !choices.titles.is_empty() && state.scene.options.choice.is_none() {
                    state.workspace.dialog.get_or_insert(Dialog::Choose(String::new()));
                }
                let has_new_choices = std::mem::replace(&mut state.scene.choices, choices) != state.scene.choices;
                self.find_matches();
                return self.state.settings.editor || has_new_choices;
            }
            Event::Stage(News::Scene(id, news)) if id == state.scene.id => return self.receive_scene_news(news),
            Event::Files { .. } | Event::Stage(News::Scene(..)) => return false,
            Event::Stage(News::Thumbnail(index, loan)) => drop(state.thumbnails.insert(index, loan)),
            Event::Stage(News::Export(news)) => self.receive_export_news(news),
            Event::Stage(News::Trouble(problem)) => state.warn(problem),
            Event::Stage(News::Fatal(cause)) => self.exit = Some(Exit::Failed(cause)),
            Event::Studied(id, knowledge) => return self.take_knowledge(id, knowledge),
            Event::Chosen(path) => self.take_chosen_path(path),
        }
        true
    }

    fn receive_scene_news(&mut self, news: SceneNews) -> bool {
        let (scene, workspace) = (&mut self.state.scene, &mut self.state.workspace);
        match news {
            SceneNews::Loaded(plan, report) => return self.take_load(plan, report),
            SceneNews::Problems(report) => scene.take_report(report),
            SceneNews::Shot(shot) => {
                workspace.inspection.take_if(|inspection| inspection.subject.texture(&shot.plan).is_none());
                workspace.rows.take_if(|rows| rows.buffer >= shot.plan.buffers.len());
                scene.shot = Some(*shot);
                self.has_unseen_shot = true;
                self.follow_shot();
            }
            SceneNews::Activity(activity) => {
                let before = scene.sign();
                scene.take_activity(activity);
                return scene.sign() != before;
            }
            SceneNews::Traced(question, answer) => self.take_answer(&question, answer),
            SceneNews::Picked(object) => workspace.picked = object,
            SceneNews::Fitted(range) => {
                if let Some(inspection) = &mut workspace.inspection {
                    inspection.look.range = range;
                }
            }
        }
        true
    }

    fn take_load(&mut self, plan: Option<Arc<Plan>>, report: Report) -> bool {
        if self.falls_back_to_text(plan.as_deref()) && plan.is_none() {
            return false;
        } else if self.takes_back_input(&report) {
            return true;
        }
        let scene = &mut self.state.scene;
        // A clean edit is shown with its first picture, or with the sign that this is slow to come.
        let was_clean_edit = scene.plan.is_some() && plan.is_some() && scene.report.all().is_empty();
        let outcome = plan.map_or(Ok(()), |plan| scene.take_plan(plan));
        scene.loads += 1;
        scene.take_report(report);
        let is_clean_edit = was_clean_edit && scene.report.all().is_empty();
        if let Err(problem) = outcome {
            self.state.warn(problem);
        }
        self.set_loose_values();
        self.follow_expression();
        !is_clean_edit
    }

    fn receive_export_news(&mut self, news: ExportNews) {
        let state = &mut self.state;
        match news {
            ExportNews::Started(caveats) => {
                state.workspace.dialog.take_if(|dialog| matches!(dialog, Dialog::Export(..)));
                for caveat in caveats {
                    state.warn(caveat);
                }
            }
            ExportNews::Refused(problem) => {
                state.export = None;
                match &mut state.workspace.dialog {
                    Some(Dialog::Export(prompt, _)) => prompt.problem = Some(problem),
                    _ => state.warn(problem),
                }
            }
            ExportNews::Progress(progress) => {
                if let Some(export) = &mut state.export {
                    export.progress = progress;
                }
            }
            ExportNews::Ended(outcome) => {
                let name = state.export.take().map(|export| export.name).unwrap_or_default();
                state.report(outcome.map(|()| format!("Wrote {name}")));
            }
            ExportNews::Cancelled => state.export = None,
        }
        if state.export.is_none() {
            state.workspace.dialog.take_if(|dialog| matches!(dialog, Dialog::Exporting));
        }
    }
}
