//! What the window remembers between runs.

use super::start_mark::StartMark;
use crate::app::stage::RenderScale;
use crate::source::{self, atomic, bundled};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const MOST_RECENT: usize = 8;
const FONT_SIZES: [f32; 2] = [8.0, 36.0];

/// Version 1. A field that a file lacks takes its default, so fields can be added freely.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// In points.
    pub window: [f32; 2],
    pub controls: bool,
    pub controls_width: f32,
    pub editor: bool,
    pub editor_width: f32,
    /// In points.
    pub editor_font: f32,
    pub passes: bool,
    pub axes: bool,
    pub values: bool,
    pub frame_rate: bool,
    pub recent: Vec<PathBuf>,
    pub render_scale: RenderScale,
    /// In each pixel, for smooth edges.
    pub samples: u32,
    /// Where the real files of stock media are.
    pub media: Option<PathBuf>,
    pub is_muted: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: 1,
            window: [1120.0, 720.0],
            controls: true,
            controls_width: 300.0,
            editor: false,
            editor_width: 440.0,
            editor_font: 13.0,
            passes: false,
            axes: false,
            values: false,
            frame_rate: false,
            recent: Vec::new(),
            render_scale: RenderScale::Auto,
            samples: 1,
            media: None,
            is_muted: false,
        }
    }
}

pub struct Store {
    path: Option<PathBuf>,
    current: Settings,
    saved: Settings,
    pub save_due: Option<Instant>,
    pub warning: Option<String>,
    start_mark: Option<StartMark>,
}

impl std::ops::Deref for Store {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.current
    }
}

impl std::ops::DerefMut for Store {
    fn deref_mut(&mut self) -> &mut Settings {
        &mut self.current
    }
}

impl Store {
    pub fn usual_path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("glibpad").join("settings.json"))
    }

    pub fn folder(&self) -> PathBuf {
        self.path
            .as_deref()
            .map_or_else(|| std::env::temp_dir().join("glibpad"), |path| source::folder(path).to_owned())
    }

    pub fn load(path: Option<PathBuf>) -> Self {
        let (settings, warning) = match path.as_deref().filter(|path| path.exists()).map(|path| (path, read(path))) {
            None => (Settings::default(), None),
            Some((_, Ok(settings))) => (settings, None),
            Some((path, Err(cause))) => {
                // The next save replaces it, and it may be mendable. Failing to copy it must not stop the window.
                let _ = std::fs::copy(path, path.with_extension("json.damaged"));
                (
                    Settings::default(),
                    Some(format!("the settings in {} are damaged, and are ignored: {cause}", path.display())),
                )
            }
        };
        Self { path, current: settings.clone(), saved: settings, save_due: None, warning, start_mark: None }
    }

    /// If the last start crashed, a setting may be why, so this one goes back to the usual ones.
    pub fn guard_start(&mut self) {
        let Some(path) = &self.path else { return };
        let folder = source::folder(path);
        let usual = Settings { recent: self.recent.clone(), media: self.media.clone(), ..Settings::default() };
        if StartMark::take_left_behind(folder) && self.current != usual {
            let copy = path.with_extension("json.crashed");
            let kept =
                std::fs::copy(path, &copy).map_or(String::new(), |_| format!("; yours is in {}", copy.display()));
            self.warning =
                Some(format!("the last start did not get as far as a picture, so the layout is the usual one{kept}"));
            self.current = usual;
            self.save();
        } else if self.current != usual {
            self.start_mark = StartMark::leave(folder);
        }
    }

    /// The window has shown a picture with these settings, or is ending in good order.
    pub fn note_good_start(&mut self) {
        if let Some(mark) = self.start_mark.take() {
            mark.clear();
        }
    }

    pub fn remember(&mut self, scene: &Path) {
        if let Some(scene) = std::path::absolute(scene)
            .ok()
            .filter(|path| !bundled::holds(scene) && path.is_file() && path.to_str().is_some())
        {
            self.recent.retain(|other| *other != scene);
            self.recent.insert(0, scene);
            self.recent.truncate(MOST_RECENT);
        }
    }

    pub fn grow_font(&mut self, points: f32) {
        self.editor_font = (self.editor_font + points).clamp(FONT_SIZES[0], FONT_SIZES[1]);
    }

    pub fn remember_media(&mut self, folder: &Path) {
        // JSON could not hold any other name.
        self.media = std::path::absolute(folder).ok().filter(|folder| folder.to_str().is_some()).or(self.media.take());
    }

    /// Saves at most once a second.
    pub fn save_when_settled(&mut self) {
        if self.save_due.take_if(|due| *due <= Instant::now()).is_some() {
            self.save();
        } else if self.current != self.saved {
            self.save_due.get_or_insert(Instant::now() + Duration::from_secs(1));
        }
    }

    pub fn save(&mut self) {
        if let Some(path) = self.path.as_ref().filter(|_| self.current != self.saved) {
            let bytes = serde_json::to_vec_pretty(&self.current).map_err(std::io::Error::other);
            if let Err(error) =
                std::fs::create_dir_all(source::folder(path)).and(bytes).and_then(|bytes| atomic::write(path, &bytes))
            {
                crate::diagnostic::tell(&format!(
                    "warning: cannot save the settings in {}: {}",
                    path.display(),
                    source::explain(&error)
                ));
                self.path = None;
            }
        }
        self.saved = self.current.clone();
    }
}

/// The media folder that the window was last given, for the commands that have no window.
pub fn remembered_media() -> Option<PathBuf> {
    read(&Store::usual_path()?).ok()?.media
}

fn read(path: &Path) -> Result<Settings, String> {
    let text = source::read_text(path)?;
    let settings: Settings = serde_json::from_str(&text).map_err(|error| error.to_string())?;
    let mut sizes = settings.window.into_iter().chain([settings.controls_width, settings.editor_width]);
    if !sizes.all(|size| (1.0..=16384.0).contains(&size)) {
        return Err("a size is out of range".into());
    }
    let editor_font = settings.editor_font.clamp(FONT_SIZES[0], FONT_SIZES[1]);
    Ok(Settings { samples: settings.samples.max(1), editor_font, ..settings })
}
