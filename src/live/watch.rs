//! Watches the folders that hold a scene's files, since editors save by replacing the files themselves.

use crate::source::{self, atomic::link_chain, bundled};
use notify::event::{AccessKind, AccessMode};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub struct Watch {
    /// None when polling, by choice or because the system has no watches left.
    watcher: Option<RecommendedWatcher>,
    folders: HashSet<PathBuf>,
    /// Every name along every path, in lower case.
    names: HashSet<String>,
}

impl Watch {
    pub fn new(poll: bool, handler: impl FnMut(notify::Result<Event>) + Send + 'static) -> Self {
        let watcher = (!poll).then(|| notify::recommended_watcher(handler).ok()).flatten();
        Self { watcher, folders: HashSet::new(), names: HashSet::new() }
    }

    pub fn polls(&self) -> bool {
        self.watcher.is_none()
    }

    /// Watches just what `paths` need, and says whether that took any new folder.
    pub fn follow<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) -> bool {
        let Some(watcher) = &mut self.watcher else { return false };
        let links: Vec<PathBuf> = paths
            .filter(|path| !bundled::holds(path))
            .filter_map(|path| std::path::absolute(path).ok())
            .flat_map(|path| link_chain(&path))
            .collect();
        self.names =
            links.iter().flat_map(|path| path.iter()).map(|name| name.to_string_lossy().to_lowercase()).collect();
        let mut wanted = HashSet::new();
        for parent in links.iter().map(|path| source::folder(path)).collect::<HashSet<_>>() {
            // A folder that does not exist yet is awaited in the nearest that does.
            wanted.extend(parent.ancestors().find_map(|folder| folder.canonicalize().ok()));
            wanted.extend(
                parent
                    .ancestors()
                    .filter(|folder| folder.is_symlink())
                    .filter_map(|link| source::folder(link).canonicalize().ok()),
            );
        }
        for gone in self.folders.difference(&wanted) {
            // A deleted folder has lost its watch already.
            let _ = watcher.unwatch(gone);
        }
        let added: Vec<_> =
            wanted.difference(&self.folders).map(|folder| watcher.watch(folder, RecursiveMode::NonRecursive)).collect();
        self.folders = wanted;
        if added.iter().any(Result::is_err) {
            self.watcher = None;
        }
        !added.is_empty()
    }

    /// `event` is None when the watcher reports an error, after which anything may have changed.
    pub fn is_relevant(&mut self, event: Option<&Event>) -> bool {
        let Some(event) = event.filter(|event| !event.need_rescan()) else { return true };
        if matches!(event.kind, EventKind::Access(_)) && !ends_a_save(event) {
            return false;
        }
        // A folder that was replaced must be watched afresh, though its path is the same.
        let replaced: Vec<&PathBuf> = event.paths.iter().filter(|path| self.folders.remove(*path)).collect();
        if let Some(watcher) = &mut self.watcher {
            replaced.iter().for_each(|folder| drop(watcher.unwatch(folder)));
        }
        !replaced.is_empty()
            || event.paths.iter().any(|path| self.names.contains(&source::file_name(path).to_lowercase()))
    }
}

/// Only Linux says when a written file is closed.
pub fn ends_a_save(event: &Event) -> bool {
    event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
}
