//! The shaders of one program, and what the script says about them.

use super::Loose;
use crate::base::Stage;
use crate::base::digest::{Digest, digest};
use crate::picture::Kind;
use crate::source::Source;
use std::path::PathBuf;
use std::sync::Arc;

/// `iChannel0` and its kin, which need no declaration.
pub const CHANNELS: usize = 10;

#[derive(Clone, Default)]
pub struct Request {
    /// In pipeline order. A missing vertex or fragment shader is supplied.
    pub sources: Vec<(Stage, Arc<Source>)>,
    pub surroundings: Arc<Surroundings>,
    pub calling: Calling,
    /// The kind of texture on each channel.
    pub channels: [Kind; CHANNELS],
    pub geometry_input: Option<&'static str>,
    pub geometry_output: Option<&'static str>,
    pub flat: bool,
    pub loose: Option<Arc<Loose>>,
}

impl std::fmt::Debug for Request {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.sources.iter().map(|(_, source)| &source.path)).finish()
    }
}

impl Request {
    pub fn key(&self) -> Digest {
        let paths: Vec<_> = self.sources.iter().map(|(stage, source)| (stage, &source.path)).collect();
        let layouts = (self.geometry_input, self.geometry_output, self.flat);
        digest((paths, self.surroundings.key, self.calling, self.channels, layouts))
    }
}

/// What each of the user's shaders is read with.
#[derive(Default)]
pub struct Surroundings {
    /// Read in order before the shader, though after its `#version`.
    pub preludes: Vec<Arc<Source>>,
    /// Where to look for an include that is not beside its file.
    pub include_folders: Vec<PathBuf>,
    /// Every file is read as if it said `#pragma once`.
    pub includes_once: bool,
    key: Digest,
}

impl Surroundings {
    pub fn new(preludes: Vec<Arc<Source>>, include_folders: Vec<PathBuf>, includes_once: bool) -> Self {
        let key = digest(preludes.iter().map(|source| (&source.path, &source.text)).collect::<Vec<_>>());
        Self { preludes, include_folders, includes_once, key: digest((key, includes_once)) }
    }
}

/// How a fragment shader is run.
#[derive(Debug, Clone, Copy, Default, Hash)]
pub struct Calling {
    /// With none, it is `main`, or else the first of these that the shader has.
    pub entry: Option<Entry>,
    /// Its alpha is replaced by 1.
    pub is_opaque: bool,
}

/// A function that stands in for `main`, and brings WebGL's rules.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum Entry {
    Image,
    Cubemap,
    Sound,
}

impl Entry {
    pub const ALL: [Self; 3] = [Self::Image, Self::Cubemap, Self::Sound];

    pub fn function(self) -> &'static str {
        ["mainImage", "mainCubemap", "mainSound"][self as usize]
    }
}

/// Whether the code, as opposed to a comment or a longer word, names a function that a shader starts from.
pub fn names_an_entry(text: &str) -> bool {
    let is_entry = |word: &str| word == "main" || Entry::ALL.iter().any(|entry| entry.function() == word);
    super::lexer::lex(text).any(|(_, range)| is_entry(&text[range]))
}

/// The number in a name such as `iChannel2`.
pub fn channel_number(name: &str) -> Option<usize> {
    name.strip_prefix("iChannel").filter(|digit| digit.len() == 1)?.parse().ok()
}
