//! Gives the open scene files of the user's: for its inputs, and for its stock media.

use super::App;
use crate::app::state::{Leaving, PathPrompt};
use crate::diagnostic::Report;
use crate::import::{self, Feed};
use crate::scene::{Content, Input};
use crate::sound;
use crate::source;
use std::path::{Path, PathBuf};

impl App {
    /// A scene is opened. Anything else goes to the first input of its sort, an unfed one if there is any.
    pub(super) fn take_dropped(&mut self, path: PathBuf) {
        if import::is_companion(&path) && import::is_shader_name(&self.state.scene.path) {
            let scene = &mut self.state.scene;
            scene.options_before_input = Some(scene.options.clone());
            scene.options.companions.push(path);
            return self.load_again();
        } else if path.is_dir() || !import::is_media_name(&path) {
            return self.leave(Leaving::Open(import::resolve(&path)));
        }
        let plan = self.state.scene.plan.as_ref();
        let takes_sound = |input: &Input| {
            plan.zip(input.texture).is_some_and(|(plan, id)| matches!(plan.textures[id].content, Content::Sound(..)))
        };
        let is_sound = sound::is_sound_file(&path);
        let inputs = plan.iter().flat_map(|plan| &plan.inputs);
        match inputs.min_by_key(|input| (takes_sound(input) != is_sound, input.file.is_some())) {
            Some(input) => self.feed(input.name.clone(), Some(path)),
            None => self.state.warn(format!("this scene has no input for {}", source::file_name(&path))),
        }
    }

    /// With no file, the input goes back to what the scene gives it.
    pub(super) fn feed(&mut self, name: String, file: Option<PathBuf>) {
        let scene = &mut self.state.scene;
        scene.options_before_input = Some(scene.options.clone());
        // From here on every file goes by name, so that changing one cannot move the others.
        if let Some(plan) = &scene.plan {
            let fed = |input: &Input| Some(Feed { name: input.name.clone(), path: input.file.clone()? });
            scene.options.feeds = plan.inputs.iter().filter_map(fed).collect();
            scene.options.pictures.clear();
        }
        scene.options.feeds.retain(|feed| feed.name != name);
        scene.options.feeds.extend(file.map(|path| Feed { name, path }));
        self.load_again();
    }

    pub(super) fn feed_named(&mut self, prompt: &PathPrompt, name: &str) -> Result<(), String> {
        let path = PathBuf::from(prompt.text.trim());
        if !path.is_file() && !prompt.text.contains('%') {
            return Err(format!("there is no file `{}`", path.display()));
        }
        self.feed(name.to_owned(), Some(path));
        Ok(())
    }

    pub(super) fn use_media_folder(&mut self, prompt: &PathPrompt) -> Result<(), String> {
        let folder = Path::new(prompt.text.trim());
        if prompt.text.trim().is_empty() {
            self.state.settings.media = None;
        } else if folder.is_dir() {
            self.state.settings.remember_media(folder);
        } else {
            return Err(format!("there is no folder `{}`", folder.display()));
        }
        self.state.scene.options.media.clone_from(&self.state.settings.media);
        self.load_again();
        Ok(())
    }

    /// A file that was just given and cannot be read would fail every later load. Says whether this load met one.
    pub(super) fn takes_back_input(&mut self, report: &Report) -> bool {
        let before = self.state.scene.options_before_input.take();
        let refusal = report.all().iter().find(|problem| problem.is_error() && problem.span.is_none());
        let Some((before, refusal)) = before.zip(refusal) else { return false };
        self.state.scene.options = before;
        self.state.warn(&refusal.message);
        self.load_again();
        true
    }

    fn load_again(&self) {
        self.live.open(self.state.scene.path.clone(), self.state.scene.options.clone());
    }
}
