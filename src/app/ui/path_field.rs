//! A path that can be typed or chosen in the system's dialog. Typing works where there is no such dialog.

use super::widgets::faint;
use egui::{TextEdit, Ui};
use rfd::AsyncFileDialog;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Save,
}

#[derive(PartialEq)]
pub enum Entry {
    Unfinished,
    /// Enter was pressed in the field.
    Typed,
    Chosen,
}

pub struct PathField {
    pub text: String,
    answer: Option<Receiver<Option<PathBuf>>>,
    was_declined: bool,
    has_been_shown: bool,
}

impl PathField {
    pub fn new(text: String) -> Self {
        Self { text, answer: None, was_declined: false, has_been_shown: false }
    }

    /// `folder/stem.ending`, with a number added if that is taken.
    pub fn unused(folder: &Path, stem: &str, ending: &str) -> Self {
        let name = |number: u32| {
            folder.join(if number == 1 { format!("{stem}{ending}") } else { format!("{stem}-{number}{ending}") })
        };
        Self::new((1..).map(name).find(|path| !path.exists()).unwrap_or_default().display().to_string())
    }

    pub fn show(&mut self, ui: &mut Ui, name: &str, purpose: Purpose) -> Entry {
        let mut entry = Entry::Unfinished;
        ui.horizontal(|ui| {
            let field = ui.add(
                TextEdit::singleline(&mut self.text)
                    .hint_text(name)
                    .margin(egui::vec2(6.0, 4.0))
                    .desired_width(ui.available_width() - 82.0),
            );
            if !std::mem::replace(&mut self.has_been_shown, !ui.is_sizing_pass()) {
                field.request_focus();
            }
            if field.accessible_name(name).lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
                entry = Entry::Typed;
            }
            if ui.add_enabled(self.answer.is_none(), egui::Button::new("Browse…")).clicked() {
                self.browse(ui.ctx().clone(), purpose);
            }
        });
        if let Some(answer) = self.answer.as_ref().and_then(|answer| answer.try_recv().ok()) {
            (self.answer, self.was_declined) = (None, answer.is_none());
            if let Some(path) = answer {
                (self.text, entry) = (path.display().to_string(), Entry::Chosen);
            }
        }
        if self.was_declined {
            ui.label(faint("Nothing was chosen. If no dialog appeared, type the path instead.").small());
        }
        entry
    }

    /// The dialog is made here, as macOS requires, and awaited elsewhere so that the scene keeps running.
    fn browse(&mut self, context: egui::Context, purpose: Purpose) {
        let (sender, receiver) = channel();
        let path = std::path::absolute(Path::new(&self.text)).unwrap_or_else(|_| ".".into());
        let dialog = AsyncFileDialog::new().set_directory(crate::source::folder(&path));
        let endings = [&["glib"], &crate::scene::SHADER_ENDINGS[..]].concat();
        let choice: std::pin::Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> = match purpose {
            Purpose::Open => Box::pin(dialog.add_filter("Scenes", &endings).pick_file()),
            Purpose::Save => Box::pin(dialog.set_file_name(crate::source::file_name(&path)).save_file()),
        };
        std::thread::spawn(move || {
            sender.send(pollster::block_on(choice).map(PathBuf::from)).map(|()| context.request_repaint())
        });
        self.answer = Some(receiver);
    }
}
