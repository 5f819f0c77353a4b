//! All that a picture file holds.

use super::{Omission, Picture};
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq)]
pub struct Contents {
    /// One picture, or the six of a cube map.
    pub faces: Vec<Arc<Picture>>,
    /// The file's own mip levels, from level 1 on.
    pub levels: Vec<Arc<Picture>>,
    pub omissions: Vec<Omission>,
}

impl From<Picture> for Contents {
    fn from(picture: Picture) -> Self {
        Self { faces: vec![Arc::new(picture)], levels: Vec::new(), omissions: Vec::new() }
    }
}

impl Contents {
    pub fn flipped_if(self, flip: bool) -> Self {
        if !flip {
            return self;
        }
        let flip_all = |pictures: Vec<Arc<Picture>>| {
            pictures.into_iter().map(|picture| Arc::new(Arc::unwrap_or_clone(picture).flipped())).collect()
        };
        Self { faces: flip_all(self.faces), levels: flip_all(self.levels), omissions: self.omissions }
    }

    /// For a use that has no place for the file's own mip levels.
    pub fn without_levels(&self) -> Self {
        let contents = Self { levels: Vec::new(), ..self.clone() };
        contents.omitting_if(!self.levels.is_empty(), Omission::Levels)
    }

    pub(super) fn omitting_if(mut self, is_omitted: bool, omission: Omission) -> Self {
        if is_omitted {
            self.omissions.push(omission);
        }
        self
    }
}
