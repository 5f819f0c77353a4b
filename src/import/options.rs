//! What the user gives a scene from outside it.

use crate::glsl::Loose;
use crate::script::is_identifier;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    /// Of a file of many scenes: a number from 1, an id or a title.
    pub choice: Option<String>,
    /// Where the real files of stock media are.
    pub media: Option<PathBuf>,
    pub feeds: Vec<Feed>,
    /// For the scene's unfed inputs, in order.
    pub pictures: Vec<PathBuf>,
    /// A vertex shader or a model, for a fragment shader that is a scene by itself.
    pub companions: Vec<PathBuf>,
    pub defines: Vec<Define>,
    pub include_folders: Vec<PathBuf>,
    /// The literals that are being dragged.
    pub loose: Option<Arc<Loose>>,
}

impl Options {
    pub fn is_fed(&self, name: &str) -> bool {
        self.feeds.iter().any(|feed| feed.name.rsplit('.').next() == Some(name))
    }
}

/// `NAME=FILE`, as `--texture` takes it.
#[derive(Debug, Clone, PartialEq)]
pub struct Feed {
    /// A texture's, or `[PROGRAM.]SAMPLER`.
    pub name: String,
    pub path: PathBuf,
}

impl FromStr for Feed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
        let (name, path) = parts.ok_or("write NAME=FILE, as in iChannel0=photo.jpg")?;
        Ok(Self { name: name.trim().to_owned(), path: path.into() })
    }
}

/// `NAME[=VALUE]`, as `-D` takes it. A comma may stand for the `=`.
#[derive(Debug, Clone, PartialEq)]
pub struct Define {
    pub name: String,
    pub value: String,
}

impl FromStr for Define {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once(['=', ',']).unwrap_or((text, "1"));
        if !is_identifier(name) || value.contains(['\n', '\r']) {
            return Err("write NAME or NAME=VALUE on one line, as in STEPS=64".into());
        }
        Ok(Self { name: name.to_owned(), value: value.to_owned() })
    }
}
