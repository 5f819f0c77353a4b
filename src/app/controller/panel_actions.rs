//! What the controls, the picture, the strip and the editor ask for.

use super::App;
use crate::app::action::{EditorAction, LayoutAction, SceneAction};
use crate::app::stage::Order;
use crate::app::state::{Dialog, Editor, PathPrompt, State};
use crate::digest::Digest;

impl App {
    pub(super) fn change_scene(&mut self, action: SceneAction) {
        let State { scene, settings, workspace, .. } = &mut self.state;
        let parameter = |key: Digest| scene.plan.as_ref()?.parameters.iter().find(|parameter| parameter.key == key);
        match action {
            SceneAction::SetValue(key, value) => {
                if let Some(parameter) = parameter(key) {
                    scene.values.set(parameter, value);
                }
            }
            SceneAction::ResetValue(key) => {
                if let Some(parameter) = parameter(key) {
                    scene.values.reset(parameter);
                }
            }
            SceneAction::Press(key) => self.order(Order::Press(key)),
            SceneAction::Adjust(adjustment) => workspace.mover.adjust(&mut scene.camera, workspace.picked, adjustment),
            SceneAction::Attach(pass, is_attached) => _ = scene.camera.followers.insert(pass, is_attached),
            SceneAction::Point(pointer) => scene.pointer = pointer,
            SceneAction::Key(code, is_down) => self.order(Order::Key(code, is_down)),
            SceneAction::ReleaseKeys => self.order(Order::ReleaseKeys),
            SceneAction::TakeKeysBack => {
                workspace.gives_keys = false;
                self.order(Order::ReleaseKeys);
            }
            SceneAction::BrowseInput(name) => workspace.dialog = Some(Dialog::Feed(PathPrompt::default(), name)),
            SceneAction::ClearInput(name) => self.feed(name, None),
            SceneAction::Pick(at) => self.order(Order::Pick(at)),
            SceneAction::SetSpeed(speed) => scene.speed = speed,
            SceneAction::Scrub(seconds) => {
                scene.is_playing = false;
                self.order(Order::Scrub(seconds));
            }
            SceneAction::Resize(size) => scene.size = Some(size),
            SceneAction::SetScale(scale) => settings.render_scale = scale,
            SceneAction::SetSamples(samples) => settings.samples = samples,
        }
    }

    pub(super) fn change_layout(&mut self, action: LayoutAction) {
        let State { settings, workspace, .. } = &mut self.state;
        match action {
            LayoutAction::SetControlsWidth(width) => settings.controls_width = width,
            LayoutAction::SetEditorWidth(width) => settings.editor_width = width,
            LayoutAction::SetMover(mover) => workspace.mover = mover,
            LayoutAction::Inspect(inspection) => workspace.inspect(inspection),
            LayoutAction::ShowRows(rows) => {
                workspace.inspect(None);
                workspace.rows = rows;
            }
            LayoutAction::FitRange => {
                if let Some(inspection) = workspace.inspection {
                    self.order(Order::Fit(inspection.look.channel));
                }
            }
            LayoutAction::ToggleWarnings => workspace.shows_warnings ^= true,
            LayoutAction::DismissMessage(message) => workspace.dismissed.push(message),
        }
    }

    pub(super) fn change_text(&mut self, action: EditorAction) {
        let State { documents, settings, workspace, .. } = &mut self.state;
        match action {
            EditorAction::Select(path) => {
                workspace.editor = Editor { active: Some(path), destination: None, wants_focus: true }
            }
            // A place in a JSON file is in none of its tabs.
            EditorAction::GoTo(span) if documents.get_mut(&span.source.path).is_none() => {
                self.state.inform(format!("That is at {span:?}"));
            }
            EditorAction::GoTo(span) => {
                settings.editor = true;
                workspace.hides_panels = false;
                let active = Some(span.source.path.clone());
                workspace.editor = Editor { active, destination: Some(span), wants_focus: true };
            }
            EditorAction::Arrived => {
                workspace.editor = Editor { active: workspace.editor.active.take(), ..Editor::default() }
            }
            EditorAction::Edit(path, text) => {
                if let Some(document) = documents.get_mut(&path) {
                    document.text = text;
                    documents.note_typing();
                }
            }
            EditorAction::ResolveConflict { path, keeps_mine } => {
                if let Some(document) = documents.get_mut(&path) {
                    document.resolve_conflict(keeps_mine);
                    documents.note_change();
                }
            }
            EditorAction::SettleLeftOver { path, restores } => documents.settle_left_over(&path, restores),
        }
    }
}
