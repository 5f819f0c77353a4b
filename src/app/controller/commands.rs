//! What the menus and keys do.

use super::App;
use crate::app::action::Command;
use crate::app::stage::Order;
use crate::app::state::{Dialog, Inspection, Leaving, PathPrompt, write_back};
use crate::render::Subject;
use crate::scene::{Camera, SCREEN};

impl App {
    pub(super) fn perform(&mut self, command: Command) {
        let state = &mut self.state;
        let (scene, settings, workspace) = (&mut state.scene, &mut state.settings, &mut state.workspace);
        // A panel that is asked for while all are hidden is shown.
        let mut toggle = |is_on: &mut bool| *is_on = std::mem::take(&mut workspace.hides_panels) || !*is_on;
        match command {
            Command::Trace => self.toggle_tracing(),
            Command::Code(command) => self.perform_in_editor(command),
            Command::Quit => self.leave(Leaving::Quit),
            Command::Browse => workspace.dialog = Some(Dialog::Open(PathPrompt::default())),
            Command::ChooseMedia => {
                let text = settings.media.as_ref().map(|folder| folder.display().to_string()).unwrap_or_default();
                workspace.dialog = Some(Dialog::Media(PathPrompt { text, ..PathPrompt::default() }));
            }
            Command::ChooseScene => workspace.dialog = Some(Dialog::Choose(String::new())),
            Command::GiveKeys if scene.plan.as_ref().is_some_and(|plan| plan.reads_keyboard) => {
                workspace.gives_keys = true;
                workspace.inspect(None);
            }
            Command::GiveKeys => state.inform("This scene does not read the keyboard"),
            Command::Mute => settings.is_muted ^= true,
            Command::Save => _ = self.save(None),
            Command::SavePicture => self.ask_about_export(false),
            Command::RecordClip => self.ask_about_export(true),
            Command::WriteValues => self.write_values(),
            Command::CopyFlags => {
                let flags = scene.plan.as_ref().map(|plan| write_back::as_flags(plan, &scene.values));
                self.context.copy_text(flags.unwrap_or_default());
                state.inform("Copied the values as --set flags");
            }
            Command::ResetValues => scene.values = Default::default(),
            Command::PlayOrPause => scene.is_playing ^= true,
            Command::Step => {
                scene.is_playing = false;
                self.order(Order::Step);
            }
            Command::Restart => self.order(Order::Restart),
            Command::ResetCamera => {
                scene.camera = Camera { followers: std::mem::take(&mut scene.camera.followers), ..Camera::default() }
            }
            Command::Controls => toggle(&mut settings.controls),
            Command::Editor => toggle(&mut settings.editor),
            Command::Passes => toggle(&mut settings.passes),
            Command::Inspect if workspace.is_inspecting() => workspace.inspect(None),
            Command::Inspect => workspace.inspection = Some(Inspection::new(Subject::Texture(SCREEN))),
            Command::Axes => settings.axes ^= true,
            Command::Values => settings.values ^= true,
            Command::FrameRate => settings.frame_rate ^= true,
            Command::HidePanels => {
                workspace.hides_panels ^= true;
                state.notice = None;
                if workspace.hides_panels {
                    state.inform("Press H to bring the panels back");
                }
            }
            Command::FullScreen => {
                let is_full = self.context.input(|input| input.viewport().fullscreen) == Some(true);
                self.context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(!is_full));
            }
            Command::Help if matches!(workspace.dialog, Some(Dialog::Help)) => workspace.dialog = None,
            Command::Help => _ = workspace.dialog.get_or_insert(Dialog::Help),
        }
    }

    fn write_values(&mut self) {
        let state = &mut self.state;
        let Some(plan) = &state.scene.plan else { return };
        let outcome = write_back::write(plan, &state.scene.values, &mut state.documents);
        state.report(outcome);
        if state.scene.is_bundled() && state.documents.has_unsaved() {
            self.save(None);
        }
    }

    /// Says whether all is now saved. A bundled scene has no files, so a copy is offered, with `then` to follow it.
    pub(super) fn save(&mut self, then: Option<Leaving>) -> bool {
        let state = &mut self.state;
        if state.scene.is_bundled() {
            state.workspace.dialog = Some(Dialog::copy(&state.scene.path, then));
            return false;
        }
        match state.documents.save_all() {
            Ok(names) if names.is_empty() => state.inform("Nothing to save"),
            Ok(names) => state.inform(format!("Saved {}", names.join(", "))),
            Err(problem) => {
                // The question about a changed file is asked in the editor.
                state.show_editor();
                state.warn(problem);
            }
        }
        !state.documents.has_unsaved()
    }

    fn ask_about_export(&mut self, is_clip: bool) {
        let state = &mut self.state;
        match (state.scene.size, &state.export) {
            (Some(size), None) => state.workspace.dialog = Some(Dialog::export(&state.scene.path, size, is_clip)),
            (None, _) => state.warn("there is no picture yet"),
            (_, Some(export)) => state.warn(format!("{} is still being written", export.name)),
        }
    }
}
