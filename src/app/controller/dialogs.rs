//! The questions asked before leaving, and what each dialog does when it is answered.

use super::events::Event;
use super::{App, Exit};
use crate::app::action::DialogAction;
use crate::app::stage::Order;
use crate::app::state::{Browsing, Dialog, ExportForm, ExportStatus, Leaving, PathPrompt};
use crate::export::Request;
use crate::scene::Options;
use crate::source::{self, bundled};
use crate::{import, scaffold};
use rfd::{AsyncFileDialog, FileHandle};
use std::path::{Path, PathBuf};
use std::pin::Pin;

impl App {
    /// Every way of closing the window or the scene comes through here.
    pub(super) fn leave(&mut self, leaving: Leaving) {
        let state = &mut self.state;
        match leaving {
            _ if state.documents.has_unsaved() => state.workspace.dialog = Some(Dialog::Unsaved(leaving)),
            Leaving::Quit if state.export.is_some() => state.workspace.dialog = Some(Dialog::Exporting),
            Leaving::Quit => self.exit = Some(Exit::Asked),
            Leaving::Open(path) => self.open(path, Options::default()),
            Leaving::Choose(place) => {
                // What was fed to one scene need not fit the next.
                let (feeds, pictures) = Default::default();
                let options =
                    Options { choice: Some((place + 1).to_string()), feeds, pictures, ..state.scene.options.clone() };
                let (path, choices) = (state.scene.path.clone(), state.scene.choices.clone());
                self.open(path, options);
                self.state.scene.choices = choices;
            }
        }
    }

    pub(super) fn answer_dialog(&mut self, action: DialogAction) {
        let open = &mut self.state.workspace.dialog;
        match action {
            DialogAction::EditPrompt(edited) => {
                if let Some(prompt) = open.as_mut().and_then(Dialog::prompt_mut) {
                    *prompt = edited;
                }
            }
            DialogAction::EditExport(edited) => {
                if let Some(Dialog::Export(_, form)) = open {
                    *form = edited;
                }
            }
            DialogAction::EditFilter(edited) => {
                if let Some(Dialog::Choose(filter)) = open {
                    *filter = edited;
                }
            }
            DialogAction::Browse => self.browse(),
            DialogAction::Confirm => self.confirm(),
            DialogAction::Discard => match open.take() {
                Some(Dialog::Unsaved(leaving)) => {
                    self.state.documents.discard();
                    // The window may yet stay open, and the files must then be loaded as they are on disk.
                    self.state.documents.note_change();
                    self.leave(leaving);
                }
                Some(Dialog::Exporting) => self.exit = Some(Exit::Asked),
                _ => {}
            },
            DialogAction::Close => *open = None,
        }
    }

    fn confirm(&mut self) {
        let Some(mut dialog) = self.state.workspace.dialog.take() else { return };
        let outcome = match &dialog {
            Dialog::Open(prompt) => self.open_named(prompt),
            Dialog::Export(prompt, form) => self.start_export(prompt, form),
            Dialog::Copy(prompt, then) => self.copy_scene(prompt, then.clone()),
            Dialog::Media(prompt) => self.use_media_folder(prompt),
            Dialog::Feed(prompt, name) => self.feed_named(prompt, name),
            Dialog::Unsaved(leaving) => {
                if self.save(Some(leaving.clone())) {
                    self.leave(leaving.clone());
                }
                Ok(())
            }
            Dialog::Choose(_) | Dialog::Exporting | Dialog::Help => Ok(()),
        };
        // An export may yet be refused by the render thread, and the user can then correct it.
        let stays = outcome.is_err() || matches!(dialog, Dialog::Export(..));
        if let Some(prompt) = dialog.prompt_mut().filter(|_| stays) {
            prompt.problem = outcome.err();
            self.state.workspace.dialog = Some(dialog);
        }
    }

    fn open_named(&mut self, prompt: &PathPrompt) -> Result<(), String> {
        let path = import::resolve(Path::new(prompt.text.trim()));
        if !path.is_file() && !bundled::holds(&path) {
            return Err(format!("there is no file `{}`", path.display()));
        }
        self.leave(Leaving::Open(path));
        Ok(())
    }

    fn start_export(&mut self, prompt: &PathPrompt, form: &ExportForm) -> Result<(), String> {
        if self.state.export.is_none() {
            let request =
                Request { samples: self.state.settings.samples, ..form.request(Path::new(prompt.text.trim()))? };
            self.order(Order::Export(Box::new(request), self.state.scene.files.clone().unwrap_or_default()));
            self.state.export = Some(ExportStatus { name: prompt.text.clone(), progress: 0.0 });
        }
        Ok(())
    }

    fn copy_scene(&mut self, prompt: &PathPrompt, then: Option<Leaving>) -> Result<(), String> {
        let scene = &self.state.scene;
        let copied = scaffold::copy_scene(
            &scene.path,
            &scene.options,
            Path::new(prompt.text.trim()),
            self.state.documents.unsaved(),
        );
        let script = copied.map_err(crate::diagnostic::Failure::into_summary)?.script;
        let values = scene.values.clone();
        let camera = scene.camera.clone();
        self.state.inform(format!("Copied to {}", script.display()));
        self.open(script, Options::default());
        self.state.scene.values = values;
        self.state.scene.camera = camera;
        if let Some(leaving) = then {
            self.leave(leaving);
        }
        Ok(())
    }

    /// The system's dialog is made here, as macOS requires, and awaited elsewhere.
    fn browse(&mut self) {
        let Some(dialog) = &mut self.state.workspace.dialog else { return };
        let Some(prompt) = dialog.prompt_mut() else { return };
        prompt.browsing = Browsing::Waiting;
        let path = std::path::absolute(Path::new(&prompt.text)).unwrap_or_else(|_| ".".into());
        let chooser = AsyncFileDialog::new().set_directory(source::folder(&path));
        let choice: Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>> = match dialog {
            Dialog::Open(_) => Box::pin(chooser.add_filter("Scenes", &import::scene_endings()).pick_file()),
            Dialog::Feed(..) => Box::pin(chooser.pick_file()),
            Dialog::Media(_) => Box::pin(chooser.pick_folder()),
            _ => Box::pin(chooser.set_file_name(source::file_name(&path)).save_file()),
        };
        let events = self.events.clone();
        std::thread::spawn(move || events.send(Event::Chosen(pollster::block_on(choice).map(PathBuf::from))));
    }

    pub(super) fn take_chosen_path(&mut self, path: Option<PathBuf>) {
        let Some(dialog) = &mut self.state.workspace.dialog else { return };
        let has_more_to_ask = matches!(dialog, Dialog::Export(..));
        let Some(prompt) = dialog.prompt_mut().filter(|prompt| prompt.browsing == Browsing::Waiting) else { return };
        let Some(path) = path else {
            prompt.browsing = Browsing::Declined;
            return;
        };
        prompt.browsing = Browsing::No;
        prompt.text = path.display().to_string();
        if !has_more_to_ask {
            self.confirm();
        }
    }
}
