//! What the controls, the picture and the strip ask for.

use super::App;
use crate::app::action::{LayoutAction, SceneAction};
use crate::app::stage::Order;
use crate::app::state::{Dialog, PathPrompt, State};
use crate::base::digest::Digest;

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
}
