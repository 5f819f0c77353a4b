//! Loads a scene on a thread of its own, and again whenever one of its files changes.

#[cfg(test)]
mod tests;
mod watch;

use crate::base::digest::{Digest, digest};
use crate::files::Files;
use crate::glsl::Loose;
use crate::scene::{self, Loaded, Options};
use crate::source::TextFile;
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;
use watch::Watch;

/// Lets the several events of one save arrive together.
const SETTLE: Duration = Duration::from_millis(1);
const POLL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub struct Watching {
    /// Files are looked at a few times a second, for mounts that send no events.
    pub polls: bool,
    /// How long a file may be empty, missing or cut short before that is taken as meant.
    pub mid_save: Duration,
}

impl Watching {
    pub fn new(polls: bool) -> Self {
        Self { polls, mid_save: Duration::from_millis(100) }
    }
}

pub struct Update {
    pub path: PathBuf,
    pub loaded: Loaded,
    /// The script and its shaders, found or not.
    pub texts: Vec<TextFile>,
    /// Every file that the load asked for.
    pub inputs: Vec<PathBuf>,
}

enum Message {
    Open(PathBuf, Options),
    Overlays(HashMap<PathBuf, String>, Option<Arc<Loose>>),
    Event(notify::Result<notify::Event>),
    Stop,
}

/// Dropping it ends the thread.
pub struct Live {
    sender: Sender<Message>,
}

impl Live {
    pub fn start(Watching { polls, mid_save }: Watching, deliver: impl FnMut(Update) + Send + 'static) -> Self {
        let (sender, inbox) = channel();
        let events = sender.clone();
        std::thread::spawn(move || {
            let watch = Watch::new(polls, move |event| drop(events.send(Message::Event(event))));
            Loader { inbox, watch, mid_save, files: Files::default(), scene: None, delivered: None, is_saved: false }
                .run(deliver)
        });
        Self { sender }
    }

    /// An update follows even if nothing has changed.
    pub fn open(&self, path: PathBuf, options: Options) {
        self.send(Message::Open(path, options));
    }

    /// Unsaved text, to be used in place of the files, and any literals of it that are being dragged.
    pub fn set_overlays(&self, overlays: HashMap<PathBuf, String>, loose: Option<Arc<Loose>>) {
        self.send(Message::Overlays(overlays, loose));
    }

    fn send(&self, message: Message) {
        // The thread ends only when told to.
        let _ = self.sender.send(message);
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.send(Message::Stop);
    }
}

struct Loader {
    inbox: Receiver<Message>,
    watch: Watch,
    mid_save: Duration,
    files: Files,
    scene: Option<(PathBuf, Options)>,
    delivered: Option<Digest>,
    /// The last event was the end of a save, so no more of it need be waited for.
    is_saved: bool,
}

impl Loader {
    fn run(mut self, mut deliver: impl FnMut(Update)) -> Option<()> {
        const MOST_RETRIES: u32 = 10;
        let (mut is_due, mut retries) = (false, 0);
        loop {
            while !is_due {
                is_due = self.wait(if self.watch.polls() { POLL } else { Duration::MAX })? || self.watch.polls();
            }
            for _ in 0..MOST_RETRIES {
                if std::mem::take(&mut self.is_saved) || !self.wait(SETTLE)? {
                    break;
                }
            }
            is_due = false;
            let Some((path, options)) = self.scene.clone() else { continue };
            let loaded = scene::load_and_survive(&path, &options, &mut self.files);
            // The disk under unsaved text matters too, since the editor must ask about a change there.
            let is_a_file =
                |path: &&PathBuf| self.files.editable().iter().all(|text| text.path != **path || text.within.is_none());
            let unsaved: BTreeSet<&PathBuf> = self.files.overlays.keys().filter(is_a_file).collect();
            let beneath: Vec<_> = unsaved.iter().map(|path| crate::source::read_asset(path).ok()).collect();
            let fingerprint = digest((self.files.fingerprint(), beneath, &options.loose));
            // A save that landed before its folder was watched sent no event.
            is_due = self.watch.follow(self.files.paths().chain(unsaved.iter().map(|path| path.as_path())));
            if self.delivered == Some(fingerprint) {
                continue;
            }
            let looks_unfinished =
                loaded.report.has_errors() || self.files.texts().iter().any(|source| source.text.is_empty());
            if looks_unfinished && self.delivered.is_some() && retries < MOST_RETRIES && self.wait(self.mid_save)? {
                (is_due, retries) = (true, retries + 1);
                continue;
            }
            (self.delivered, retries) = (Some(fingerprint), 0);
            deliver(Update {
                path,
                loaded,
                texts: self.files.editable().to_vec(),
                inputs: self.files.paths().map(Into::into).collect(),
            });
        }
    }

    /// Whether something that calls for a load came in time. None means stop.
    fn wait(&mut self, longest: Duration) -> Option<bool> {
        let start = std::time::Instant::now();
        loop {
            match self.inbox.recv_timeout(longest.saturating_sub(start.elapsed())) {
                Ok(Message::Event(event)) if !self.watch.is_relevant(event.as_ref().ok()) => continue,
                Ok(Message::Event(event)) => self.is_saved = event.is_ok_and(|event| watch::ends_a_save(&event)),
                Ok(Message::Open(path, options)) => (self.scene, self.delivered) = (Some((path, options)), None),
                Ok(Message::Overlays(overlays, loose)) => {
                    self.files.overlays = overlays;
                    if let Some((_, options)) = &mut self.scene {
                        options.loose = loose;
                    }
                }
                Err(RecvTimeoutError::Timeout) => return Some(false),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return None,
            }
            return Some(true);
        }
    }
}
