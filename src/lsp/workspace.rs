//! The texts that the editor has open, and the scenes that they belong to.

use super::wire::Refusal;
use super::{owners, places};
use crate::assist::{self, Knowledge};
use crate::diagnostic::Report;
use crate::files::Files;
use crate::scene::{self, Loaded, Options};
use crate::source::{Source, encoding, tidy};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

struct Document {
    /// As the editor spells it.
    uri: String,
    source: Arc<Source>,
    /// The file that its scene is opened by. None until it has been looked for, and for a shader that has none.
    owner: Option<PathBuf>,
}

#[derive(Default)]
struct Scene {
    files: Files,
    /// None if a text has changed since.
    current: Option<(Loaded, Rc<Knowledge>)>,
}

pub struct Workspace {
    documents: BTreeMap<PathBuf, Document>,
    scenes: HashMap<PathBuf, Scene>,
    find_media: fn() -> Option<PathBuf>,
    /// Something has changed since the last round.
    pub is_unchecked: bool,
}

/// All that is to be checked, and the URIs of the open files.
pub struct Round {
    pub loads: Vec<(PathBuf, Loaded)>,
    pub strays: Report,
    pub uris: HashMap<PathBuf, String>,
}

fn text_in(value: &Value) -> Result<String, Refusal> {
    let text = value["text"].as_str().ok_or_else(|| Refusal::lacking("text"))?;
    Ok(encoding::with_plain_line_ends(text.to_owned()))
}

impl Workspace {
    pub fn new(find_media: fn() -> Option<PathBuf>) -> Self {
        Self { documents: BTreeMap::new(), scenes: HashMap::new(), find_media, is_unchecked: false }
    }

    pub fn open(&mut self, item: &Value) -> Result<(), Refusal> {
        let (path, uri) = (places::path_of(&item["uri"])?, item["uri"].as_str().unwrap_or_default().to_owned());
        self.documents.insert(path.clone(), Document { uri, source: Source::new(path, text_in(item)?), owner: None });
        self.note_disk_change();
        Ok(())
    }

    pub fn change(&mut self, path: &Path, changes: &Value) -> Result<(), Refusal> {
        self.note_change();
        let document = self.documents.get_mut(path).ok_or_else(|| Refusal::lacking("open document"))?;
        for change in changes.as_array().ok_or_else(|| Refusal::lacking("list of changes"))? {
            let mut text = text_in(change)?;
            if let Some(range) = change.get("range").filter(|range| !range.is_null()) {
                let start = places::offset(&document.source, &range["start"])?;
                let end = places::offset(&document.source, &range["end"])?.max(start);
                text = [&document.source.text[..start], &text, &document.source.text[end..]].concat();
            }
            document.source = Source::new(path, text);
        }
        Ok(())
    }

    pub fn close(&mut self, path: &Path) {
        self.documents.remove(path);
        self.note_change();
    }

    /// A script may have taken up a shader, or let it go.
    pub fn note_disk_change(&mut self) {
        self.documents.values_mut().for_each(|document| document.owner = None);
        self.note_change();
    }

    fn note_change(&mut self) {
        self.scenes.values_mut().for_each(|scene| scene.current = None);
        self.is_unchecked = true;
    }

    /// With the open text.
    pub fn study(&mut self, path: &Path) -> Result<(Rc<Knowledge>, Arc<Source>), Refusal> {
        let source = self.documents.get(path).ok_or_else(|| Refusal::lacking("open document"))?.source.clone();
        let knowledge = self.owner_of(path).map(|owner| self.load(&owner).1);
        let knowledge = knowledge.filter(|knowledge| knowledge.has_programs() || assist::is_script(path));
        Ok((knowledge.unwrap_or_else(|| Rc::new(self.stray(&source).0)), source))
    }

    pub fn take_round(&mut self) -> Round {
        self.is_unchecked = false;
        let uris: HashMap<_, _> = self.documents.iter().map(|(path, open)| (path.clone(), open.uri.clone())).collect();
        let mut round = Round { loads: Vec::new(), strays: Report::default(), uris };
        for source in Vec::from_iter(self.documents.values().map(|open| open.source.clone())) {
            match self.owner_of(&source.path) {
                Some(owner) if round.loads.iter().any(|(known, _)| *known == owner) => {}
                Some(owner) => round.loads.push((owner.clone(), self.load(&owner).0)),
                None => round.strays.merge(&self.stray(&source).1),
            }
        }
        self.scenes.retain(|path, _| round.loads.iter().any(|(owner, _)| owner == path));
        round
    }

    fn stray(&self, source: &Arc<Source>) -> (Knowledge, Report) {
        let mut files = Files::default();
        files.overlays = self.documents.iter().map(|(path, open)| (path.clone(), open.source.text.clone())).collect();
        Knowledge::of_stray(source, &mut files)
    }

    fn owner_of(&mut self, path: &Path) -> Option<PathBuf> {
        let document = self.documents.get(path)?;
        let by_itself = owners::is_scene_by_itself(path, &document.source.text).then(|| path.to_owned());
        if assist::is_script(path) {
            return Some(path.to_owned());
        } else if let Some(owner) = document.owner.clone().filter(|owner| self.uses(owner, path)) {
            return Some(owner);
        }
        let open = self.documents.iter().map(|(path, open)| (path.as_path(), open.source.text.as_str()));
        let owner = owners::candidates(path, open).into_iter().find(|scene| self.uses(scene, path)).or(by_itself);
        self.documents.get_mut(path)?.owner.clone_from(&owner);
        owner
    }

    fn uses(&mut self, scene: &Path, path: &Path) -> bool {
        self.load(scene);
        self.scenes[scene].files.texts().iter().any(|text| tidy(&text.path) == path)
    }

    fn load(&mut self, path: &Path) -> (Loaded, Rc<Knowledge>) {
        let Scene { files, current } = self.scenes.entry(path.to_owned()).or_default();
        let load = || {
            let options = Options { media: (self.find_media)(), ..Options::default() };
            // A scene may name an open file in a roundabout way, which shows only once it has been loaded.
            let overlays = |files: &Files| {
                let names = self.documents.keys().map(PathBuf::as_path).chain(files.paths());
                let text_of =
                    |name: &Path| Some((name.to_owned(), self.documents.get(&tidy(name))?.source.text.clone()));
                names.filter_map(text_of).collect::<HashMap<_, _>>()
            };
            files.overlays = overlays(files);
            let mut loaded = scene::load_and_survive(path, &options, files);
            if overlays(files) != files.overlays {
                files.overlays = overlays(files);
                loaded = scene::load_and_survive(path, &options, files);
            }
            let knowledge = loaded.plan.as_deref().map(Knowledge::of).unwrap_or_default();
            (loaded, Rc::new(knowledge))
        };
        current.get_or_insert_with(load).clone()
    }
}
