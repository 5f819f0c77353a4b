//! A scene as a filter: the pictures and clips that give it its size, length and sound.

use super::{Content, Extent, Plan, Texture};
use crate::picture::Kind;
use crate::picture::clip::Clip;
use std::path::Path;

pub struct FilteredClip<'a> {
    pub path: &'a Path,
    pub clip: &'a Clip,
    pub keeps_own_rate: bool,
}

impl Plan {
    /// The pictures and clips that the user has given a scene which draws no shapes.
    fn filtered(&self) -> impl Iterator<Item = (&Path, &Texture)> {
        let is_filter = !self.has_camera();
        let inputs = self.inputs.iter().filter(move |_| is_filter);
        let fed = inputs.filter_map(|input| Some((input.file.as_deref()?, &self.textures[input.texture?])));
        fed.filter(|(_, texture)| texture.kind == Kind::Flat && !matches!(texture.content, Content::Sound(..)))
    }

    /// That of the first picture or clip that it filters.
    pub fn filtered_size(&self) -> Option<[u32; 2]> {
        if let Extent::Fixed([width, height, _]) = self.filtered().next()?.1.extent {
            Some([width, height])
        } else {
            None
        }
    }

    /// The first clip that it filters.
    pub fn filtered_clip(&self) -> Option<FilteredClip<'_>> {
        self.filtered().find_map(|(path, texture)| match &texture.content {
            Content::Clip { clip, rate, .. } => Some(FilteredClip { path, clip, keeps_own_rate: rate.is_none() }),
            _ => None,
        })
    }
}
